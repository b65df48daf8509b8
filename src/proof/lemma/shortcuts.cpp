#include "proof/lemma/shortcuts.hpp"

#include "proof/lemma/axioms.hpp"
#include "proof/lemma/polynomial.hpp"

namespace herbrand::proof::lemma {
namespace {

bool is_equality_of(const TermStore& terms, Term atom, Term a, Term b) {
  if (terms.kind(atom) != Kind::Eq) return false;
  const Terms sides = terms.args(atom);
  return (sides[0] == a && sides[1] == b) || (sides[0] == b && sides[1] == a);
}

bool is_same_polynomial(Context& context, Term a, Term b) {
  Polynomials polynomials(context);
  LinearSum difference(context.terms);
  polynomials.expand(a, 1, difference);
  polynomials.expand(b, -1, difference);
  return difference.monomials.empty() && difference.constant.is_zero();
}

bool lists_all_pairs(Context& context, Term distinct, Term conjunction) {
  const TermStore& terms = context.terms;
  const Terms args = terms.args(distinct);
  if (args.size() > 2 && terms.sort(args[0]) == kBool) return conjunction == kFalse;
  if (args.size() > 2 && terms.kind(conjunction) != Kind::And) return false;
  const Terms pairs = args.size() > 2 ? terms.args(conjunction) : Terms(&conjunction, 1);
  if (2 * pairs.size() != args.size() * (args.size() - 1)) return false;
  context.spend(pairs.size());
  auto pair = pairs.begin();
  for (size_t i = 0; i < args.size(); ++i) {
    for (const Term other : args.subspan(i + 1)) {
      if (terms.kind(*pair) != Kind::Not || !is_equality_of(terms, terms.arg(*pair++, 0), args[i], other)) return false;
    }
  }
  return true;
}

// The rule that concludes a = b in one step, or nothing.
std::string_view rule_for(Context& context, Term a, Term b) {
  TermStore& terms = context.terms;
  if (a == b) return "eq_reflexive";
  const Terms args = terms.args(a);
  switch (terms.kind(a)) {
    case Kind::Not: {
      const bool folds = terms.kind(args[0]) == Kind::Not || terms.is_atomic_value(args[0]);
      return folds && terms.negate(args[0]) == b ? "not_simplify" : "";
    }
    case Kind::Eq: return is_equality_of(terms, b, args[0], args[1]) ? "eq_symmetric" : "";
    case Kind::Ite: return terms.is_atomic_value(args[0]) && b == args[args[0] == kTrue ? 1 : 2] ? "ite_simplify" : "";
    case Kind::Distinct: return lists_all_pairs(context, a, b) ? "distinct_elim" : "";
    default: break;
  }
  const auto is_compound = [&](Term term) { return is_linear_operator(terms, term) || terms.kind(term) == Kind::Mul; };
  return (is_compound(a) || is_compound(b)) && is_same_polynomial(context, a, b) ? "poly_simp" : "";
}

}  // namespace

Line prove_directly(Context& context, Clause clause) {
  TermStore& terms = context.terms;
  if (clause.size() != 2) return {};
  for (const size_t position : {0, 1}) {
    const Term equality = clause[position];
    if (terms.kind(equality) != Kind::Eq) continue;
    for (const Term ite : terms.args(equality)) {
      if (terms.kind(ite) != Kind::Ite) continue;
      const bool condition = clause[1 - position] != terms.arg(ite, 0);
      if (condition && clause[1 - position] != terms.negate(terms.arg(ite, 0))) continue;
      if (is_equality_of(terms, equality, ite, terms.arg(ite, condition ? 1 : 2))) {
        return choose_branch(context, ite, condition, equality);
      }
    }
  }
  return {};
}

Line equate_directly(Context& context, Term a, Term b) {
  const std::string_view rule = rule_for(context, a, b);
  return rule.empty() ? Line() : context.proof.add(rule, {context.proof.equality(a, b)});
}

}  // namespace herbrand::proof::lemma
