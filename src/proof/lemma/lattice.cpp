#include "proof/lemma/lattice.hpp"

#include <algorithm>
#include <tuple>

#include "util/random.hpp"

namespace herbrand::proof::lemma {
namespace {

using Var = Simplex::Var;
using Dense = std::vector<Rational>;

// A direction with larger coefficients hardly ever closes a branch, unless the problem has such numbers itself.
constexpr int64_t kLargestGrowth = 1 << 12;

class HermiteForm {
 public:
  HermiteForm(Context& context, const Simplex& simplex, const std::vector<Var>& bounded);
  Simplex::Form first_fractional();

 private:
  bool eliminate_real(size_t row);
  size_t isolate(size_t row);
  void reduce(size_t row, size_t column, size_t pivot);

  Context& context_;
  const Simplex& simplex_;
  std::vector<Var> unknowns_;  // by column
  std::vector<Dense> rows_;
  std::vector<Dense> meanings_;  // of each column, in terms of the unknowns
  std::vector<bool> is_fixed_;
  Rational largest_ = 1;
};

HermiteForm::HermiteForm(Context& context, const Simplex& simplex, const std::vector<Var>& bounded)
    : context_(context), simplex_(simplex) {
  for (const Var var : bounded) {
    for (const Simplex::Entry& entry : simplex.definition(var)) unknowns_.push_back(entry.var);
  }
  std::sort(unknowns_.begin(), unknowns_.end());
  unknowns_.erase(std::unique(unknowns_.begin(), unknowns_.end()), unknowns_.end());
  const size_t width = unknowns_.size();
  context.spend((bounded.size() + width) * (4 + width / 4));
  for (const Var var : bounded) {
    Dense& row = rows_.emplace_back(width);
    for (const auto& [unknown, coefficient] : simplex.definition(var)) {
      row[std::ranges::lower_bound(unknowns_, unknown) - unknowns_.begin()] = coefficient;
      largest_ = std::max(largest_, coefficient.abs());
    }
  }
  meanings_.assign(width, Dense(width));
  for (size_t column = 0; column < width; ++column) meanings_[column][column] = 1;
  is_fixed_.resize(width);
}

// A row with a real unknown fixes that, and no integer.
bool HermiteForm::eliminate_real(size_t row) {
  const Dense& source = rows_[row];
  for (size_t column = 0; column < source.size(); ++column) {
    if (source[column].is_zero() || simplex_.is_integer(unknowns_[column])) continue;
    for (Dense& target : std::span(rows_).subspan(row + 1)) {
      if (target[column].is_zero()) continue;
      const Rational factor = -target[column] / source[column];
      context_.spend(cost_of(factor) * source.size());
      for (size_t i = 0; i < source.size(); ++i) target[i].add_mul(factor, source[i]);
    }
    return true;
  }
  return false;
}

// Leaves in the column the least remainder by the pivot.
void HermiteForm::reduce(size_t row, size_t column, size_t pivot) {
  if (column == pivot || rows_[row][column].is_zero()) return;
  const Rational quotient = (rows_[row][column] / rows_[row][pivot] + Rational(1, 2)).floor();
  if (quotient.is_zero()) return;
  context_.spend(cost_of(quotient) * (8 + (rows_.size() + unknowns_.size()) / 4));
  for (Dense& target : std::span(rows_).subspan(row)) target[column].add_mul(-quotient, target[pivot]);
  for (size_t i = 0; i < unknowns_.size(); ++i) meanings_[pivot][i].add_mul(quotient, meanings_[column][i]);
}

// Euclid's algorithm on the columns that are not fixed. Returns the one that is left, or the width.
size_t HermiteForm::isolate(size_t row) {
  const Dense& entries = rows_[row];
  while (true) {
    size_t pivot = entries.size();
    size_t count = 0;
    for (size_t column = 0; column < entries.size(); ++column) {
      if (is_fixed_[column] || entries[column].is_zero()) continue;
      if (count++ == 0 || entries[column].abs() < entries[pivot].abs()) pivot = column;
    }
    for (size_t column = 0; count > 0 && column < entries.size(); ++column) {
      if (is_fixed_[column] == (count == 1)) reduce(row, column, pivot);
    }
    if (count <= 1) return pivot;
  }
}

Simplex::Form HermiteForm::first_fractional() {
  for (size_t row = 0; row < rows_.size(); ++row) {
    if (eliminate_real(row)) continue;
    const size_t pivot = isolate(row);
    if (pivot == unknowns_.size()) continue;
    is_fixed_[pivot] = true;
    Simplex::Form form;
    for (size_t i = 0; i < unknowns_.size(); ++i) {
      if (!meanings_[pivot][i].is_zero()) form.push_back({unknowns_[i], meanings_[pivot][i]});
    }
    if (simplex_.value(form).is_integer()) continue;
    const Rational limit = largest_ * largest_ * kLargestGrowth;
    const auto is_small = [&](const Simplex::Entry& entry) { return entry.coefficient.abs() <= limit; };
    return std::ranges::all_of(form, is_small) ? form : Simplex::Form();
  }
  return {};
}

// Equations come first. Then, in even rounds, what is bounded on both sides; then what lies on a bound.
std::vector<Var> by_confinement(const Simplex& simplex, uint32_t round, Random& random) {
  std::vector<std::tuple<int, Rational, uint64_t, Var>> keys;
  for (Var var = 0; var < simplex.size(); ++var) {
    const Simplex::Bound& lower = simplex.bound(var, true);
    const Simplex::Bound& upper = simplex.bound(var, false);
    if (!lower && !upper) continue;
    const Rational width = lower && upper ? upper.limit.real - lower.limit.real : Rational(-1);
    const bool is_tight = (lower && lower.limit == simplex.value(var)) || (upper && upper.limit == simplex.value(var));
    const bool is_narrow = width.is_zero() || (width.sign() > 0 && round % 2 == 0);
    keys.emplace_back(is_narrow ? 0 : is_tight ? 1 : 2, is_narrow ? width : Rational(), random.below(1024), var);
  }
  std::sort(keys.begin(), keys.end());
  std::vector<Var> order;
  order.reserve(keys.size());
  for (const auto& key : keys) order.push_back(std::get<3>(key));
  return order;
}

}  // namespace

Simplex::Form fractional_direction(Context& context, const Simplex& simplex, uint32_t round) {
  context.spend(simplex.size());
  std::vector<Var> fractional;
  for (Var var = 0; var < simplex.size(); ++var) {
    if (simplex.is_unknown(var) && simplex.is_integer(var) && !simplex.value(var).is_integer()) {
      fractional.push_back(var);
    }
  }
  if (fractional.empty()) return {};
  Random random(round);
  if (round % 3 != 2) {
    Simplex::Form form = HermiteForm(context, simplex, by_confinement(simplex, round, random)).first_fractional();
    if (!form.empty()) return form;
  }
  return simplex.definition(fractional[random.below(fractional.size())]);
}

}  // namespace herbrand::proof::lemma
