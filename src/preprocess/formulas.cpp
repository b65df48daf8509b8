#include "preprocess/formulas.hpp"

#include <algorithm>

#include "term/bits/inverses.hpp"
#include "term/linear_sum.hpp"
#include "term/traversal.hpp"

namespace herbrand {

namespace {

std::vector<Term> operands(TermStore& terms, Term formula, Kind kind, Kind dual) {
  const Term atom = atom_of(terms, formula);
  if (terms.kind(atom) != (atom == formula ? kind : dual)) return {formula};
  std::vector<Term> parts(terms.args(atom).begin(), terms.args(atom).end());
  if (atom != formula) {
    for (Term& part : parts) part = terms.negate(part);
  }
  return parts;
}

// Calls `visit(argument, position, leaf)` where a bit-vector is a bijection of an argument, and that of the leaf.
template <class Visit>
void for_each_invertible(const TermStore& terms, Term term, Visit&& visit) {
  for (size_t i = terms.kind(term) == Kind::BitOp ? terms.arity(term) : 0; i-- > 0;) {
    const Term part = terms.arg(term, i);
    if (is_bijective_in(terms, term, i)) visit(part, i, is_bijective_in(terms, part, 0) ? terms.arg(part, 0) : part);
  }
}

}  // namespace

std::vector<Term> conjuncts(TermStore& terms, Term formula) { return operands(terms, formula, Kind::And, Kind::Or); }

std::vector<Term> disjuncts(TermStore& terms, Term formula) { return operands(terms, formula, Kind::Or, Kind::And); }

std::vector<Term> unknowns_of(const TermStore& terms, Term equality) {
  std::vector<Term> unknowns;
  const Term sides[] = {terms.arg(equality, 1), terms.arg(equality, 0)};
  for (const Term side : sides) {
    if (is_factor(terms, side)) unknowns.push_back(side);
  }
  for (const Term& side : sides) {
    for_each_invertible(terms, side, [&](Term, size_t, Term leaf) { unknowns.push_back(leaf); });
    if (is_factor(terms, side)) continue;
    const Terms monomials = monomials_of(terms, side);
    for (size_t i = monomials.size(); i-- > 0;) {
      const Term factor = factor_of(terms, monomials[i]);
      if (factor == monomials[i] || terms.sort(side) == kReal || terms.value(terms.arg(monomials[i], 0)) == -1) {
        unknowns.push_back(factor);
      }
    }
  }
  return unknowns;
}

Term solve_for(Rewriter& rewriter, Term equality, Term unknown) {
  TermStore& terms = rewriter.terms();
  const Term left = terms.arg(equality, 0);
  const Term right = terms.arg(equality, 1);
  if (unknown == left) return right;
  if (unknown == right) return left;
  if (terms.has_bits(terms.sort(left))) {
    Term solution;
    for (const Term side : {right, left}) {
      for_each_invertible(terms, side, [&](Term part, size_t position, Term leaf) {
        if (leaf != unknown || solution) return;
        solution = inverses(rewriter, side, position, side == left ? right : left)[0];
        if (part != leaf) solution = inverses(rewriter, part, 0, solution)[0];
      });
    }
    return solution;
  }
  LinearSum rest(terms, left);
  rest.add(right, -1);
  const auto own = std::ranges::find(rest.monomials, unknown, &Monomial::factor);
  const Rational multiplier = -own->coefficient.inverse();
  rest.monomials.erase(own);
  rest.multiply(multiplier);
  return rest.build(terms.sort(left));
}

bool is_small(const TermStore& terms, Term term, size_t limit) {
  HashSet<Term> seen;
  walk(
      terms, term, [&](Term part) { return seen.size() <= limit && seen.insert(part).second; }, [](Term) {});
  return seen.size() <= limit;
}

}  // namespace herbrand
