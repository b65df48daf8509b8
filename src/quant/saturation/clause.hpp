// Every clause that has been kept, with the rule and the premises that gave it. Nothing is ever freed.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "quant/saturation/cell.hpp"
#include "sat/literal.hpp"
#include "util/arena.hpp"
#include "util/handle.hpp"

namespace herbrand::saturation {

using ClauseId = Handle<struct SaturationClauseTag>;
using ClauseIds = std::span<const ClauseId>;

enum class Inference : uint8_t {
  Input,
  Axiom,      // of a theory, or the definition of a new symbol
  GoalName,   // equates a term of the goal with a new constant, which is its last cell
  Component,  // a part of a split clause, under the condition that names it
  Simplification,
  Factoring,
  EqualityFactoring,
  EqualityResolution,
  Resolution,
  Superposition,
};

constexpr uint32_t parent_count(Inference rule) {
  return rule >= Inference::Resolution ? 2 : rule >= Inference::Simplification ? 1 : 0;
}

enum class Standing : uint8_t {
  Passive,
  Active,
  Split,      // one of its components stands for it
  Dormant,    // out of play in the present branch
  Redundant,  // for good
  Orphaned,   // dropped unseen, because a parent had become redundant
};

struct Clause {
  Cells cells;
  ClauseIds premises;  // the parents, and then the clauses that simplified the conclusion
  Lits conditions;     // the components under which it holds, in increasing order
  uint32_t input = 0;  // the position of the input clause, if it is one, simplified
  uint16_t depth = 0;
  Inference rule = Inference::Input;
  Standing standing = Standing::Passive;
  bool is_from_goal = false;
  bool outlives_parents = false;  // it has been taken, or derived in another way too
};

// A clause as the clausifier gives it.
struct InputClause {
  static constexpr uint32_t kNoSource = UINT32_MAX;

  std::vector<Cell> cells;
  Inference rule;
  uint32_t fact;
  bool is_from_goal;
  uint32_t source = kNoSource;  // in the glossary; it has none if it is valid by what its symbols mean
};

class ClauseStore {
 public:
  // Copies what the spans point at.
  ClauseId add(Clause clause) {
    clause.cells = cells_.copy(clause.cells);
    clause.premises = premises_.copy(clause.premises);
    clause.conditions = conditions_.copy(clause.conditions);
    clauses_.push_back(clause);
    return ClauseId(clauses_.size() - 1);
  }
  // References stay valid.
  Clause& operator[](ClauseId id) { return clauses_[id.id]; }
  const Clause& operator[](ClauseId id) const { return clauses_[id.id]; }
  [[nodiscard]] size_t size() const { return clauses_.size(); }

 private:
  std::deque<Clause> clauses_;
  Arena<Cell> cells_;
  Arena<ClauseId> premises_;
  Arena<Lit> conditions_;
};

}  // namespace herbrand::saturation
