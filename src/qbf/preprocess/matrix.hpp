// The clauses under simplification, with their occurrence lists.
//
// A clause never changes: a stronger one is added and it is removed. Every clause is universally reduced on entry,
// and `propagate` takes out units and pure literals. The prefix stays as it is until `extract`.
#pragma once

#include <cstdint>
#include <vector>

#include "qbf/formula.hpp"
#include "qbf/preprocess/history.hpp"
#include "util/budget.hpp"

namespace herbrand::qbf::simplify {

using ClauseId = uint32_t;

class Matrix {
 public:
  // The formula is normal.
  Matrix(const Formula& formula, History& history, Budget& budget);
  // Normal, over the variables that still occur, and without gates.
  [[nodiscard]] Formula extract() const;

  // The clause must follow from the others, or be justified in the history. It need not be normal.
  void add(Clause clause);
  void remove(ClauseId id);
  // Replaces the clause by itself without the literal.
  void strengthen(ClauseId id, Lit dropped);
  // Returns false if the formula has turned out false.
  bool propagate();

  [[nodiscard]] bool is_false() const { return is_false_; }
  // Ids count up from 0.
  [[nodiscard]] ClauseId end() const { return clauses_.size(); }
  [[nodiscard]] bool is_live(ClauseId id) const { return signatures_[id] != 0; }
  // Sorted. It stays valid when the clause is removed, and when others are added.
  [[nodiscard]] Lits clause(ClauseId id) const { return clauses_[id]; }
  // A bit for each variable, modulo 64.
  [[nodiscard]] uint64_t signature(ClauseId id) const { return signatures_[id]; }
  // The live clauses with the literal. Copy it before changing them.
  const std::vector<ClauseId>& occurrences(Lit lit);
  [[nodiscard]] uint32_t count(Lit lit) const { return counts_[lit.code]; }
  [[nodiscard]] uint32_t count_both(BoolVar var) const { return counts_[2 * var] + counts_[2 * var + 1]; }
  [[nodiscard]] uint32_t literal_limit() const { return counts_.size(); }
  // Grows with every change.
  [[nodiscard]] uint64_t changes() const { return changes_; }

  // Whether the winning move of `lit`'s variable may depend on `other`. A universal needs a linear prefix.
  [[nodiscard]] bool sees(Lit lit, Lit other) const {
    return prefix.is_linear() ? prefix.level(other.var()) <= prefix.level(lit.var())
                              : prefix.sees(lit.var(), other.var());
  }
  // Records that `lit` is to be made true wherever the others of `clause` that it sees are false.
  void record_repair(Lit lit, Lits clause);

  const Prefix prefix;
  History& history;
  Budget& budget;

 private:
  void reduce(Clause& clause);
  void make_true(Lit lit);

  std::vector<Clause> clauses_;
  // Zero for a removed clause.
  std::vector<uint64_t> signatures_;
  std::vector<std::vector<ClauseId>> occurrences_;
  std::vector<uint32_t> counts_;
  std::vector<ClauseId> units_;
  // Literals whose negation has ceased to occur.
  std::vector<Lit> maybe_pure_;
  uint64_t changes_ = 0;
  bool is_false_ = false;
};

// The prefix of the variables that `keeps` marks.
Prefix restrict(const Prefix& prefix, const std::vector<bool>& keeps, Budget& budget);

}  // namespace herbrand::qbf::simplify
