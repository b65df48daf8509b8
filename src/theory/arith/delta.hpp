#pragma once

#include <compare>
#include <utility>

#include "util/rational.hpp"

namespace herbrand::arith {

// `real + infinitesimal * d` for a positive d smaller than any that matters, so that x < 3 is the bound x <= 3 - d.
struct Delta {
  Rational real;
  Rational infinitesimal;

  Delta() = default;
  Delta(Rational real_part, Rational infinitesimal_part = 0)
      : real(std::move(real_part)), infinitesimal(std::move(infinitesimal_part)) {}

  Delta& operator+=(const Delta& other) {
    real += other.real;
    infinitesimal += other.infinitesimal;
    return *this;
  }
  Delta& operator-=(const Delta& other) {
    real -= other.real;
    infinitesimal -= other.infinitesimal;
    return *this;
  }
  Delta& operator/=(const Rational& divisor) {
    real /= divisor;
    if (!infinitesimal.is_zero()) infinitesimal /= divisor;
    return *this;
  }
  void add_mul(const Rational& factor, const Delta& other) {
    real.add_mul(factor, other.real);
    if (!other.infinitesimal.is_zero()) infinitesimal.add_mul(factor, other.infinitesimal);
  }

  friend Delta operator+(Delta a, const Delta& b) { return std::move(a += b); }
  friend Delta operator-(Delta a, const Delta& b) { return std::move(a -= b); }
  friend Delta operator/(Delta a, const Rational& b) { return std::move(a /= b); }
  friend bool operator==(const Delta&, const Delta&) = default;
  friend std::strong_ordering operator<=>(const Delta& a, const Delta& b) {
    const std::strong_ordering order = a.real <=> b.real;
    return order != 0 ? order : a.infinitesimal <=> b.infinitesimal;
  }

  [[nodiscard]] bool is_standard() const { return infinitesimal.is_zero(); }
  [[nodiscard]] bool is_integer() const { return is_standard() && real.is_integer(); }
  [[nodiscard]] Rational floor() const {
    return infinitesimal.sign() < 0 && real.is_integer() ? real - 1 : real.floor();
  }
  [[nodiscard]] Rational ceil() const { return infinitesimal.sign() > 0 && real.is_integer() ? real + 1 : real.ceil(); }
  [[nodiscard]] uint64_t hash() const { return is_standard() ? real.hash() : real.hash() * 31 + infinitesimal.hash(); }
};

}  // namespace herbrand::arith
