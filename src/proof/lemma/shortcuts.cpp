#include "proof/lemma/shortcuts.hpp"

#include <algorithm>
#include <utility>

#include "proof/lemma/axioms.hpp"
#include "term/bits/operators.hpp"

namespace herbrand::proof::lemma {
namespace {

bool is_equality_of(const TermStore& terms, Term atom, Term a, Term b) {
  if (terms.kind(atom) != Kind::Eq) return false;
  const Terms sides = terms.args(atom);
  return (sides[0] == a && sides[1] == b) || (sides[0] == b && sides[1] == a);
}

// What constants make of an And or an Or, or none.
Term without_constants(const TermStore& terms, Term junction) {
  const Terms args = terms.args(junction);
  const Term neutral = boolean(terms.kind(junction) == Kind::And);
  const Term absorbing = boolean(neutral == kFalse);
  if (std::ranges::count(args, absorbing) > 0) return absorbing;
  Term rest = neutral;
  for (const Term arg : args) {
    if (arg == neutral) continue;
    if (rest != neutral || terms.kind(arg) == terms.kind(junction)) return {};
    rest = arg;
  }
  return rest;
}

bool converts_value(const TermStore& terms, Term conversion, Term result) {
  const Term arg = terms.arg(conversion, 0);
  if (!terms.is_atomic_value(arg) || !terms.is_atomic_value(result)) return false;
  if (bit_op(terms, conversion) == BitOp::ToInt) return terms.value(arg) == terms.value(result);
  return bit_op(terms, conversion) == BitOp::FromInt &&
         terms.value(arg).bits(0, width_of(terms, result)) == terms.value(result);
}

// What `comp_simplify` makes of a comparison.
Term respelled(TermStore& terms, Term comparison) {
  const Term lowered = lower_operator(terms, comparison, terms.args(comparison));
  const auto [atom, value] = strip_negations(terms, lowered);
  const Term left = terms.arg(atom, 0);
  const Term right = terms.arg(atom, 1);
  const bool is_fixed = left == right || (terms.kind(left) == Kind::Numeral && terms.kind(right) == Kind::Numeral);
  if (!is_fixed || is_written(terms, comparison, Notation::Greater)) return lowered;
  return boolean((left == right || terms.value(left) <= terms.value(right)) == value);
}

}  // namespace

Shortcuts::Shortcuts(Context& context, std::function<Line(Term)> prove_literal)
    : context_(context),
      proof_(context.proof),
      terms_(context.terms),
      prove_literal_(std::move(prove_literal)),
      junctions_(context),
      polynomials_(context),
      difference_(context.terms) {}

Line Shortcuts::prove(Clause clause) {
  if (clause.size() != 2) return {};
  for (const size_t position : {0, 1}) {
    const Term equality = clause[position];
    if (terms_.kind(equality) != Kind::Eq) continue;
    const Signed otherwise = strip_negations(terms_, clause[1 - position]);
    for (const Term ite : terms_.args(equality)) {
      if (terms_.kind(ite) != Kind::Ite) continue;
      const Signed test = strip_negations(terms_, terms_.arg(ite, 0));
      const bool condition = test.value != otherwise.value;
      if (test.atom == otherwise.atom && is_equality_of(terms_, equality, ite, terms_.arg(ite, condition ? 1 : 2))) {
        return choose_branch(context_, ite, condition, equality);
      }
    }
  }
  return {};
}

Line Shortcuts::equate(Term a, Term b) {
  if (const std::string_view rule = rule_for(a, b); !rule.empty()) return proof_.add(rule, {proof_.equality(a, b)});
  if (terms_.kind(a) == Kind::Select) return read_through_stores(a, b);
  if (terms_.kind(a) == Kind::Distinct && b == kTrue) return separate_all(a);
  return terms_.sort(a) == kBool ? junctions_.equate(a, b) : Line();
}

// The rule that concludes a = b in one step, or nothing.
std::string_view Shortcuts::rule_for(Term a, Term b) {
  if (a == b) return "eq_reflexive";
  const Terms args = terms_.args(a);
  const auto is_numeral = [&](Term term) { return terms_.kind(term) == Kind::Numeral; };
  if (is_order(terms_, a)) return respelled(terms_, a) == b ? "comp_simplify" : "";
  if (is_written(terms_, a, Notation::Implies)) {
    const bool is_trivial = args[0] == kFalse || args[1] == kTrue;
    return (is_trivial ? b == kTrue : args[0] == kTrue && b == args[1]) ? "implies_simplify" : "";
  }
  switch (terms_.kind(a)) {
    case Kind::And: return without_constants(terms_, a) == b ? "and_simplify" : "";
    case Kind::Or: return without_constants(terms_, a) == b ? "or_simplify" : "";
    case Kind::BitOp: return converts_value(terms_, a, b) ? "evaluate" : "";
    case Kind::Not: {
      const bool folds = terms_.kind(args[0]) == Kind::Not || terms_.is_atomic_value(args[0]);
      return folds && terms_.negate(args[0]) == b ? "not_simplify" : "";
    }
    case Kind::Eq:
      if (b == boolean(args[0] == args[1]) && (b == kTrue || std::ranges::all_of(args, is_numeral)))
        return "eq_simplify";
      return is_equality_of(terms_, b, args[0], args[1]) ? "eq_symmetric" : "";
    case Kind::Ite: return terms_.is_atomic_value(args[0]) && b == args[args[0] == kTrue ? 1 : 2] ? "ite_simplify" : "";
    case Kind::Distinct: return lists_all_pairs(a, b) ? "distinct_elim" : "";
    case Kind::Field: {
      const SymbolInfo& selector = terms_.info(terms_.symbol(a));
      const bool fits = terms_.kind(args[0]) == Kind::Construct && terms_.symbol(args[0]) == selector.constructor;
      return fits && terms_.arg(args[0], selector.position) == b ? "dt_select" : "";
    }
    default: return is_numeric(terms_.sort(a)) && is_same_polynomial(a, b) ? "poly_simp" : "";
  }
}

bool Shortcuts::is_same_polynomial(Term a, Term b) {
  const auto is_zero = [&] { return difference_.monomials.empty() && difference_.constant.is_zero(); };
  difference_.clear();
  polynomials_.flatten(a, 1, difference_);
  polynomials_.flatten(b, -1, difference_);
  difference_.normalize();
  const auto is_product = [&](const Monomial& part) { return terms_.kind(part.factor) == Kind::Mul; };
  if (std::ranges::none_of(difference_.monomials, is_product)) return is_zero();
  difference_.clear();
  polynomials_.expand(a, 1, difference_);
  polynomials_.expand(b, -1, difference_);
  return is_zero();
}

bool Shortcuts::lists_all_pairs(Term distinct, Term conjunction) {
  const Terms args = terms_.args(distinct);
  if (args.size() > 2 && terms_.sort(args[0]) == kBool) return conjunction == kFalse;
  if (args.size() > 2 && terms_.kind(conjunction) != Kind::And) return false;
  const Terms pairs = args.size() > 2 ? terms_.args(conjunction) : Terms(&conjunction, 1);
  if (2 * pairs.size() != args.size() * (args.size() - 1)) return false;
  context_.spend(pairs.size());
  size_t next = 0;
  for (size_t i = 0; i < args.size(); ++i) {
    for (const Term other : args.subspan(i + 1)) {
      const Term pair = pairs[next++];
      if (terms_.kind(pair) != Kind::Not || !is_equality_of(terms_, terms_.arg(pair, 0), args[i], other)) return false;
    }
  }
  return true;
}

Line Shortcuts::read_through_stores(Term read, Term result) {
  const Term index = terms_.arg(read, 1);
  std::vector<Term> links;
  std::vector<Line> premises{Line()};
  for (Term at = read; at != result;) {
    const Term array = terms_.arg(at, 0);
    const bool is_constant = terms_.kind(array) == Kind::ConstArray;
    if (!is_constant && terms_.kind(array) != Kind::Store) return {};
    const bool is_hit = is_constant || terms_.arg(array, 1) == index;
    const Term next = is_hit ? terms_.args(array).back() : terms_.make(Kind::Select, {terms_.arg(array, 0), index});
    const Term link = proof_.equality(std::exchange(at, next), next);
    links.push_back(proof_.negation(link));
    if (is_hit) {
      if (next != result) return {};
      premises.push_back(proof_.add(is_constant ? "arrays_const" : "arrays_idx", {link}));
      continue;
    }
    const Term same_index = proof_.equality(terms_.arg(array, 1), index);
    premises.push_back(proof_.add("arrays_row", {same_index, link}));
    premises.push_back(prove_literal_(proof_.negation(same_index)));
    if (!premises.back()) return {};
  }
  const Term equality = proof_.equality(read, result);
  if (links.size() == 1)
    return premises.size() == 2 ? premises[1] : proof_.resolve({equality}, Lines(premises).subspan(1));
  links.push_back(equality);
  premises[0] = proof_.add("eq_transitive", links);
  return proof_.resolve({equality}, premises);
}

Line Shortcuts::separate_all(Term distinct) {
  const Term pairs = pairwise_distinct(context_, distinct);
  if (terms_.kind(pairs) != Kind::And) return {};
  const Term equality = proof_.equality(distinct, kTrue);
  const Line elimination = proof_.add("distinct_elim", {proof_.equality(distinct, pairs)});
  std::vector<Line> premises{proof_.add("equiv_neg1", {equality, proof_.negation(distinct), proof_.negation(kTrue)}),
                             constant_line(context_, kTrue),
                             proof_.add("equiv2", {distinct, proof_.negation(pairs)}, {elimination}),
                             junctions_.introduction(pairs)};
  for (const Term pair : terms_.args(pairs)) {
    premises.push_back(prove_literal_(pair));
    if (!premises.back()) return {};
  }
  return proof_.resolve({equality}, premises);
}

}  // namespace herbrand::proof::lemma
