#include "sat/solver.hpp"

#include <algorithm>
#include <bit>

#include "util/sorting.hpp"

namespace herbrand::sat {
namespace {

// 1, 1, 2, 1, 1, 2, 4, ... for index 1, 2, 3, ...
uint64_t luby(uint64_t index) {
  while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
  return (index + 1) / 2;
}

}  // namespace

Solver::Solver(Budget& budget, Hook& hook, uint32_t restart_unit)
    : budget_(budget), hook_(hook), restart_unit_(restart_unit), next_restart_(restart_unit) {
  add_variable();
  assign(kTrueLit, kDecision);
}

BoolVar Solver::add_variable(uint32_t priority) {
  values_.resize(values_.size() + 2, Truth::Unknown);
  watches_.resize(watches_.size() + 2);
  phases_.push_back(Truth::Unknown);
  origins_.push_back({kDecision, 0, 0});
  marks_.push_back(Mark::None);
  order_.add_variable(priority);
  return origins_.size() - 1;
}

void Solver::add_clause(Lits literals, uint32_t tag) {
  budget_.charge(8 + 2 * literals.size());
  scratch_.clear();
  for (const Lit lit : literals) {
    if (value(lit) == Truth::Unknown || level(lit.var()) > 0) {
      scratch_.push_back(lit);
    } else if (value(lit) == Truth::True) {
      return;
    }
  }
  sort_distinct(scratch_);
  if (std::adjacent_find(scratch_.begin(), scratch_.end(), [](Lit a, Lit b) { return a == ~b; }) != scratch_.end()) {
    return;
  }
  const TraceId traced = tracing_ ? tracing_->trace.add(literals) : TraceId();
  if (scratch_.size() == 1 && level() == 0) {
    if (tracing_) trace_unit(scratch_[0].var(), traced);
    assign(scratch_[0], kDecision);
    return;
  }
  // Padding lets a late unit, or the empty clause, be treated like any other clause.
  while (scratch_.size() < 2) scratch_.push_back(~kTrueLit);
  const auto lifetime = [&](Lit lit) { return value(lit) == Truth::False ? level(lit.var()) : UINT32_MAX; };
  for (auto watch = scratch_.begin(); watch != scratch_.begin() + 2; ++watch) {
    std::iter_swap(watch,
                   std::max_element(watch, scratch_.end(), [&](Lit a, Lit b) { return lifetime(a) < lifetime(b); }));
  }
  const ClauseRef clause = clauses_.add(scratch_, ClauseStore::Role::Kept, tag);
  if (tracing_) trace_id(clause) = traced;
  attach(clause);
  settle(clause);
}

void Solver::attach(ClauseRef clause) {
  const Lits literals = clauses_.literals(clause);
  const bool binary = literals.size() == 2;
  watches_[literals[0].code].push_back({literals[1], clause, binary});
  watches_[literals[1].code].push_back({literals[0], clause, binary});
}

// Acts on a clause in which a false watch means that all but the other watch are false.
void Solver::settle(ClauseRef clause) {
  const std::span<Lit> literals = clauses_.literals(clause);
  if (value(literals[1]) != Truth::False) std::swap(literals[0], literals[1]);
  if (value(literals[1]) != Truth::False) return;
  if (value(literals[0]) == Truth::Unknown) assign(literals[0], clause);
  if (value(literals[0]) == Truth::False) fail_on(clause);
  if (value(literals[0]) == Truth::False || level(literals[1].var()) < level()) late_.push_back({clause, level()});
}

void Solver::fail_on(ClauseRef clause) {
  if (in_conflict_) return;
  in_conflict_ = true;
  note_use(clause);
  const Lits literals = clauses_.literals(clause);
  conflict_.assign(literals.begin(), literals.end());
  if (tracing_) tracing_->conflict = trace_id(clause);
}

void Solver::raise_conflict(Lits true_literals) {
  if (in_conflict_) return;
  in_conflict_ = true;
  conflict_.clear();
  for (const Lit lit : true_literals) conflict_.push_back(~lit);
  if (tracing_) tracing_->conflict = tracing_->trace.add(conflict_);
  std::erase_if(conflict_, [&](Lit lit) { return level(lit.var()) == 0; });
}

void Solver::propagate_clauses() {
  uint64_t work = 0;
  while (has_unpropagated() && !in_conflict_) {
    const Lit falsified = ~assignments_[propagated_++];
    ++propagations_;
    std::vector<Watch>& watches = watches_[falsified.code];
    work += 2 + watches.size() / 2;
    auto kept = watches.begin();
    auto next = watches.begin();
    while (next != watches.end() && !in_conflict_) {
      const Watch watch = *kept++ = *next++;
      if (value(watch.blocker) == Truth::True) continue;
      Lit other = watch.blocker;
      if (!watch.binary) {
        work += 2;
        const std::span<Lit> literals = clauses_.literals(watch.clause);
        other = Lit::from_code(literals[0].code ^ literals[1].code ^ falsified.code);
        kept[-1].blocker = other;
        if (value(other) == Truth::True) continue;
        const auto fresh =
            std::find_if(literals.begin() + 2, literals.end(), [&](Lit lit) { return value(lit) != Truth::False; });
        work += (fresh - literals.begin()) / 8;
        if (fresh != literals.end()) {
          literals[0] = other;
          literals[1] = *fresh;
          *fresh = falsified;
          watches_[literals[1].code].push_back(*--kept);
          continue;
        }
      }
      if (value(other) == Truth::False) {
        fail_on(watch.clause);
      } else {
        assign(other, watch.clause);
      }
    }
    watches.erase(kept, next);
  }
  budget_.charge(work);
}

void Solver::propagate() {
  do {
    propagate_clauses();
    if (!in_conflict_) hook_.propagate();
  } while (!in_conflict_ && has_unpropagated());
}

void Solver::open_level() {
  level_starts_.push_back(assignments_.size());
  hook_.level_opened();
}

void Solver::backtrack(uint32_t target) {
  if (target >= level()) return;
  const uint32_t start = level_starts_[target];
  for (size_t i = start; i < assignments_.size(); ++i) {
    const Lit lit = assignments_[i];
    values_[lit.code] = values_[(~lit).code] = Truth::Unknown;
    set_phase(lit);
    order_.insert(lit.var());
  }
  const uint64_t undone = assignments_.size() - start;
  assignments_.resize(start);
  level_starts_.resize(target);
  propagated_ = std::min(propagated_, start);
  in_conflict_ = false;
  hook_.backtracked(target);
  for (; !late_.empty() && late_.back().level > target; late_.pop_back()) to_settle_.push_back(late_.back().clause);
  budget_.charge(3 * (undone + to_settle_.size()));
}

void Solver::assume(Lits assumptions) {
  retract_to(0);
  if (!assumptions.empty()) assume_further(assumptions);
}

void Solver::assume_further(Lits group) {
  backtrack(base_level());
  assumptions_.insert(assumptions_.end(), group.begin(), group.end());
  group_ends_.push_back(assumptions_.size());
}

void Solver::retract_to(uint32_t count) {
  backtrack(count);
  group_ends_.resize(count + 1);
  assumptions_.resize(group_ends_.back());
}

void Solver::make_assumptions() {
  open_level();
  for (const Lit assumption : assumptions_made().subspan(group_ends_[level() - 1])) {
    if (value(assumption) == Truth::Unknown) assign(assumption, kDecision);
    if (value(assumption) == Truth::False) {
      raise_conflict(std::vector{~assumption});
      failed_.assign(1, assumption);
      if (tracing_) tracing_->false_assumption = assumption;
      return;
    }
  }
}

bool Solver::decide() {
  for (; !order_.empty(); order_.pop()) {
    budget_.charge(4);
    if (value(Lit(order_.top(), false)) != Truth::Unknown) continue;
    if (const Lit choice = hook_.choose(order_.top())) {
      ++decisions_;
      open_level();
      assign(choice, kDecision);
      return true;
    }
  }
  return false;
}

void Solver::restart() {
  next_restart_ = conflicts_ + restart_unit_ * luby(++restarts_ + 1);
  backtrack(base_level());
}

Result Solver::search() {
  failed_.clear();
  for (;;) {
    settle_late_clauses();
    propagate();
    if (in_conflict_) {
      if (!resolve_conflict()) return Result::Unsat;
    } else if (budget_.slice_over()) {
      return Result::Paused;
    } else if (level() < base_level()) {
      make_assumptions();
    } else if (conflicts_ >= next_restart_) {
      restart();
    } else if (conflicts_ >= next_reduction_) {
      forget_learned_clauses();
    } else if (reason_words_ > (1U << 20) && reason_words_ > clauses_.end() / 2) {
      compact();
    } else if (!decide() && hook_.accept()) {
      return Result::Sat;
    }
  }
}

// All are judged on the assignment that backtracking left, as only for that do their watches speak for the rest.
void Solver::settle_late_clauses() {
  const auto was_false = [&](Lit lit) { return value(lit) == Truth::False && position(lit.var()) < propagated_; };
  std::erase_if(to_settle_, [&](ClauseRef clause) {
    const Lits literals = clauses_.literals(clause);
    return !was_false(literals[0]) && !was_false(literals[1]);
  });
  for (; !to_settle_.empty(); to_settle_.pop_back()) settle(to_settle_.back());
}

void Solver::report(Statistics& statistics) const {
  statistics["sat.variables"] += origins_.size();
  statistics["sat.conflicts"] += conflicts_;
  statistics["sat.decisions"] += decisions_;
  statistics["sat.propagations"] += propagations_;
  statistics["sat.restarts"] += restarts_;
}

}  // namespace herbrand::sat
