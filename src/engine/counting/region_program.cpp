#include "engine/counting/region_program.hpp"

#include <algorithm>

#include "util/random.hpp"

namespace herbrand::counting {
namespace {

using Column = std::vector<Rational>;

// The positive multiple that consists of coprime integers.
std::vector<Rational> made_integral(std::vector<Rational> numbers) {
  Rational denominators = 1;
  Rational numerators = 0;
  for (const Rational& number : numbers) {
    denominators = lcm(denominators, number.denominator());
    numerators = gcd(numerators, number.numerator());
  }
  if (numerators.is_zero()) return numbers;
  const Rational factor = denominators / numerators;
  for (Rational& number : numbers) number *= factor;
  return numbers;
}

// Each inequality has a slack, or at first an excess if zero violates it; the pivots lower the sum of the excesses.
// Most bounds are zero, so ties are the rule. They are broken as if each bound were moved by a small random amount, and
// then lexicographically, which keeps the pivots from cycling. The latter alone stalls for exponentially many steps.
class RegionSimplex {
 public:
  RegionSimplex(Budget& budget, const RegionProgram& program)
      : budget_(budget),
        program_(program),
        size_(program.inequalities.size()),
        regions_(program.known_regions.begin(), program.known_regions.end()) {
    Random random(0);
    budget.charge(size_ * size_ / 4 + 10 * regions_.size());
    for (const Inequality& inequality : program.inequalities) {
      const bool is_violated = inequality.bound.sign() < 0;
      std::vector<Rational>& row = rows_.emplace_back(kInverse + size_);
      row[0] = inequality.bound.abs();
      row[1] = static_cast<int64_t>(1 + random.below(1000));
      row[kInverse + basis_.size()] = is_violated ? -1 : 1;
      basis_.push_back(is_violated ? kExcess : kNoRegion);
    }
  }

  std::optional<RegionSolution> run(std::span<RegionFinder> finders, const HashSet<SetIndices>& excluded) {
    while (!budget_.slice_over()) {
      if (!has_excess()) return solution();
      const std::vector<Rational> duals = dual_values();
      size_t region = kNoRegion;
      Column column = slack_or_variable(duals);
      if (column.empty()) {
        const std::vector<Rational> weights = sums(duals, &Inequality::sets, program_.set_count);
        region = heavy_region(weights, finders, excluded);
        if (budget_.slice_over()) break;
        if (region == kNoRegion) return RegionSolution{{}, made_integral(weights)};
        column = column_of(regions_[region]);
      }
      const Column direction = in_basis(column);
      const size_t row = leaving_row(direction);
      pivot(row, direction);
      basis_[row] = region;
    }
    return std::nullopt;
  }

 private:
  static constexpr size_t kNoRegion = SIZE_MAX;
  static constexpr size_t kExcess = SIZE_MAX - 1;
  static constexpr size_t kInverse = 2;

  [[nodiscard]] bool has_excess() const {
    for (size_t i = 0; i < size_; ++i) {
      if (basis_[i] == kExcess && !rows_[i][0].is_zero()) return true;
    }
    return false;
  }

  std::vector<Rational> dual_values() {
    std::vector<Rational> duals(size_);
    for (size_t i = 0; i < size_; ++i) {
      for (size_t j = 0; j < size_ && basis_[i] == kExcess; ++j) add_product(duals[j], rows_[i][kInverse + j], 1);
    }
    return made_integral(std::move(duals));
  }

  // By set or by variable: its coefficients, weighted with the duals.
  std::vector<Rational> sums(const std::vector<Rational>& duals, Inequality::Summands Inequality::*part, size_t count) {
    std::vector<Rational> result(count);
    for (size_t i = 0; i < size_; ++i) {
      const Inequality::Summands& summands = program_.inequalities[i].*part;
      budget_.charge(4 + summands.size());
      for (const auto& [index, coefficient] : summands) result[index].add_mul(duals[i], coefficient);
    }
    return result;
  }

