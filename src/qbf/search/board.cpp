#include "qbf/search/board.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "util/sorting.hpp"

namespace herbrand::qbf::search {
namespace {

using Role = sat::ClauseStore::Role;

constexpr uint32_t kLastingGlue = 2;
constexpr ClauseRef kMostWords = 1 << 30;

}  // namespace

Board::Board(const DualEncoding& encoding, Refutation* refutation, Budget& budget)
    : refutation_(refutation),
      budget_(budget),
      watches_(2 * encoding.levels.size()),
      values_(2 * encoding.levels.size(), Truth::Unknown) {
  variables_.reserve(encoding.levels.size());
  for (const uint32_t level : encoding.levels) variables_.push_back({level, 0, 0, kNoReason});
}

ClauseRef Board::store(Lits clause, Role role, uint32_t glue, StepId step) {
  if (store_.end() >= kMostWords) throw std::bad_alloc();
  const ClauseRef stored = store_.add(clause, clause.size() < 2 ? Role::Reason : role, glue);
  if (refutation_ != nullptr) steps_[stored] = step;
  if (clause.size() >= 2) watch(stored);
  return stored;
}

void Board::watch(ClauseRef clause) {
  const Lits lits = literals(clause);
  const Player player = std::max(level(lits[0]), level(lits[1])) & 1;
  const uint32_t is_binary = lits.size() == 2 ? 1 : 0;
  watches_[lits[0].code].push_back({lits[1], clause, player, is_binary});
  watches_[lits[1].code].push_back({lits[0], clause, player, is_binary});
}

void Board::add_axiom(Player player, Clause clause) {
  budget_.charge(8 + clause.size());
  sort_distinct(clause, [&](Lit a, Lit b) { return std::pair(level(a), a) > std::pair(level(b), b); });
  if (std::adjacent_find(clause.begin(), clause.end(), [](Lit a, Lit b) { return a == ~b; }) != clause.end()) return;
  const StepId step = refutation_ != nullptr ? refutation_->axiom(clause) : 0;
  clause.erase(clause.begin(),
               std::find_if(clause.begin(), clause.end(), [&](Lit lit) { return owner(lit) == player; }));
  const ClauseRef stored = store(clause, Role::Kept, 0, step);
  if (clause.size() > 1) return;
  if (clause.empty() || value(clause[0]) == Truth::False) {
    conflict_of_axioms_ = {stored, player};
  } else if (value(clause[0]) == Truth::Unknown) {
    assign(clause[0], stored);
  }
}

ClauseRef Board::add_learned(Lits clause, uint32_t glue, StepId step) {
  const ClauseRef stored = store(clause, Role::Learned, glue, step);
  store_.mark_used(stored);
  return stored;
}

void Board::assign(Lit lit, ClauseRef reason) {
  values_[lit.code] = Truth::True;
  values_[(~lit).code] = Truth::False;
  Variable& variable = variables_[lit.var()];
  variable = {variable.level, depth(), static_cast<uint32_t>(trail_.size()), reason};
  trail_.push_back(lit);
}

void Board::decide(Lit lit) {
  starts_.push_back(trail_.size());
  assign(lit, kNoReason);
}

void Board::imply(Lit lit, ClauseRef reason) { assign(lit, starts_.empty() ? as_unit(lit, reason) : reason); }

// The unit clause of `lit` if resolving its reason with unit clauses gives it, and else that reason.
ClauseRef Board::as_unit(Lit lit, ClauseRef reason) {
  std::vector<Link> links;
  if (refutation_ != nullptr) links.push_back({step(reason), 0});
  for (const Lit other : literals(reason)) {
    if (other == lit) continue;
    const bool is_own = owner(other) == owner(lit);
    if (is_own ? !is_unit(other) : level(other) < level(lit)) return reason;
    if (is_own && refutation_ != nullptr) links.push_back({step(this->reason(other)), other.var()});
  }
  return store({&lit, 1}, Role::Reason, 0, refutation_ != nullptr ? refutation_->chain(links) : 0);
}

// Neither of the first two literals can be replaced alone: the clause has a new pair, is unit, or is a conflict.
// Without a new pair the old one stays, and is sound again after backtracking.
Board::Visit Board::rewatch(const Watch& watch, std::span<Lit> lits) {
  Lit own;
  Lit partner;
  for (const Lit lit : lits) {
    if (value(lit) != Truth::Unknown) continue;
    if (owner(lit) == watch.player && !own) {
      own = lit;
    } else if (owner(lit) == watch.player) {
      partner = lit;
      break;
    } else if (!partner || level(lit) < level(partner)) {
      partner = lit;
    }
  }
  if (!own) return Visit::Conflict;
  if (!partner || (owner(partner) != watch.player && level(partner) > level(own))) {
    imply(own, watch.clause);
    return Visit::Keep;
  }
  // The watch of the former first literal goes stale, and is dropped when it is next visited.
  std::iter_swap(lits.begin(), std::find(lits.begin(), lits.end(), own));
  std::iter_swap(lits.begin() + 1, std::find(lits.begin(), lits.end(), partner));
  watches_[own.code].push_back({partner, watch.clause, watch.player, 0});
  watches_[partner.code].push_back({own, watch.clause, watch.player, 0});
  return Visit::Drop;
}

inline Board::Visit Board::visit(Watch& watch, Lit falsified) {
  const std::span<Lit> lits = store_.literals(watch.clause);
  if (lits[0] == falsified) std::swap(lits[0], lits[1]);
  if (lits[1] != falsified) return Visit::Drop;
  scanned_ += 4;
  const Lit other = lits[0];
  watch.blocker = other;
  if (value(other) == Truth::True) return Visit::Keep;
  const uint32_t other_level = level(other);
  const bool is_other_own = (other_level & 1) == watch.player;
  bool has_open_own = false;
  for (size_t i = 2; i < lits.size(); ++i) {
    const Lit lit = lits[i];
    if (value(lit) == Truth::False) continue;
    const bool is_true = value(lit) == Truth::True;
    const bool is_own = owner(lit) == watch.player;
    if (!is_true && (std::max(level(lit), other_level) & 1) != watch.player && !(is_own && is_other_own)) {
      has_open_own |= is_own;
      continue;
    }
    scanned_ += i;
    if (is_true) {
      watch.blocker = lit;
      return Visit::Keep;
    }
    std::swap(lits[1], lits[i]);
    watches_[lit.code].push_back(watch);
    return Visit::Drop;
  }
  scanned_ += lits.size();
  if (is_other_own && value(other) == Truth::Unknown) {
    imply(other, watch.clause);
    return Visit::Keep;
  }
  return has_open_own ? rewatch(watch, lits) : Visit::Conflict;
}

Board::Conflict Board::propagate() {
  Conflict conflict = conflict_of_axioms_;
  while (!conflict && propagated_ < trail_.size()) {
    const Lit falsified = ~trail_[propagated_++];
    std::vector<Watch>& watches = watches_[falsified.code];
    scanned_ += 6 + watches.size();
    auto kept = watches.begin();
    auto next = kept;
    while (next != watches.end() && !conflict) {
      Watch& watch = *kept++ = *next++;
      if (value(watch.blocker) == Truth::True) continue;
      Visit result = Visit::Keep;
      if (watch.is_binary == 0) {
        result = visit(watch, falsified);
      } else if (value(watch.blocker) == Truth::Unknown && owner(watch.blocker) == watch.player) {
        imply(watch.blocker, watch.clause);
      } else {
        result = Visit::Conflict;
      }
      if (result == Visit::Drop) --kept;
      if (result == Visit::Conflict) conflict = {watch.clause, watch.player};
    }
    watches.erase(kept, next);
  }
  budget_.charge(std::exchange(scanned_, 0) / 5);
  return conflict;
}

void Board::forget_clauses() {
  budget_.charge(store_.end() / 2 + watches_.size());
  std::vector<ClauseRef> idle;
  for (ClauseRef clause = 0; clause != store_.end(); clause = store_.next(clause)) {
    const Lits lits = literals(clause);
    if (std::any_of(lits.begin(), lits.end(), [&](Lit lit) { return value(lit) == Truth::True; }))
      store_.forget(clause);
    if (store_.role(clause) != Role::Learned || store_.glue(clause) <= kLastingGlue) continue;
    if (!store_.take_used(clause)) idle.push_back(clause);
  }
  const auto badness = [&](ClauseRef clause) { return std::pair(store_.glue(clause), literals(clause).size()); };
  std::stable_sort(idle.begin(), idle.end(), [&](ClauseRef a, ClauseRef b) { return badness(a) > badness(b); });
  for (size_t i = 0; i < idle.size() * 3 / 4; ++i) store_.forget(idle[i]);

  sat::ClauseStore old = std::exchange(store_, {});
  const HashMap<uint64_t, StepId> old_steps = std::exchange(steps_, {});
  const auto move = [&](ClauseRef clause) {
    const ClauseRef moved = store_.add(old.literals(clause), old.role(clause), old.glue(clause));
    if (refutation_ != nullptr) steps_[moved] = old_steps.at(clause);
    return moved;
  };
  for (const Lit lit : trail_) variables_[lit.var()].reason = move(reason(lit));
  for (std::vector<Watch>& watches : watches_) watches.clear();
  for (ClauseRef clause = 0; clause != old.end(); clause = old.next(clause)) {
    if (old.role(clause) != Role::Reason) watch(move(clause));
  }
}

}  // namespace herbrand::qbf::search
