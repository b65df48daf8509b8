// Keeps the trace beside the search, which it does not influence.
#include "sat/solver.hpp"

namespace herbrand::sat {
namespace {

// No clause takes fewer words, so offsets stay distinct when divided by it.
constexpr uint32_t kLeastClauseWords = 3;

}  // namespace

void Solver::keep_trace() {
  tracing_ = std::make_unique<Tracing>();
  trace_unit(kTrueLit.var(), tracing_->trace.add({&kTrueLit, 1}));
}

TraceId& Solver::trace_id(ClauseRef clause) {
  std::vector<TraceId>& ids = tracing_->by_clause;
  if (clause / kLeastClauseWords >= ids.size()) ids.resize(2 * (clause / kLeastClauseWords + 1));
  return ids[clause / kLeastClauseWords];
}

void Solver::trace_unit(BoolVar var, TraceId reason) {
  if (var >= tracing_->units.size()) tracing_->units.resize(2 * origins_.size());
  tracing_->units[var] = reason;
}

TraceId Solver::traced_reason(BoolVar var) {
  if (origins_[var].reason == kDecision) return level(var) == 0 ? tracing_->units[var] : TraceId();
  reason_of(var);
  return trace_id(origins_[var].reason);
}

// It follows the reasons from the conflict back to the clause's own literals, to decisions and to level 0.
TraceId Solver::trace_derivation(Lits clause) {
  Tracing& tracing = *tracing_;
  tracing.stamps.resize(origins_.size());
  const uint64_t stamp = ++tracing.stamp;
  for (const Lit lit : clause) tracing.stamps[lit.var()] = stamp;
  tracing.antecedents.clear();
  tracing.used_units.clear();
  tracing.path.assign(1, {tracing.conflict, 0});
  while (!tracing.path.empty()) {
    auto& [id, next] = tracing.path.back();
    const Lits literals = tracing.trace[id].literals;
    while (next < literals.size() && tracing.stamps[literals[next].var()] == stamp) ++next;
    if (next == literals.size()) {
      tracing.antecedents.push_back(id);
      tracing.path.pop_back();
      continue;
    }
    const Lit lit = literals[next];
    tracing.stamps[lit.var()] = stamp;
    if (level(lit.var()) == 0) {
      tracing.used_units.push_back(~lit);
    } else if (const TraceId reason = traced_reason(lit.var())) {
      tracing.path.emplace_back(reason, 0);
    }
  }
  std::ranges::reverse(tracing.antecedents);
  return tracing.trace.add(clause, tracing.antecedents, tracing.used_units);
}

void Solver::trace_refutation() {
  std::vector<Lit> clause;
  for (const Lit assumption : failed_) clause.push_back(~assumption);
  // An assumption that was false when its turn came is to be explained, not assumed.
  if (tracing_->false_assumption) {
    if (const TraceId reason = traced_reason(tracing_->false_assumption.var())) tracing_->conflict = reason;
    tracing_->false_assumption = Lit();
  }
  tracing_->refutation = trace_derivation(clause);
}

}  // namespace herbrand::sat
