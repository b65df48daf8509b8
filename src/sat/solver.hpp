// Conflict-driven clause learning with a hook for theories.
//
// Clauses may arrive at any moment of the search, and never force it back: one that should have propagated at a lower
// level propagates now, and again after each backjump until it reaches that level. Jumping back at once would be
// simpler, but would throw away a branch's instances for every unit among them.
// Assumptions come in groups, each of which is one decision level. What a group implies lasts until it is retracted.
//
//   solver.add_clause({a, b});  solver.add_clause({~a});
//   solver.assume({~b});  solver.search();  // Unsat, and failed_assumptions() is {~b}
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "sat/clause_store.hpp"
#include "sat/literal.hpp"
#include "sat/trace.hpp"
#include "sat/variable_order.hpp"
#include "util/budget.hpp"
#include "util/statistics.hpp"
#include "util/truth.hpp"

namespace herbrand::sat {

enum class Result : uint8_t { Sat, Unsat, Paused };

class Hook {
 public:
  virtual ~Hook() = default;
  // Catches up with the assignments. It may return early once it has assigned something, and is then called again.
  virtual void propagate() = 0;
  // Appends the true literals that made the hook imply `lit`.
  virtual void explain(Lit lit, std::vector<Lit>& out) = 0;
  // The decision to make on account of this unassigned variable, or none if it does not matter now. In that case the
  // hook calls `want` once it does.
  virtual Lit choose(BoolVar var) = 0;
  // Nothing is left to decide. Returns whether to stop here; if not, it has given the search more to do.
  virtual bool accept() = 0;
  virtual void clause_used(uint32_t /*tag*/) {}
  virtual void level_opened() = 0;
  virtual void backtracked(uint32_t level) = 0;
};

class Solver {
 public:
  Solver(Budget& budget, Hook& hook, uint32_t restart_unit);

  // Of variables that no conflict has touched, that of the highest priority is decided first, and then the oldest.
  BoolVar add_variable(uint32_t priority = 0);
  // A `tag` other than 0 is told to the hook when the clause first takes part in a conflict.
  void add_clause(Lits literals, uint32_t tag = 0);
  void add_clause(std::initializer_list<Lit> literals) { add_clause(Lits(literals)); }

  // Goes back to level 0, and sets the assumptions of the searches that follow.
  void assume(Lits assumptions);
  // Adds a group of assumptions to those that there are.
  void assume_further(Lits group);
  // Takes back all decisions, and all groups but the first `count`.
  void retract_to(uint32_t count);
  // The number of groups.
  [[nodiscard]] uint32_t base_level() const { return group_ends_.size() - 1; }
  // Those of the groups that the search has reached.
  [[nodiscard]] Lits assumptions_made() const {
    return Lits(assumptions_).first(group_ends_[std::min(level(), base_level())]);
  }
  // Goes on from wherever it stopped.
  Result search();
  // After Unsat: assumptions that cannot hold together.
  [[nodiscard]] Lits failed_assumptions() const { return failed_; }
  // Has the search go back to its assumptions at the next step.
  void request_restart() { next_restart_ = 0; }

  // Before the first clause. Explanations must then be whole, with their literals of level 0.
  void keep_trace();
  [[nodiscard]] bool is_tracing() const { return tracing_ != nullptr; }
  [[nodiscard]] const Trace& trace() const { return tracing_->trace; }
  // After Unsat: the clause of the negated failed assumptions.
  [[nodiscard]] TraceId refutation() const { return tracing_->refutation; }
  // The clause that implied an assigned variable; none for a decision.
  TraceId traced_reason(BoolVar var);

  // For the hook.
  void imply(Lit unassigned) { assign(unassigned, kHookReason); }
  void raise_conflict(Lits true_literals);
  void want(BoolVar var) { order_.insert(var); }
  void set_phase(Lit lit) { phases_[lit.var()] = truth_of(!lit.negative()); }

  [[nodiscard]] Truth value(Lit lit) const { return values_[lit.code]; }
  // The value that it last had.
  [[nodiscard]] Truth phase(Lit lit) const { return lit.negative() ? !phases_[lit.var()] : phases_[lit.var()]; }
  [[nodiscard]] bool in_conflict() const { return in_conflict_; }
  [[nodiscard]] uint32_t level() const { return level_starts_.size(); }
  [[nodiscard]] uint32_t level(BoolVar var) const { return origins_[var].level; }
  [[nodiscard]] const std::vector<Lit>& assignments() const { return assignments_; }
  // The place of an assigned variable among the assignments.
  [[nodiscard]] uint32_t position(BoolVar var) const { return origins_[var].position; }
  [[nodiscard]] bool has_unpropagated() const { return propagated_ < assignments_.size(); }
  [[nodiscard]] uint64_t conflict_count() const { return conflicts_; }
  void report(Statistics& statistics) const;

