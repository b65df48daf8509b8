#include "term/algebraic/real_number.hpp"

#include <algorithm>

#include "term/algebraic/elimination.hpp"

namespace herbrand::algebraic {
namespace {

using Coefficients = std::vector<Rational>;

uint64_t words_of(const Rational& number) {
  return number.is_big() ? 4 + (number.numerator().abs().bit_length() + number.denominator().bit_length()) / 128 : 1;
}

// In integers, which need no cancelling.
int sign_at(const Coefficients& polynomial, const Rational& point) {
  const Rational numerator = point.numerator();
  const Rational denominator = point.denominator();
  Rational value;
  Rational scale = 1;
  for (size_t i = polynomial.size(); i-- > 0; scale *= denominator) value = value * numerator + polynomial[i] * scale;
  return value.sign();
}

// p(x) becomes p(x + 1).
Coefficients shifted(Coefficients polynomial) {
  for (size_t start = 0; start + 1 < polynomial.size(); ++start) {
    for (size_t i = polynomial.size() - 1; i-- > start;) polynomial[i] += polynomial[i + 1];
  }
  return polynomial;
}

// Descartes' bound on the roots between 0 and 1.
uint32_t sign_changes(const Coefficients& polynomial) {
  uint32_t changes = 0;
  int last = 0;
  for (const Rational& coefficient : shifted({polynomial.rbegin(), polynomial.rend()})) {
    if (coefficient.sign() * last < 0) ++changes;
    if (!coefficient.is_zero()) last = coefficient.sign();
  }
  return changes;
}

// By bisection. The polynomial is irreducible and not linear, so no end of an interval is a root.
std::vector<RealNumber> isolate(const Coefficients& polynomial, Budget& budget) {
  struct Piece {
    Coefficients scaled;  // so that the piece is from 0 to 1
    Rational low;
    Rational width;
  };
  const auto degree = static_cast<int64_t>(polynomial.size() - 1);
  int64_t exponent = 0;
  for (int64_t i = 0; i < degree; ++i) {
    const int64_t excess = int64_t{polynomial[i].abs().bit_length()} - polynomial.back().bit_length() + 1;
    exponent = std::max(exponent, 2 + excess / (degree - i));
  }
  const Rational bound = Rational::power_of_two(exponent);
  Coefficients positive = polynomial;
  for (int64_t i = 0; i <= degree; ++i) positive[i] *= Rational::power_of_two(exponent * i);
  // From -bound to 0: p(bound (x - 1)) is q(1 - x) for q(x) = p(-bound x).
  const auto mirrored = [](Coefficients p) {
    for (size_t i = 1; i < p.size(); i += 2) p[i] = -p[i];
    return p;
  };
  std::vector<Piece> pieces{{positive, 0, bound}, {mirrored(shifted(mirrored(positive))), -bound, bound}};
  std::vector<RealNumber> roots;
  while (!pieces.empty()) {
    Piece piece = std::move(pieces.back());
    pieces.pop_back();
    budget.charge(10 + degree * degree * words_of(piece.scaled[0]) / 2);
    const uint32_t changes = sign_changes(piece.scaled);
    if (changes == 1)
      roots.emplace_back(RealRoot{polynomial, static_cast<uint32_t>(roots.size())}, piece.low, piece.low + piece.width);
    if (changes <= 1) continue;
    for (int64_t i = 0; i < degree; ++i) piece.scaled[i] *= Rational::power_of_two(degree - i);
    piece.width /= 2;
    pieces.push_back({shifted(piece.scaled), piece.low + piece.width, piece.width});
    pieces.push_back(std::move(piece));
  }
  return roots;
}

}  // namespace

RealNumber::RealNumber(RealRoot root, Rational low, Rational high) {
  const int sign = sign_at(root.coefficients, low);
  irrational_ = std::make_shared<Irrational>(Irrational{std::move(root), std::move(low), std::move(high), sign});
}

RealNumber::RealNumber(const RealRoot& root, Budget& budget)
    : RealNumber(isolate(root.coefficients, budget).at(root.position)) {}

void RealNumber::refine(Budget& budget) const {
  if (!irrational_) return;
  const Rational middle = (low() + high()) / 2;
  budget.charge(4 * root().coefficients.size() * (2 + words_of(middle)));
  (sign_at(root().coefficients, middle) == irrational_->sign_at_low ? irrational_->low : irrational_->high) = middle;
}

Rational RealNumber::floor(Budget& budget) const {
  while (low().floor() + 1 < high()) refine(budget);
  return low().floor();
}

std::strong_ordering compare(const RealNumber& a, const RealNumber& b, Budget& budget) {
  budget.charge(2);
  if (a.is_rational() && b.is_rational()) return a.low() <=> b.low();
  if (!a.is_rational() && !b.is_rational() && a.root().coefficients == b.root().coefficients) {
    return a.root().position <=> b.root().position;
  }
  while (a.high() > b.low() && b.high() > a.low()) {
    (a.high() - a.low() > b.high() - b.low() ? a : b).refine(budget);
  }
  return a.high() <= b.low() ? std::strong_ordering::less : std::strong_ordering::greater;
}

Rational rational_between(const RealNumber* a, const RealNumber* b, Budget& budget) {
  const auto is_above_a = [&](const Rational& x) { return a == nullptr || compare(*a, x, budget) < 0; };
  const auto is_below_b = [&](const Rational& x) { return b == nullptr || compare(x, *b, budget) < 0; };
  if (is_above_a(0) && is_below_b(0)) return 0;
  if (!is_below_b(0)) {
    const Rational floor = b->floor(budget);
    Rational below = is_below_b(floor) ? floor : floor - 1;
    if (is_above_a(below)) return below;
  }
  Rational low = a->floor(budget);
  for (Rational step = 1;; step /= 2) {
    Rational candidate = low + step;
    if (!is_above_a(candidate)) {
      low = candidate;
    } else if (is_below_b(candidate)) {
      return candidate;
    }
  }
}

std::vector<RealNumber> real_roots(const Polynomial& polynomial, Budget& budget) {
  std::vector<RealNumber> roots;
  for (const Polynomial& factor :
       polynomial.degree() == 1 ? std::vector{polynomial} : irreducible_factors(polynomial, budget)) {
    Coefficients coefficients;
    for (const Polynomial& coefficient : factor.coefficients()) coefficients.push_back(coefficient.number());
    if (factor.degree() == 1) {
      roots.emplace_back(-coefficients[0] / coefficients[1]);
    } else {
      std::ranges::move(isolate(coefficients, budget), std::back_inserter(roots));
    }
  }
  std::ranges::sort(roots, [&](const RealNumber& a, const RealNumber& b) { return compare(a, b, budget) < 0; });
  return roots;
}

}  // namespace herbrand::algebraic
