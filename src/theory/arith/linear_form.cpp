#include "theory/arith/linear_form.hpp"

#include <algorithm>

namespace herbrand::arith {

Rational content(const Form& form) {
  Rational numerator;
  Rational denominator = 1;
  for (const auto& [var, coefficient] : form) {
    if (!numerator.is_one()) numerator = gcd(coefficient.numerator(), numerator);
    if (!coefficient.is_integer()) denominator = lcm(denominator, coefficient.denominator());
  }
  return numerator / denominator;
}

Rational Sum::take(Form& form) {
  form.clear();
  for (Monomial& monomial : monomials_) {
    positions_[monomial.var] = 0;
    if (!monomial.coefficient.is_zero()) form.push_back(std::move(monomial));
  }
  monomials_.clear();
  std::ranges::sort(form, {}, &Monomial::var);
  return std::move(constant_);
}

}  // namespace herbrand::arith
