// Conflict analysis: the first unique implication point, recursive minimisation, and failed assumptions.
#include <algorithm>

#include "sat/solver.hpp"

namespace herbrand::sat {

// A reason includes the literal that it implies. The hook's reasons become clauses when first needed.
// The span lasts until the next call.
Lits Solver::reason_of(BoolVar var) {
  if (origins_[var].reason == kHookReason) {
    const Lit implied = assignments_[position(var)];
    std::vector<Lit>& clause = explanation_;
    clause.clear();
    hook_.explain(implied, clause);
    for (Lit& lit : clause) lit = ~lit;
    clause.push_back(implied);
    const TraceId traced = tracing_ ? tracing_->trace.add(clause) : TraceId();
    std::erase_if(clause, [&](Lit lit) { return lit != implied && level(lit.var()) == 0; });
    origins_[var].reason = clauses_.add(clause, ClauseStore::Role::Reason);
    if (tracing_) trace_id(origins_[var].reason) = traced;
    reason_words_ += clause.size() + 2;
  }
  return clauses_.literals(origins_[var].reason);
}

void Solver::set_mark(BoolVar var, Mark mark) {
  marks_[var] = mark;
  marked_.push_back(var);
}

void Solver::clear_marks() {
  for (const BoolVar var : marked_) marks_[var] = Mark::None;
  marked_.clear();
}

// Returns false if the conflict rests on no decision.
bool Solver::resolve_conflict() {
  ++conflicts_;
  uint32_t conflict_level = 0;
  for (const Lit lit : conflict_) conflict_level = std::max(conflict_level, level(lit.var()));
  if (conflict_level <= base_level()) {
    // Without a failed assumption to blame, the conflict outlives every later change of assumptions.
    const bool unconditional = conflict_level == 0 && failed_.empty();
    const uint32_t broken_level = failed_.empty() ? conflict_level : level();
    collect_failed_assumptions();
    if (tracing_) trace_refutation();
    backtrack(std::max(broken_level, 1U) - 1);
    in_conflict_ = unconditional;
    return false;
  }
  derive_first_uip(conflict_level);
  minimize_learned();
  clear_marks();
  order_.decay();
  const TraceId traced = tracing_ ? trace_derivation(learned_) : TraceId();
  if (learned_.size() == 1) learned_.push_back(~kTrueLit);
  std::iter_swap(learned_.begin() + 1, std::max_element(learned_.begin() + 1, learned_.end(),
                                                        [&](Lit a, Lit b) { return level(a.var()) < level(b.var()); }));
  const ClauseRef clause = clauses_.add(learned_, ClauseStore::Role::Learned, count_levels());
  clauses_.mark_used(clause);
  if (tracing_) trace_id(clause) = traced;
  // To make a stack of groups again would cost more than to treat the clause as a late one.
  const uint32_t asserting_level = level(learned_[1].var());
  backtrack(base_level() > 1 ? std::max(asserting_level, base_level()) : asserting_level);
  if (asserting_level < level()) late_.push_back({clause, level()});
  attach(clause);
  assign(learned_[0], clause);
  return true;
}

void Solver::derive_first_uip(uint32_t conflict_level) {
  learned_.assign(1, Lit());
  uint32_t open = 0;
  size_t at = assignments_.size();
  for (Lits clause = conflict_;;) {
    budget_.charge(4 + 2 * clause.size());
    for (const Lit lit : clause) {
      const BoolVar var = lit.var();
      if (marks_[var] != Mark::None || level(var) == 0) continue;
      set_mark(var, Mark::InClause);
      order_.bump(var);
      if (level(var) == conflict_level) {
        ++open;
      } else {
        learned_.push_back(lit);
      }
    }
    do {
      --at;
    } while (marks_[assignments_[at].var()] == Mark::None);
    if (--open == 0) break;
    clause = reason_of(assignments_[at].var());
    note_use(origins_[assignments_[at].var()].reason);
  }
  learned_[0] = ~assignments_[at];
}

void Solver::minimize_learned() {
  uint64_t levels = 0;
  for (const Lit lit : learned_) levels |= uint64_t{1} << (level(lit.var()) & 63);
  learned_.erase(std::remove_if(learned_.begin() + 1, learned_.end(),
                                [&](Lit lit) { return is_implied_by_learned(lit.var(), levels); }),
                 learned_.end());
}

bool Solver::is_implied_by_learned(BoolVar start, uint64_t levels) {
  if (origins_[start].reason == kDecision) return false;
  implication_stack_.assign(1, {start, 0});
  while (!implication_stack_.empty()) {
    budget_.charge();
    const auto [var, index] = implication_stack_.back();
    const Lits reason = reason_of(var);
    if (index == reason.size()) {
      if (var != start) set_mark(var, Mark::Removable);
      implication_stack_.pop_back();
      continue;
    }
    ++implication_stack_.back().second;
    const BoolVar cause = reason[index].var();
    if (cause == var || level(cause) == 0 || marks_[cause] == Mark::InClause || marks_[cause] == Mark::Removable)
      continue;
    if (marks_[cause] == Mark::Needed || origins_[cause].reason == kDecision ||
        (levels >> (level(cause) & 63) & 1) == 0) {
      for (const auto& [needed, unused] : implication_stack_) {
        if (needed != start) set_mark(needed, Mark::Needed);
      }
      return false;
    }
    implication_stack_.emplace_back(cause, 0);
  }
  return true;
}

uint32_t Solver::count_levels() {
  level_stamps_.resize(std::max<size_t>(level_stamps_.size(), level() + 1));
  uint32_t count = 0;
  for (const Lit lit : learned_) {
    uint64_t& stamp = level_stamps_[level(lit.var())];
    count += stamp != conflicts_ ? 1 : 0;
    stamp = conflicts_;
  }
  return count;
}

void Solver::collect_failed_assumptions() {
  const auto visit = [&](Lits clause) {
    for (const Lit lit : clause) {
      if (level(lit.var()) > 0 && marks_[lit.var()] == Mark::None) set_mark(lit.var(), Mark::InClause);
    }
  };
  visit(conflict_);
  for (size_t i = 0; i < marked_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
    const BoolVar var = marked_[i];
    if (origins_[var].reason == kDecision) {
      failed_.push_back(assignments_[position(var)]);
    } else {
      visit(reason_of(var));
    }
  }
  clear_marks();
}

}  // namespace herbrand::sat
