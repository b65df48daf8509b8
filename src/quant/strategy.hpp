// A way of finding instances. It proposes substitutions to the gate and does nothing else.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "quant/gate.hpp"

namespace herbrand::quant {

struct Context {
  TermStore& terms;
  Rewriter& rewriter;
  Budget& budget;
  const Options& options;
  ground::Solver& ground;
  EGraph& egraph;
  Trail& trail;
  Gate& gate;
  const std::vector<Quantifier*>& asserted;  // on this branch, oldest first
  Origin origin;
};

// Why a strategy is run in a round.
enum class Turn : uint8_t {
  Regular,     // no strategy before it has found anything
  Fairness,    // one has, but this one must not starve
  LastResort,  // none at all has: it should give up its shortcuts
};

class Strategy {
 public:
  virtual ~Strategy() = default;

  // The quantifier holds from here on this branch.
  virtual void quantifier_asserted(Quantifier& /*quantifier*/) {}
  virtual void before_merge(Node /*root*/, Node /*absorbed*/) {}
  // Before each decision.
  virtual void propagate() {}
  // On a branch that satisfies all ground formulas. It may return early once the budget's slice is over.
  virtual void run_round(Turn turn) = 0;
  // After its turn: whether it has found a model of the branch and all its quantifiers, which ends the search.
  [[nodiscard]] virtual bool has_model() const { return false; }
  // After the search has ended. Returns false, leaving the model alone, if it has no candidate.
  virtual bool write_model(Model& /*model*/) { return false; }
};

struct StrategyRow {
  std::string_view name;
  std::unique_ptr<Strategy> (*make)(const Context&);
  ground::Stage stage;  // the least that it needs
};

std::span<const StrategyRow> strategy_rows();

}  // namespace herbrand::quant