 private:
  static constexpr ClauseRef kDecision = UINT32_MAX;
  static constexpr ClauseRef kHookReason = UINT32_MAX - 1;

  struct Origin {
    ClauseRef reason;
    uint32_t level;
    uint32_t position;
  };
  struct Watch {
    Lit blocker;
    uint32_t clause : 31;
    uint32_t binary : 1;
  };
  // A clause that was last looked at on a higher level than that of its false watch.
  struct LateClause {
    ClauseRef clause;
    uint32_t level;
  };
  struct Tracing {
    Trace trace;
    std::vector<TraceId> by_clause;
    std::vector<TraceId> units;  // by variable, where level 0 has kept no reason
    TraceId conflict;
    Lit false_assumption;
    TraceId refutation;

    std::vector<uint64_t> stamps;
    uint64_t stamp = 0;
    std::vector<std::pair<TraceId, uint32_t>> path;
    std::vector<TraceId> antecedents;
    std::vector<Lit> used_units;
  };
  enum class Mark : uint8_t { None, InClause, Removable, Needed };

  void assign(Lit lit, ClauseRef reason) {
    values_[lit.code] = Truth::True;
    values_[(~lit).code] = Truth::False;
    origins_[lit.var()] = {reason, level(), static_cast<uint32_t>(assignments_.size())};
    assignments_.push_back(lit);
  }
  void attach(ClauseRef clause);
  void settle(ClauseRef clause);
  void settle_late_clauses();
  void note_use(ClauseRef clause) {
    if (clauses_.mark_used(clause)) hook_.clause_used(clauses_.tag(clause));
  }
  void fail_on(ClauseRef clause);
  void propagate_clauses();
  void propagate();
  void open_level();
  void backtrack(uint32_t target);
  void make_assumptions();
  bool decide();
  void restart();

  // Conflict analysis, in analysis.cpp.
  bool resolve_conflict();
  Lits reason_of(BoolVar var);
  void derive_first_uip(uint32_t conflict_level);
  void minimize_learned();
  bool is_implied_by_learned(BoolVar start, uint64_t levels);
  uint32_t count_levels();
  void collect_failed_assumptions();
  void set_mark(BoolVar var, Mark mark);
  void clear_marks();

  // Forgetting, in reduction.cpp.
  void forget_learned_clauses();
  void compact();

  // The trace, in tracing.cpp.
  TraceId& trace_id(ClauseRef clause);
  void trace_unit(BoolVar var, TraceId reason);
  TraceId trace_derivation(Lits clause);
  void trace_refutation();

  Budget& budget_;
  Hook& hook_;
  ClauseStore clauses_;
  std::unique_ptr<Tracing> tracing_;
  std::vector<std::vector<Watch>> watches_;  // by the literal whose falsity wakes them
  std::vector<Truth> values_;
  std::vector<Truth> phases_;
  std::vector<Origin> origins_;
  VariableOrder order_;
  std::vector<Lit> assignments_;
  std::vector<uint32_t> level_starts_;
  uint32_t propagated_ = 0;
  std::vector<LateClause> late_;
  std::vector<ClauseRef> to_settle_;
  std::vector<Lit> assumptions_;
  std::vector<uint32_t> group_ends_{0};  // by level, in `assumptions_`
  std::vector<Lit> failed_;

  bool in_conflict_ = false;
  std::vector<Lit> conflict_;  // all false
  std::vector<Lit> learned_;
  std::vector<Lit> scratch_;
  std::vector<Lit> explanation_;
  std::vector<Mark> marks_;
  std::vector<BoolVar> marked_;
  std::vector<std::pair<BoolVar, uint32_t>> implication_stack_;
  std::vector<uint64_t> level_stamps_;

  uint32_t restart_unit_;
  uint64_t next_restart_;
  uint64_t next_reduction_ = 2000;
  uint64_t reason_words_ = 0;
  uint64_t conflicts_ = 0;
  uint64_t decisions_ = 0;
  uint64_t propagations_ = 0;
  uint64_t restarts_ = 0;
  uint64_t reductions_ = 0;
};

}  // namespace herbrand::sat
