// Forgetting learned clauses, and reclaiming their room.
#include <algorithm>

#include "sat/solver.hpp"
#include "util/hash.hpp"

namespace herbrand::sat {

// Keeps clauses of low glue and those used since the last time; of the others the better quarter.
void Solver::forget_learned_clauses() {
  constexpr uint32_t kLastingGlue = 2;
  next_reduction_ = conflicts_ + 2000 + 300 * ++reductions_;
  std::vector<ClauseRef> idle;
  for (ClauseRef clause = 0; clause != clauses_.end(); clause = clauses_.next(clause)) {
    if (clauses_.role(clause) != ClauseStore::Role::Learned) continue;
    if (!clauses_.take_used(clause) && clauses_.glue(clause) > kLastingGlue) idle.push_back(clause);
  }
  const auto rank = [&](ClauseRef clause) { return pair_key(clauses_.glue(clause), ~clause); };
  std::sort(idle.begin(), idle.end(), [&](ClauseRef a, ClauseRef b) { return rank(a) < rank(b); });
  for (size_t i = idle.size() / 4; i < idle.size(); ++i) clauses_.forget(idle[i]);
  compact();
}

void Solver::compact() {
  budget_.charge(clauses_.end() / 2 + watches_.size());
  for (std::vector<Watch>& watches : watches_) watches.clear();
  for (size_t i = 0; tracing_ && i < assignments_.size() && level(assignments_[i].var()) == 0; ++i) {
    trace_unit(assignments_[i].var(), traced_reason(assignments_[i].var()));
  }
  ClauseStore old = std::move(clauses_);
  clauses_ = {};
  reason_words_ = 0;
  std::vector<bool> is_referenced(old.end());
  const auto for_each_reference = [&](auto&& visit) {
    for (const Lit lit : assignments_) {
      Origin& origin = origins_[lit.var()];
      if (origin.level == 0) origin.reason = kDecision;
      if (origin.reason < kHookReason) visit(origin.reason);
    }
    for (LateClause& late : late_) visit(late.clause);
  };
  for_each_reference([&](ClauseRef clause) { is_referenced[clause] = true; });
  const auto is_true_for_good = [&](Lit lit) { return value(lit) == Truth::True && level(lit.var()) == 0; };
  for (ClauseRef clause = 0; clause != old.end(); clause = old.next(clause)) {
    const bool is_live =
        old.role(clause) != ClauseStore::Role::Reason && std::ranges::none_of(old.literals(clause), is_true_for_good);
    if (!is_live && !is_referenced[clause]) continue;
    const ClauseRef moved = clauses_.take(old, clause);
    if (is_live) attach(moved);
    // Clauses only move down, so no entry is overwritten before it is read.
    if (tracing_) trace_id(moved) = TraceId(trace_id(clause));
  }
  for_each_reference([&](ClauseRef& clause) { clause = old.moved_to(clause); });
}

}  // namespace herbrand::sat
