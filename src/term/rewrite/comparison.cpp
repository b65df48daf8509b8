// Numeric atoms. Those that say the same become one term, except that an equality keeps a side that is a lone factor.
//
//   3 < 2x + 2y    is    not(x + y <= 1)
//   x + 1 = y + 1  is    x = y
#include <algorithm>

#include "term/rewriter.hpp"

namespace herbrand {

// Leaves a - b in `sum_`, over the integers if all its factors are integers, and returns that sort.
Sort Rewriter::load_difference(Term a, Term b) {
  sum_.clear();
  sum_.add(a);
  sum_.add(b, -1);
  sum_.normalize();
  budget_.charge(sum_.monomials.size());
  const auto is_integer = [&](const Monomial& monomial) { return terms_.kind(monomial.factor) == Kind::ToReal; };
  if (terms_.sort(a) == kInt) return kInt;
  if (!std::all_of(sum_.monomials.begin(), sum_.monomials.end(), is_integer)) return kReal;
  for (Monomial& monomial : sum_.monomials) monomial.factor = terms_.arg(monomial.factor, 0);
  sum_.normalize();
  return kInt;
}

Term Rewriter::comparison(Term a, Term b) {
  if (terms_.kind(b) == Kind::Numeral && is_factor(terms_, a) && terms_.kind(a) != Kind::ToReal) return bound(a, b);
  const Sort sort = load_difference(a, b);
  if (sum_.monomials.empty()) return boolean(sum_.constant.sign() <= 0);
  sum_.multiply(sort == kInt ? sum_.primitive_multiplier() : sum_.monomials[0].coefficient.abs().inverse());
  Rational limit = sort == kInt ? (-sum_.constant).floor() : -sum_.constant;
  sum_.constant = 0;
  const bool flipped = sort == kInt && sum_.monomials[0].coefficient.sign() < 0;
  if (flipped) {
    sum_.multiply(-1);
    limit = -limit - 1;
  }
  const Term sum = build_sum(sort);
  const Term atom = bound(sum, terms_.numeral(limit, sort));
  return flipped ? negate(atom) : atom;
}

Term Rewriter::bound(Term sum, Term limit) {
  const Term factor = factor_of(terms_, sum);
  if (!is_value_tree(factor)) return terms_.make(Kind::Le, {sum, limit});
  if (factor == sum) return compare_leaves(Kind::Le, factor, limit);
  return compare_leaves(Kind::Le, terms_.numeral(-terms_.value(limit), kReal), factor);
}

// Whether `side = other` can stay as it is.
bool Rewriter::is_solved_for(Term side, Term other) const {
  if (!is_factor(terms_, side)) return false;
  bool is_integral = terms_.kind(side) == Kind::ToReal;
  for (const Term monomial : monomials_of(terms_, other)) {
    const Term factor = factor_of(terms_, monomial);
    if (factor == side) return false;
    is_integral = is_integral && terms_.kind(factor) == Kind::ToReal;
  }
  return !is_integral;
}

Term Rewriter::numeric_equality(Term a, Term b) {
  if (is_solved_for(a, b) || is_solved_for(b, a)) return equality_atom(a, b);
  const Sort sort = load_difference(a, b);
  std::vector<Monomial>& monomials = sum_.monomials;
  if (monomials.empty()) return boolean(sum_.constant.is_zero());
  const Rational& leading = monomials[0].coefficient;
  sum_.multiply(sort == kInt ? sum_.primitive_multiplier() * leading.sign() : leading.inverse());
  if (sort == kInt && !sum_.constant.is_integer()) return kFalse;
  if (monomials.size() == 2 && sum_.constant.is_zero() && leading.is_one() && monomials[1].coefficient == -1) {
    return equality_atom(monomials[0].factor, monomials[1].factor);
  }
  const Term value = terms_.numeral(-sum_.constant, sort);
  sum_.constant = 0;
  return equality_atom(build_sum(sort), value);
}

}  // namespace herbrand
