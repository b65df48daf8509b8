#include "term/linear_sum.hpp"

#include <algorithm>

namespace herbrand {

Terms monomials_of(const TermStore& terms, const Term& term) {
  const Terms parts = terms.kind(term) == Kind::Add ? terms.args(term) : Terms(&term, 1);
  return terms.kind(parts.back()) == Kind::Numeral ? parts.first(parts.size() - 1) : parts;
}

void LinearSum::clear() {
  monomials.clear();
  constant = 0;
}

void LinearSum::add(Term term, const Rational& multiplier) {
  for (const Term part : terms_.kind(term) == Kind::Add ? terms_.args(term) : Terms(&term, 1)) {
    switch (terms_.kind(part)) {
      case Kind::Numeral: constant.add_mul(multiplier, terms_.value(part)); break;
      case Kind::Scale:
        monomials.push_back({multiplier * terms_.value(terms_.arg(part, 0)), terms_.arg(part, 1)});
        break;
      default: monomials.push_back({multiplier, part});
    }
  }
}

void LinearSum::multiply(const Rational& multiplier) {
  if (multiplier.is_one()) return;
  for (Monomial& monomial : monomials) monomial.coefficient *= multiplier;
  constant *= multiplier;
}

void LinearSum::normalize() {
  const auto older = [](const Monomial& a, const Monomial& b) { return a.factor < b.factor; };
  if (!std::is_sorted(monomials.begin(), monomials.end(), older)) std::sort(monomials.begin(), monomials.end(), older);
  size_t kept = 0;
  for (size_t next = 0; next < monomials.size();) {
    Monomial merged = std::move(monomials[next++]);
    while (next < monomials.size() && monomials[next].factor == merged.factor) {
      merged.coefficient += monomials[next++].coefficient;
    }
    if (!merged.coefficient.is_zero()) monomials[kept++] = std::move(merged);
  }
  monomials.resize(kept);
}

Rational LinearSum::primitive_multiplier() const {
  Rational numerators = 0;
  Rational denominators = 1;
  for (const Monomial& monomial : monomials) {
    if (!numerators.is_one()) numerators = gcd(numerators, monomial.coefficient.numerator());
    if (!monomial.coefficient.is_integer()) denominators = lcm(denominators, monomial.coefficient.denominator());
  }
  return denominators / numerators;
}

Term LinearSum::build(Sort sort) {
  normalize();
  parts_.clear();
  for (const auto& [coefficient, factor] : monomials) {
    parts_.push_back(coefficient.is_one() ? factor
                                          : terms_.make(Kind::Scale, {terms_.numeral(coefficient, sort), factor}));
  }
  if (!constant.is_zero() || parts_.empty()) parts_.push_back(terms_.numeral(constant, sort));
  return parts_.size() == 1 ? parts_[0] : terms_.make(Kind::Add, parts_);
}

}  // namespace herbrand
