#include "engine/counting/region_program.hpp"

#include <algorithm>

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

// Each inequality has a slack, and may be violated by one common excess, which the pivots bring down to zero. The
// lexicographic ratio test keeps them from cycling, whichever column enters.
class RegionSimplex {
 public:
  RegionSimplex(Budget& budget, const RegionProgram& program)
      : budget_(budget),
        program_(program),
        size_(program.inequalities.size()),
        regions_(program.known_regions.begin(), program.known_regions.end()),
        basis_(size_, kNoRegion) {
    budget.charge(size_ * size_ / 4 + 10 * regions_.size());
    for (const Inequality& inequality : program.inequalities) {
      std::vector<Rational>& row = rows_.emplace_back(size_ + 1);
      row[0] = inequality.bound;
      row[rows_.size()] = 1;
      if (row[0] <= rows_[excess_][0]) excess_ = rows_.size() - 1;
    }
  }

  std::optional<RegionSolution> run(std::span<RegionFinder> finders, const HashSet<SetIndices>& excluded) {
    if (size_ == 0 || rows_[excess_][0].sign() >= 0) return RegionSolution();
    pivot(excess_, Column(size_, -1));
    while (!budget_.slice_over()) {
      const std::vector<Rational> duals = made_integral({rows_[excess_].begin() + 1, rows_[excess_].end()});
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
      if (row == excess_) return solution();
    }
    return std::nullopt;
  }

 private:
  static constexpr size_t kNoRegion = SIZE_MAX;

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
    for (size_t i = 0; i < regions_.size(); ++i) {
      budget_.charge(1 + regions_[i].sets.size() / 2);
      Rational weight;
      for (const uint32_t set : regions_[i].sets) weight += weights[set];
      if (weight <= best_weight) continue;
      best = i;
      best_weight = weight;
    }
    if (best != kNoRegion) return best;
    for (RegionFinder& finder : finders) {
      if (std::optional<Region> found = finder.find(weights, excluded)) {
        regions_.push_back(std::move(*found));
        return regions_.size() - 1;
      }
    }
    return kNoRegion;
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
      for (size_t j = 0; j < size_; ++j) add_product(direction[i], rows_[i][j + 1], column[j]);
    }
    return direction;
  }

  size_t leaving_row(const Column& direction) {
    size_t best = excess_;
    for (size_t i = 0; i < size_; ++i) {
      if (i == best || direction[i].sign() <= 0) continue;
      // In a tie the excess leaves, which ends the search.
      const size_t compared = best == excess_ ? 1 : size_ + 1;
      for (size_t j = 0; j < compared; ++j) {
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
      for (size_t j = 0; j <= size_; ++j) add_product(rows_[i][j], factor, rows_[row][j]);
    }
  }

  RegionSolution solution() {
    RegionSolution result;
    for (size_t i = 0; i < size_; ++i) {
      const bool is_new = basis_[i] != kNoRegion && basis_[i] >= program_.known_regions.size();
      if (is_new && !rows_[i][0].is_zero()) result.new_regions.push_back(regions_[basis_[i]]);
    }
    return result;
  }

  Budget& budget_;
  const RegionProgram& program_;
  size_t size_;
  std::vector<Region> regions_;
  std::vector<size_t> basis_;                // by row: its region, if it has one
  std::vector<std::vector<Rational>> rows_;  // the value of the basic variable, and then the inverse of the basis
  size_t excess_ = 0;                        // its row
};

}  // namespace

std::optional<RegionSolution> solve(Budget& budget, const RegionProgram& program, std::span<RegionFinder> finders,
                                    const HashSet<SetIndices>& excluded) {
  return RegionSimplex(budget, program).run(finders, excluded);
}

}  // namespace herbrand::counting