  // Empty if none would lower the excess.
  Column slack_or_variable(const std::vector<Rational>& duals) {
    Column column(size_);
    if (const auto largest = std::ranges::max_element(duals); largest->sign() > 0) {
      column[largest - duals.begin()] = 1;
      return column;
    }
    const std::vector<Rational> gains = sums(duals, &Inequality::variables, program_.variable_count);
    const auto moving = std::ranges::find_if_not(gains, &Rational::is_zero);
    if (moving == gains.end()) return {};
    for (size_t i = 0; i < size_; ++i) {
      for (const auto& [variable, coefficient] : program_.inequalities[i].variables) {
        if (variable == moving - gains.begin()) column[i].add_mul(coefficient, moving->sign());
      }
    }
    return column;
  }

  size_t heavy_region(const std::vector<Rational>& weights, std::span<RegionFinder> finders,
                      const HashSet<SetIndices>& excluded) {
    size_t best = kNoRegion;
    Rational best_weight;
    const auto take_if_heavier = [&](const Region& region, size_t index) {
      budget_.charge(1 + region.sets.size() / 2);
      Rational weight;
      for (const uint32_t set : region.sets) weight += weights[set];
      if (weight <= best_weight) return false;
      best = index;
      best_weight = weight;
      return true;
    };
    for (size_t i = 0; i < regions_.size(); ++i) take_if_heavier(regions_[i], i);
    for (RegionFinder& finder : finders) {
      std::optional<Region> found = finder.find(weights, excluded);
      if (found && take_if_heavier(*found, regions_.size())) regions_.push_back(std::move(*found));
    }
    return best;
  }

  [[nodiscard]] Column column_of(const Region& region) const {
    Column column(size_);
    for (size_t i = 0; i < size_; ++i) {
      for (const auto& [set, coefficient] : program_.inequalities[i].sets) {
        if (std::ranges::binary_search(region.sets, set)) column[i] += coefficient;
      }
    }
    return column;
  }

  void add_product(Rational& sum, const Rational& a, const Rational& b) {
    if (a.is_zero() || b.is_zero()) return;
    sum.add_mul(a, b);
    budget_.charge(sum.is_big() ? 30 : 4);
  }

  Column in_basis(const Column& column) {
    Column direction(size_);
    for (size_t i = 0; i < size_; ++i) {
      budget_.charge(1 + size_ / 8);
      for (size_t j = 0; j < size_; ++j) add_product(direction[i], rows_[i][kInverse + j], column[j]);
    }
    return direction;
  }

  size_t leaving_row(const Column& direction) {
    size_t best = std::ranges::find(direction, 1, &Rational::sign) - direction.begin();
    for (size_t i = best + 1; i < size_; ++i) {
      for (size_t j = 0; j < kInverse + size_ && direction[i].sign() > 0; ++j) {
        budget_.charge(4);
        const auto order = rows_[i][j] * direction[best] <=> rows_[best][j] * direction[i];
        if (order == std::strong_ordering::less) best = i;
        if (order != std::strong_ordering::equal) break;
      }
    }
    return best;
  }

  void pivot(size_t row, const Column& direction) {
    for (Rational& entry : rows_[row]) entry /= direction[row];
    for (size_t i = 0; i < size_; ++i) {
      if (i == row || direction[i].is_zero()) continue;
      const Rational factor = -direction[i];
      budget_.charge(1 + size_ / 8);
      for (size_t j = 0; j < kInverse + size_; ++j) add_product(rows_[i][j], factor, rows_[row][j]);
    }
  }

  RegionSolution solution() {
    RegionSolution result;
    for (size_t i = 0; i < size_; ++i) {
      const bool is_new = basis_[i] < regions_.size() && basis_[i] >= program_.known_regions.size();
      if (is_new && !rows_[i][0].is_zero()) result.new_regions.push_back(regions_[basis_[i]]);
    }
    return result;
  }

  Budget& budget_;
  const RegionProgram& program_;
  size_t size_;
  std::vector<Region> regions_;
  std::vector<size_t> basis_;  // by row: its region, or kExcess, or kNoRegion
  // The value of the basic variable, its random part, and from kInverse on the inverse of the basis.
  std::vector<std::vector<Rational>> rows_;
};

}  // namespace

std::optional<RegionSolution> solve(Budget& budget, const RegionProgram& program, std::span<RegionFinder> finders,
                                    const HashSet<SetIndices>& excluded) {
  return RegionSimplex(budget, program).run(finders, excluded);
}

}  // namespace herbrand::counting
