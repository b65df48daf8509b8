#include "term/algebraic/point.hpp"

#include <algorithm>

#include "term/algebraic/elimination.hpp"

namespace herbrand::algebraic {
namespace {

struct Enclosure {
  Rational low;
  Rational high;
};

Enclosure enclose(const Polynomial& polynomial, Point point) {
  Enclosure result{polynomial.number(), polynomial.number()};
  for (size_t power = polynomial.coefficients().size(); power-- > 0;) {
    const RealNumber& x = point[polynomial.level() - 1];
    const auto [least, most] =
        std::minmax({result.low * x.low(), result.low * x.high(), result.high * x.low(), result.high * x.high()});
    const Enclosure coefficient = enclose(polynomial.coefficients()[power], point);
    result = {least + coefficient.low, most + coefficient.high};
  }
  return result;
}

Enclosure refine_and_enclose(const Polynomial& polynomial, Point point, int steps, Budget& budget) {
  for (uint32_t variable = 0; variable < polynomial.level(); ++variable) {
    if (polynomial.degree_in(variable) == 0) continue;
    for (int step = 0; step < steps; ++step) point[variable].refine(budget);
  }
  budget.charge(polynomial.size() * (20 + 4 * steps));
  return enclose(polynomial, point);
}

Polynomial without_rationals(Polynomial polynomial, Point point, Budget& budget) {
  for (uint32_t variable = 0; variable < std::min<size_t>(point.size(), polynomial.level()); ++variable) {
    if (!point[variable].is_rational() || polynomial.degree_in(variable) == 0) continue;
    polynomial = polynomial.substitute(variable, point[variable].low());
    budget.charge(10 + 8 * polynomial.size() * (1 + polynomial.degree() / 4));
  }
  return polynomial;
}

// The product over all conjugates of the irrational coordinates.
Polynomial norm(Polynomial polynomial, Point point, Budget& budget) {
  for (uint32_t variable = point.size(); variable-- > 0;) {
    if (polynomial.degree_in(variable) == 0) continue;
    polynomial =
        resultant(Polynomial::univariate(variable, point[variable].root().coefficients), polynomial, variable, budget);
  }
  return polynomial;
}

// Whether it is zero, whatever the variables after the point are.
bool vanishes_above(const Polynomial& polynomial, Point point, Budget& budget) {
  if (polynomial.level() <= point.size()) return sign_at(polynomial, point, budget) == 0;
  return std::ranges::all_of(polynomial.coefficients(),
                             [&](const Polynomial& part) { return vanishes_above(part, point, budget); });
}

}  // namespace

RealNumber value_at(const Polynomial& polynomial, Point point, Budget& budget) {
  const Polynomial rest = without_rationals(polynomial, point, budget);
  if (rest.is_number()) return rest.number();
  const Polynomial defining = norm(Polynomial::variable(rest.level()) - rest, point.first(rest.level()), budget);
  std::vector<RealNumber> candidates = real_roots(defining, budget);
  for (int steps = 1; candidates.size() > 1; steps *= 2) {
    const Enclosure range = refine_and_enclose(rest, point, steps, budget);
    std::erase_if(candidates, [&](const RealNumber& candidate) {
      return compare(candidate, range.low, budget) < 0 || compare(candidate, range.high, budget) > 0;
    });
  }
  return candidates.at(0);
}

int sign_at(const Polynomial& polynomial, Point point, Budget& budget) {
  const Polynomial rest = without_rationals(polynomial, point, budget);
  if (rest.is_number()) return rest.number().sign();
  for (const int steps : {0, 4, 12}) {
    const Enclosure range = refine_and_enclose(rest, point, steps, budget);
    if (range.low.sign() == range.high.sign()) return range.low.sign();
    // In one variable, only a multiple of the coordinate's own polynomial is zero.
    if (steps == 0 && std::ranges::all_of(rest.coefficients(), &Polynomial::is_number) &&
        norm(rest, point, budget).is_zero())
      return 0;
  }
  const auto order = compare(value_at(rest, point, budget), Rational(0), budget);
  return order < 0 ? -1 : order > 0 ? 1 : 0;
}

std::vector<RealNumber> roots_above(const Polynomial& polynomial, Point point, Budget& budget) {
  const auto variable = static_cast<uint32_t>(point.size());
  Polynomial reduced = polynomial;
  const bool is_nullified = vanishes_above(reduced, point, budget);
  for (uint32_t i = 0; is_nullified && i < variable; ++i) {
    while (vanishes_above(reduced, point.first(i + 1), budget)) reduced = reduced.derivative(i);
  }
  if (reduced.level() <= variable) return {};
  std::vector<Polynomial> coefficients;
  for (const Polynomial& coefficient : reduced.coefficients())
    coefficients.push_back(without_rationals(coefficient, point, budget));
  while (sign_at(coefficients.back(), point, budget) == 0) coefficients.pop_back();
  if (coefficients.size() == 1) return {};
  const bool is_rational = std::ranges::all_of(coefficients, &Polynomial::is_number);
  const Polynomial line(variable, std::move(coefficients));
  if (is_rational) return real_roots(line, budget);

  // It vanishes at some conjugates only if the coordinates depend on each other.
  const Polynomial conjugates = norm(line, point, budget);
  if (conjugates.is_zero()) throw Intractable();
  const std::vector<RealNumber> candidates = real_roots(conjugates, budget);
  std::vector<RealNumber> extended(point.begin(), point.end());
  extended.emplace_back();
  const auto sign_of = [&](const RealNumber& last) {
    extended.back() = last;
    return sign_at(line, extended, budget);
  };
  const auto sign_before = [&](size_t i) {
    return sign_of(rational_between(i > 0 ? &candidates[i - 1] : nullptr,
                                    i < candidates.size() ? &candidates[i] : nullptr, budget));
  };
  std::vector<RealNumber> roots;
  int before = sign_before(0);
  for (size_t i = 0; i < candidates.size(); ++i) {
    const int after = sign_before(i + 1);
    if (before != after || (line.degree() > 1 && sign_of(candidates[i]) == 0)) roots.push_back(candidates[i]);
    before = after;
  }
  return roots;
}

}  // namespace herbrand::algebraic
