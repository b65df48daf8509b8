#include "theory/nonlinear/real_formula.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace herbrand::nonlinear {

std::vector<uint32_t> RealFormula::order_variables() {
  const size_t count = is_universal.size();
  // Its degree, the highest total degree of a monomial with it, and the number of those.
  std::vector<std::array<uint64_t, 3>> weights(count);
  std::vector<uint64_t> exponents(count);
  for (const Part& part : parts) {
    part.polynomial.for_each_monomial(exponents, [&](const Rational&, const std::vector<uint64_t>& powers) {
      const uint64_t total = std::accumulate(powers.begin(), powers.end(), uint64_t{0});
      for (size_t i = 0; i < count; ++i) {
        if (powers[i] > 0)
          weights[i] = {std::max(weights[i][0], powers[i]), std::max(weights[i][1], total), weights[i][2] + 1};
      }
    });
  }
  std::vector<uint32_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && is_universal[end] == is_universal[first]) ++end;
    std::stable_sort(order.begin() + first, order.begin() + end,
                     [&](uint32_t a, uint32_t b) { return weights[a] > weights[b]; });
  }
  std::vector<Polynomial> images(count);
  for (uint32_t place = 0; place < count; ++place) images[order[place]] = Polynomial::variable(place);
  for (Part& part : parts) part.polynomial = part.polynomial.compose(images);
  return order;
}

}  // namespace herbrand::nonlinear
