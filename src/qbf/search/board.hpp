// The clauses of both players, the assignment, and propagation.
//
// A clause belongs to the player of its innermost literal. It is unit if one own literal is open, none is true, and
// the opponent's open literals are all further in: the opponent would falsify them. With no own literal open it is
// a conflict. Two literals are watched that rule out both: two own ones, or one and an outer one of the opponent.
//
//   exists x forall u exists y:  (x u y) implies x once y is false, and y once x and u are
#pragma once

#include <cstdint>
#include <vector>

#include "qbf/search/refutation.hpp"
#include "sat/clause_store.hpp"
#include "util/budget.hpp"
#include "util/hash.hpp"
#include "util/truth.hpp"

namespace herbrand::qbf::search {

using sat::ClauseRef;
inline constexpr ClauseRef kNoReason = UINT32_MAX;

class Board {
 public:
  struct Conflict {
    ClauseRef clause = kNoReason;
    Player player = kExists;
    explicit operator bool() const { return clause != kNoReason; }
  };

  // The refutation is null if no certificate is wanted.
  Board(const DualEncoding& encoding, Refutation* refutation, Budget& budget);

  // Before the search.
  void add_axiom(Player player, Clause clause);
  // The first two literals are open and fit to be watched, unless the first is implied now.
  ClauseRef add_learned(Lits clause, uint32_t glue, StepId step);

  Conflict propagate();
  void decide(Lit lit);
  void imply(Lit lit, ClauseRef reason);
  // Calls `undone` with each literal that it takes back.
  template <class Undone>
  void backtrack(uint32_t depth, Undone&& undone) {
    if (depth >= this->depth()) return;
    budget_.charge((trail_.size() - starts_[depth]) / 2);
    for (; trail_.size() > starts_[depth]; trail_.pop_back()) {
      const Lit lit = trail_.back();
      values_[lit.code] = values_[(~lit).code] = Truth::Unknown;
      undone(lit);
    }
    starts_.resize(depth);
    propagated_ = trail_.size();
  }
  // With no decision made: drops the satisfied clauses, and most of the learned ones that were not used lately.
  void forget_clauses();

  [[nodiscard]] Truth value(Lit lit) const { return values_[lit.code]; }
  [[nodiscard]] uint32_t level(Lit lit) const { return variables_[lit.var()].level; }
  [[nodiscard]] Player owner(Lit lit) const { return level(lit) & 1; }
  // The number of decisions: now, and when the literal was assigned.
  [[nodiscard]] uint32_t depth() const { return starts_.size(); }
  [[nodiscard]] uint32_t depth(Lit lit) const { return variables_[lit.var()].depth; }
  [[nodiscard]] uint32_t position(Lit lit) const { return variables_[lit.var()].position; }
  [[nodiscard]] ClauseRef reason(Lit lit) const { return variables_[lit.var()].reason; }
  // Whether the reason of an assigned literal is a unit clause. Others at depth 0 rest on the opponent's clauses.
  [[nodiscard]] bool is_unit(Lit lit) { return depth(lit) == 0 && literals(reason(lit)).size() == 1; }
  [[nodiscard]] const std::vector<Lit>& trail() const { return trail_; }
  Lits literals(ClauseRef clause) { return store_.literals(clause); }
  void mark_used(ClauseRef clause) { store_.mark_used(clause); }
  [[nodiscard]] StepId step(ClauseRef clause) const { return steps_.at(clause); }

 private:
  struct Variable {
    uint32_t level;
    uint32_t depth;
    uint32_t position;
    ClauseRef reason;
  };
  struct Watch {
    Lit blocker;
    uint32_t clause : 30;
    uint32_t player : 1;
    uint32_t is_binary : 1;
  };
  enum class Visit : uint8_t { Keep, Drop, Conflict };

  ClauseRef store(Lits clause, sat::ClauseStore::Role role, uint32_t glue, StepId step);
  void watch(ClauseRef clause);
  void assign(Lit lit, ClauseRef reason);
  ClauseRef as_unit(Lit lit, ClauseRef reason);
  Visit visit(Watch& watch, Lit falsified);
  Visit rewatch(const Watch& watch, std::span<Lit> lits);

  Refutation* refutation_;
  Budget& budget_;
  sat::ClauseStore store_;
  HashMap<uint64_t, StepId> steps_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<Truth> values_;
  std::vector<Variable> variables_;
  std::vector<Lit> trail_;
  std::vector<uint32_t> starts_;
  size_t propagated_ = 0;
  uint64_t scanned_ = 0;
  Conflict conflict_of_axioms_;
};

}  // namespace herbrand::qbf::search
