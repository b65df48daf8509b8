// Real algebraic numbers: a rational, or a root of an irreducible polynomial with an interval that holds no other.
//
//   real_roots(x^2 - 2)[1]  lies in (0, 2), and then as finely as a comparison needs
#pragma once

#include <compare>
#include <memory>
#include <vector>

#include "term/algebraic/polynomial.hpp"
#include "term/term_store.hpp"
#include "util/budget.hpp"

namespace herbrand::algebraic {

class RealNumber {
 public:
  RealNumber(Rational value = 0) : rational_(std::move(value)) {}
  RealNumber(RealRoot root, Rational low, Rational high);
  // The position must be that of a real root.
  RealNumber(const RealRoot& root, Budget& budget);

  [[nodiscard]] bool is_rational() const { return !irrational_; }
  [[nodiscard]] const RealRoot& root() const { return irrational_->root; }
  // Of a rational, both are the number. Else it is strictly between them.
  [[nodiscard]] const Rational& low() const { return irrational_ ? irrational_->low : rational_; }
  [[nodiscard]] const Rational& high() const { return irrational_ ? irrational_->high : rational_; }
  // Halves the interval, for all copies.
  void refine(Budget& budget) const;
  [[nodiscard]] Rational floor(Budget& budget) const;

 private:
  struct Irrational {
    RealRoot root;
    Rational low;
    Rational high;
    int sign_at_low;
  };

  Rational rational_;
  std::shared_ptr<Irrational> irrational_;
};

std::strong_ordering compare(const RealNumber& a, const RealNumber& b, Budget& budget);
// A short one. `a` must be below `b`; null is no bound.
Rational rational_between(const RealNumber* a, const RealNumber* b, Budget& budget);
// Of a polynomial in one variable, in increasing order.
std::vector<RealNumber> real_roots(const Polynomial& polynomial, Budget& budget);

}  // namespace herbrand::algebraic
