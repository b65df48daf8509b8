// A ground solver that looks for a model of given sizes. The sizes may grow, and all that it has learnt then stays.
//
// Whenever the search has satisfied the ground formulas, classes without an element are confined to the universe; when
// none is left, the branch is a finite structure, and each quantifier is instantiated where that falsifies it.
//
//   solver.grow({1, 2});  solver.search();  // Unsat, blaming dimension 1
//   solver.grow({1, 3});  solver.search();  // Consistent
#pragma once

#include <memory>
#include <vector>

#include "quant/finite/falsifier.hpp"
#include "quant/profile.hpp"
#include "quant/rounds.hpp"

namespace herbrand::quant {

class BoundedSolver {
 public:
  BoundedSolver(Environment environment, const Options& options, const SortInference& sorts, const Symmetry& symmetry);

  // The formula is the `position`-th. If it is tracked, a refutation tells whether it was needed.
  void add(Term formula, uint32_t position, bool tracked);
  void grow(const Sizes& sizes);
  [[nodiscard]] const Sizes& sizes() const { return universes_.sizes(); }
  // Unless it is Unsat or Paused, there is a candidate model.
  ground::Outcome search();

  // After Unsat: the dimensions whose limits were needed, and the positions of the tracked formulas that were.
  [[nodiscard]] std::vector<uint32_t> blamed_dimensions() const;
  [[nodiscard]] std::vector<uint32_t> blamed_formulas() const;
  void build_model(Model& model) { universes_.build_model(model); }
  quant::Profile profile();
  void report(Statistics& statistics) const;

 private:
  void begin_scan();
  bool scan();

  ground::Solver ground_;
  Rounds rounds_;
  Universes universes_;
  Structure structure_;
  Values fixed_values_;
  Falsifier::Shared shared_;
  std::vector<Lit> guards_;
  HashMap<uint64_t, uint32_t> position_by_guard_;
  std::vector<std::unique_ptr<Falsifier>> falsifiers_;  // by quantifier

  // The scan of the present candidate.
  std::vector<Quantifier*> unscanned_;  // the next is the last
  Falsifier* scanning_ = nullptr;
  bool is_scanning_ = false;
  uint64_t added_ = 0;
  uint64_t candidates_ = 0;
};

}  // namespace herbrand::quant
