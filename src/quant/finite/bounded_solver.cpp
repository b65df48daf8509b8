#include "quant/finite/bounded_solver.hpp"

#include <algorithm>

#include "quant/profile.hpp"
#include "util/options.hpp"

namespace herbrand::quant {
namespace {

// From one candidate. More would mostly say the same; fewer take more rounds.
constexpr uint32_t kMostInstancesPerQuantifier = 6;

Origin finite_origin() {
  const std::span<const StrategyRow> rows = strategy_rows();
  return std::ranges::find(rows, "finite", &StrategyRow::name) - rows.begin();
}

}  // namespace

BoundedSolver::BoundedSolver(Environment environment, const Options& options, const SortInference& sorts,
                             const Symmetry& symmetry)
    : ground_(environment, options, options.relevancy != "off"),
      rounds_(ground_),
      universes_(ground_, sorts, symmetry),
      structure_(ground_, universes_),
      fixed_values_(environment.terms, environment.budget),
      shared_{ground_, rounds_.gate(), finite_origin(), universes_, structure_, fixed_values_} {}

void BoundedSolver::add(Term formula, uint32_t position, bool tracked) {
  const Lit guard = tracked ? guards_.emplace_back(ground_.fresh_literal()) : kTrueLit;
  if (tracked) position_by_guard_.emplace(guard.var(), position);
  ground_.assert_formula(formula, guard);
}

void BoundedSolver::grow(const Sizes& sizes) {
  universes_.grow(sizes);
  std::vector<Lit> assumptions = guards_;
  assumptions.insert(assumptions.end(), universes_.limits().begin(), universes_.limits().end());
  ground_.assume(assumptions);
}

ground::Outcome BoundedSolver::search() {
  for (;;) {
    if (!is_scanning_) {
      const ground::Outcome outcome = ground_.search();
      if (outcome == ground::Outcome::Unsat || outcome == ground::Outcome::Paused) return outcome;
      if (universes_.confine_classes()) continue;
      begin_scan();
    }
    if (!scan()) return ground::Outcome::Paused;
    is_scanning_ = false;
    if (added_ == 0) return ground::Outcome::Consistent;
  }
}

void BoundedSolver::begin_scan() {
  ++candidates_;
  structure_.reset();
  unscanned_.assign(rounds_.asserted().rbegin(), rounds_.asserted().rend());
  ground_.environment().budget.charge(10 + unscanned_.size());
  is_scanning_ = true;
  added_ = 0;
}

// Returns false if it has paused.
bool BoundedSolver::scan() {
  for (; !unscanned_.empty(); unscanned_.pop_back()) {
    if (scanning_ == nullptr) {
      Quantifier& quantifier = *unscanned_.back();
      if (quantifier.id >= falsifiers_.size()) falsifiers_.resize(quantifier.id + 1);
      std::unique_ptr<Falsifier>& falsifier = falsifiers_[quantifier.id];
      if (!falsifier) falsifier = std::make_unique<Falsifier>(shared_, quantifier);
      scanning_ = falsifier.get();
      scanning_->start(kMostInstancesPerQuantifier);
    }
    if (!scanning_->resume()) return false;
    added_ += scanning_->added();
    scanning_ = nullptr;
  }
  return true;
}

std::vector<uint32_t> BoundedSolver::blamed_dimensions() const {
  std::vector<Lit> failed(ground_.failed_assumptions().begin(), ground_.failed_assumptions().end());
  std::ranges::sort(failed);
  std::vector<uint32_t> dimensions;
  for (uint32_t i = 0; i < universes_.limits().size(); ++i) {
    if (std::ranges::binary_search(failed, universes_.limits()[i])) dimensions.push_back(i);
  }
  return dimensions;
}

std::vector<uint32_t> BoundedSolver::blamed_formulas() const {
  std::vector<uint32_t> positions;
  for (const Lit lit : ground_.failed_assumptions()) {
    const auto found = position_by_guard_.find(lit.var());
    if (found != position_by_guard_.end()) positions.push_back(found->second);
  }
  return positions;
}

quant::Profile BoundedSolver::profile() { return quant::make_profile(rounds_); }

void BoundedSolver::report(Statistics& statistics) const {
  ground_.report(statistics);
  rounds_.report(statistics);
  statistics["finite.candidates"] += candidates_;
}

}  // namespace herbrand::quant
