#include "term/algebraic/polynomial.hpp"

#include <algorithm>

#include "util/hash.hpp"

namespace herbrand::algebraic {

Polynomial::Polynomial(uint32_t variable, std::vector<Polynomial> coefficients) {
  while (!coefficients.empty() && coefficients.back().is_zero()) coefficients.pop_back();
  if (coefficients.size() == 1) *this = std::move(coefficients[0]);
  if (coefficients.size() < 2) return;
  level_ = variable + 1;
  coefficients_ = std::move(coefficients);
}

Polynomial Polynomial::univariate(uint32_t variable, std::span<const Rational> coefficients) {
  return {variable, std::vector<Polynomial>(coefficients.begin(), coefficients.end())};
}

template <class Map>
Polynomial Polynomial::map_coefficients(Map&& map) const {
  std::vector<Polynomial> mapped;
  mapped.reserve(coefficients_.size());
  for (const Polynomial& coefficient : coefficients_) mapped.push_back(map(coefficient));
  return {level_ - 1, std::move(mapped)};
}

uint32_t Polynomial::degree_in(uint32_t variable) const {
  if (level_ <= variable + 1) return level_ == variable + 1 ? degree() : 0;
  uint32_t highest = 0;
  for (const Polynomial& coefficient : coefficients_) highest = std::max(highest, coefficient.degree_in(variable));
  return highest;
}

uint64_t Polynomial::size() const {
  uint64_t total = 1;
  if (number_.is_big()) total += (number_.numerator().abs().bit_length() + number_.denominator().bit_length()) / 64;
  for (const Polynomial& coefficient : coefficients_) total += coefficient.size();
  return total;
}

uint64_t Polynomial::hash() const {
  uint64_t state = hash_step(level_, number_.hash());
  for (const Polynomial& coefficient : coefficients_) state = hash_step(state, coefficient.hash());
  return state;
}

bool Polynomial::operator==(const Polynomial& other) const {
  return level_ == other.level_ && number_ == other.number_ && coefficients_ == other.coefficients_;
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  if (a.level_ < b.level_ || (a.level_ == b.level_ && a.degree() < b.degree())) return b + a;
  if (a.is_number()) return a.number_ + b.number_;
  std::vector<Polynomial> sum = a.coefficients_;
  const std::span<const Polynomial> added = a.level_ > b.level_ ? std::span(&b, 1) : b.coefficients_;
  for (size_t i = 0; i < added.size(); ++i) {
    if (!added[i].is_zero()) sum[i] = sum[i] + added[i];
  }
  return {a.level_ - 1, std::move(sum)};
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  if (a.level_ < b.level_) return b * a;
  if (a.is_number()) return a.number_ * b.number_;
  if (a.level_ > b.level_) return a.map_coefficients([&](const Polynomial& coefficient) { return coefficient * b; });
  std::vector<Polynomial> product(a.degree() + b.degree() + 1);
  for (size_t i = 0; i <= a.degree(); ++i) {
    if (a.coefficients_[i].is_zero()) continue;
    for (size_t j = 0; j <= b.degree(); ++j) product[i + j] = product[i + j] + a.coefficients_[i] * b.coefficients_[j];
  }
  return {a.level_ - 1, std::move(product)};
}

Polynomial Polynomial::derivative(uint32_t variable) const {
  if (level_ <= variable) return {};
  if (level_ > variable + 1) return map_coefficients([&](const Polynomial& part) { return part.derivative(variable); });
  std::vector<Polynomial> lowered;
  for (uint32_t power = 1; power <= degree(); ++power) lowered.push_back(coefficients_[power] * Rational(power));
  return {variable, std::move(lowered)};
}

Polynomial Polynomial::substitute(uint32_t variable, const Rational& value) const {
  if (level_ <= variable) return *this;
  if (level_ > variable + 1) {
    return map_coefficients([&](const Polynomial& part) { return part.substitute(variable, value); });
  }
  Polynomial result;
  for (size_t power = coefficients_.size(); power-- > 0;) result = result * value + coefficients_[power];
  return result;
}

Polynomial Polynomial::compose(std::span<const Polynomial> images) const {
  Polynomial result = number_;
  for (size_t power = coefficients_.size(); power-- > 0;) {
    result = result * images[level_ - 1] + coefficients_[power].compose(images);
  }
  return result;
}

}  // namespace herbrand::algebraic
