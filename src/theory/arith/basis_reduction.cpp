#include "theory/arith/basis_reduction.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace herbrand::arith {

namespace {

using Vector = std::vector<double>;

constexpr double kLovaszFactor = 0.9;
constexpr double kLargestMagnitude = 1e100;
constexpr double kLargestMultiplier = 1e18;
// Each coordinate also counts as a row this wide, so that directions without any bound have a length.
constexpr double kUnboundedWidth = 1e7;

double approximate(const Rational& number) {
  if (!number.is_integer()) return approximate(number.numerator()) / approximate(number.denominator());
  if (const std::optional<int64_t> word = number.to_int64()) return static_cast<double>(*word);
  return std::clamp(std::strtod(number.to_string().c_str(), nullptr), -kLargestMagnitude, kLargestMagnitude);
}

class Reduction {
 public:
  Reduction(const std::vector<WeightedRow>& rows, size_t dimension, Budget& budget)
      : budget_(budget),
        basis_(dimension, Vector(rows.size() + dimension)),
        orthogonal_(dimension),
        norms_(dimension),
        weights_(rows.size() + dimension, 1 / (kUnboundedWidth * kUnboundedWidth)) {
    for (size_t row = 0; row < rows.size(); ++row) {
      const double width = approximate(rows[row].width);
      weights_[row] = 1 / (width * width);
      for (const auto& [column, coefficient] : rows[row].form) basis_[column][row] = approximate(coefficient);
    }
    for (Var column = 0; column < dimension; ++column) {
      basis_[column][rows.size() + column] = 1;
      coordinates_.push_back({{column, 1}});
    }
  }

  std::vector<Form> run() {
    // Exact arithmetic would need no limit.
    size_t steps_left = 64 * basis_.size() * basis_.size();
    for (size_t at = 0; at < basis_.size() && steps_left > 0; --steps_left) {
      const double overlap = shorten(at);
      if (at == 0 || norms_[at] >= (kLovaszFactor - overlap * overlap) * norms_[at - 1]) {
        ++at;
        continue;
      }
      std::swap(basis_[at], basis_[at - 1]);
      std::swap(coordinates_[at], coordinates_[at - 1]);
      --at;
    }
    return std::move(coordinates_);
  }

 private:
  [[nodiscard]] double dot(const Vector& a, const Vector& b) const {
    double total = 0;
    for (size_t at = 0; at < a.size(); ++at) total += a[at] * b[at] * weights_[at];
    return total;
  }

  static void subtract(Vector& target, double factor, const Vector& source) {
    for (size_t at = 0; at < target.size(); ++at) target[at] -= factor * source[at];
  }

  // Size-reduces one vector and orthogonalises it. Returns its component along the vector before it.
  double shorten(size_t at) {
    budget_.charge(4 + at * weights_.size() / 4);
    for (size_t earlier = at; earlier-- > 0;) {
      const double multiplier = std::round(dot(basis_[at], orthogonal_[earlier]) / norms_[earlier]);
      if (multiplier == 0 || !(std::abs(multiplier) < kLargestMultiplier)) continue;
      subtract(basis_[at], multiplier, basis_[earlier]);
      sum_.add(coordinates_[earlier], 1);
      sum_.add(coordinates_[at], static_cast<int64_t>(multiplier));
      sum_.take(coordinates_[earlier]);
      budget_.charge(4 * coordinates_[earlier].size());
    }
    double overlap = 0;
    orthogonal_[at] = basis_[at];
    for (size_t earlier = 0; earlier < at; ++earlier) {
      overlap = dot(orthogonal_[at], orthogonal_[earlier]) / norms_[earlier];
      subtract(orthogonal_[at], overlap, orthogonal_[earlier]);
    }
    norms_[at] = dot(orthogonal_[at], orthogonal_[at]);
    return overlap;
  }

  Budget& budget_;
  std::vector<Vector> basis_;
  std::vector<Vector> orthogonal_;
  Vector norms_;    // squared, of the orthogonal vectors
  Vector weights_;  // kept apart from the basis, whose entries then stay exact integers as long as they can
  std::vector<Form> coordinates_;
  Sum sum_;
};

}  // namespace

std::vector<Form> reduce_basis(const std::vector<WeightedRow>& rows, size_t dimension, Budget& budget) {
  return Reduction(rows, dimension, budget).run();
}

}  // namespace herbrand::arith
