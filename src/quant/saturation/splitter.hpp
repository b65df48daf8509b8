// Splits clauses into components that share no variable, and lets a SAT solver choose among them (AVATAR).
//
// Each component has a Boolean name, and is assumed under the condition of that name. Conclusions inherit conditions,
// and an empty clause forbids its own. A component is assumed only when a split clause needs it and the solver's model
// has it true, and it is dropped when a model has it false. So the assumed components are always true in the model.
//
//   p(X) or q(Y)    gives the SAT clause    [p(X)] or [q(X)],    and perhaps the clause p(X) under [p(X)]
#pragma once

#include <vector>

#include "quant/saturation/clause.hpp"
#include "sat/solver.hpp"
#include "util/index_table.hpp"

namespace herbrand::saturation {

class Splitter final : private sat::Hook {
 public:
  struct Part {
    Lit name;
    std::vector<Cell> cells;  // with the variables that they have in the clause
  };

  Splitter(ClauseStore& clauses, Budget& budget);

  // One of the conditions that is not assumed, or none.
  [[nodiscard]] Lit unmet(Lits conditions) const;
  // The clause is among the woken ones once the component is next assumed, or dropped.
  void wake_on_change(Lit component, ClauseId id) { branch(component).watchers.push_back(id); }
  // Clauses whose standing may have to change. The caller empties it.
  std::vector<ClauseId>& woken() { return woken_; }

  // Returns false if the clause does not split. Otherwise a component will stand for it, and it is woken when that one
  // is dropped.
  bool split(ClauseId id);
  void add_contradiction(ClauseId empty_clause);

  // Until it has one again, the assumed components may be inconsistent, and `split` must not be called.
  [[nodiscard]] bool needs_model() const { return needs_model_; }
  sat::Result find_model();
  // The clauses that the SAT solver has been told of.
  [[nodiscard]] ClauseIds premises() const { return premises_; }
  // The components of one of these.
  std::vector<Part> parts_of(ClauseId id);
  // The component that a positive literal names.
  [[nodiscard]] Cells component(BoolVar var) const { return branches_[Lit(var, false).code].cells; }

 private:
  struct Branch {
    ClauseId clause;  // once it has been assumed
    Cells cells{};
    bool is_assumed = false;
    std::vector<ClauseId> watchers{};
  };

  void propagate() override {}
  void explain(Lit, std::vector<Lit>&) override {}
  Lit choose(BoolVar var) override;
  bool accept() override { return true; }
  void level_opened() override {}
  void backtracked(uint32_t) override { may_have_changed_ = true; }

  Branch& branch(Lit component) { return branches_[component.code]; }
  size_t group_literals(Cells clause);
  void gather_component(uint32_t first);
  Lit name(Cells component, bool may_be_new);
  void tell_solver(ClauseId id, Lits components);
  void assume_component();
  void wake(Lit component);

  ClauseStore& clauses_;
  Budget& budget_;
  sat::Solver solver_;
  std::vector<Branch> branches_;  // by the code of a literal
  IndexTable names_;
  Arena<Cell> component_cells_;
  std::vector<Lit> assumed_;
  std::vector<ClauseId> premises_;
  HashSet<ClauseId> told_;
  std::vector<ClauseId> woken_;
  bool needs_model_ = false;
  bool may_have_changed_ = false;  // since the last model

  // The split clause that waits for a model.
  ClauseId waiting_;
  std::vector<Lit> components_;

  std::vector<Flat> literals_;
  std::vector<uint32_t> groups_;  // of each literal, the first literal of its component
  Buffer component_;
  Renaming<kMostVariables> renaming_;
};

}  // namespace herbrand::saturation
