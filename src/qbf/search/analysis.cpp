#include "qbf/search/analysis.hpp"

#include <algorithm>

namespace herbrand::qbf::search {
namespace {

constexpr uint32_t kDeepestMinimization = 64;

}  // namespace

Analysis::Analysis(const DualEncoding& encoding, Board& board, Decisions& decisions, bool derives, Budget& budget)
    : board_(board),
      decisions_(decisions),
      derives_(derives),
      budget_(budget),
      marks_(2 * encoding.levels.size(), Mark::None),
      own_at_level_(*std::max_element(encoding.levels.begin(), encoding.levels.end()) + 1),
      own_at_depth_(encoding.levels.size() + 1) {}

void Analysis::link(ClauseRef premise, BoolVar pivot) {
  if (derives_) lesson_.links.push_back({board_.step(premise), pivot});
}

void Analysis::resolve_with(ClauseRef premise, BoolVar pivot) {
  link(premise, pivot);
  board_.mark_used(premise);
  const Lits lits = board_.literals(premise);
  budget_.charge(3 + lits.size() / 2);
  for (const Lit lit : lits) {
    if (lit.var() == pivot || marks_[lit.code] != Mark::None) continue;
    if (board_.owner(lit) != player_) {
      opposing_.push_back(lit);
      std::push_heap(opposing_.begin(), opposing_.end(), outer_first());
      decisions_.bump(lit.var());
    } else if (board_.is_unit(lit)) {
      link(board_.reason(lit), lit.var());
      continue;
    } else {
      ++own_count_;
      ++own_at_level_[board_.level(lit)];
      ++own_at_depth_[board_.depth(lit)];
      innermost_ = std::max(innermost_, board_.level(lit));
      decisions_.bump(lit.var());
    }
    marks_[lit.code] = Mark::Present;
    marked_.push_back(lit);
  }
  reduce();
}

void Analysis::remove_own(Lit lit) {
  --own_count_;
  --own_at_level_[board_.level(lit)];
  --own_at_depth_[board_.depth(lit)];
  marks_[lit.code] = Mark::None;
}

void Analysis::reduce() {
  const uint32_t before = innermost_;
  while (innermost_ > 0 && own_at_level_[innermost_] == 0) --innermost_;
  budget_.charge((before - innermost_) / 16);
  while (!opposing_.empty() && (own_count_ == 0 || board_.level(opposing_[0]) > innermost_)) {
    marks_[opposing_[0].code] = Mark::None;
    std::pop_heap(opposing_.begin(), opposing_.end(), outer_first());
    opposing_.pop_back();
  }
}

// Whether a literal of the opponent keeps the clause from being unit before the depth of `last`.
bool Analysis::blocks(Lit opposing, Lit last) const {
  return board_.level(opposing) < board_.level(last) &&
         (board_.value(opposing) != Truth::False || board_.depth(opposing) >= board_.depth(last));
}

// Returns the own literal that was assigned last, or none if the clause is empty.
Lit Analysis::resolve_until_asserting() {
  const std::vector<Lit>& trail = board_.trail();
  for (size_t at = trail.size(); own_count_ > 0;) {
    const Lit last = ~trail[--at];
    if (marks_[last.code] != Mark::Present || board_.owner(last) != player_) continue;
    if (board_.reason(last) == kNoReason) return last;
    if (board_.depth(last) > 0 && own_at_depth_[board_.depth(last)] == 1) {
      budget_.charge(opposing_.size() / 8);
      if (std::none_of(opposing_.begin(), opposing_.end(), [&](Lit lit) { return blocks(lit, last); })) return last;
    }
    remove_own(last);
    resolve_with(board_.reason(last), last.var());
  }
  return {};
}

// Whether resolving an own literal away, and then what that brings in, adds nothing to the clause.
bool Analysis::is_implied(Lit lit, uint32_t nesting) {
  if (board_.reason(lit) == kNoReason || nesting > kDeepestMinimization) return false;
  budget_.charge(2);
  for (const Lit other : board_.literals(board_.reason(lit))) {
    if (other == ~lit) continue;
    Mark& mark = marks_[other.code];
    if (board_.owner(other) != player_) {
      if (mark != Mark::Present || marks_[(~other).code] != Mark::None) return false;
    } else if (mark == Mark::None) {
      mark = is_implied(other, nesting + 1) ? Mark::Implied : Mark::Needed;
      marked_.push_back(other);
    }
    if (mark == Mark::Needed) return false;
  }
  implied_.push_back(lit);
  return true;
}

void Analysis::minimize(Lit last) {
  implied_.clear();
  for (size_t i = 0, count = marked_.size(); i < count; ++i) {
    const Lit lit = marked_[i];
    if (lit == last || marks_[lit.code] != Mark::Present || board_.owner(lit) != player_) continue;
    if (!is_implied(lit, 0)) continue;
    remove_own(lit);
    marks_[lit.code] = Mark::Implied;
  }
  reduce();
  if (!derives_) return;
  std::sort(implied_.begin(), implied_.end(), [&](Lit a, Lit b) { return board_.position(a) > board_.position(b); });
  for (const Lit lit : implied_) link(board_.reason(lit), lit.var());
}

void Analysis::conclude(Lit last) {
  Clause& clause = lesson_.clause;
  clause.push_back(last);
  remove_own(last);
  for (const Lit lit : marked_) {
    if (marks_[lit.code] != Mark::Present || board_.owner(lit) != player_) continue;
    clause.push_back(lit);
    remove_own(lit);
  }
  clause.insert(clause.end(), opposing_.begin(), opposing_.end());

  depths_.clear();
  size_t second = 0;
  for (size_t i = 1; i < clause.size(); ++i) {
    const Lit lit = clause[i];
    const bool is_own = board_.owner(lit) == player_;
    if (!is_own && blocks(lit, last)) {
      lesson_.dependencies.push_back(lit.var());
      second = i;
      lesson_.depth = board_.depth(last) - 1;
    } else if (is_own || board_.level(lit) < board_.level(last)) {
      depths_.push_back(board_.depth(lit));
      if (!lesson_.dependencies.empty() || board_.depth(lit) < lesson_.depth) continue;
      second = i;
      lesson_.depth = board_.depth(lit);
    }
  }
  if (second != 0) std::swap(clause[1], clause[second]);
  std::sort(depths_.begin(), depths_.end());
  lesson_.glue = 1 + (std::unique(depths_.begin(), depths_.end()) - depths_.begin());
}

const Lesson& Analysis::analyze(Board::Conflict conflict) {
  player_ = conflict.player;
  lesson_.clause.clear();
  lesson_.dependencies.clear();
  lesson_.links.clear();
  lesson_.depth = 0;
  innermost_ = 0;
  resolve_with(conflict.clause, kTrueLit.var());
  if (const Lit last = resolve_until_asserting()) {
    minimize(last);
    conclude(last);
  }
  budget_.charge(20 + marked_.size() + lesson_.clause.size());
  for (const Lit lit : marked_) marks_[lit.code] = Mark::None;
  marked_.clear();
  opposing_.clear();
  return lesson_;
}

}  // namespace herbrand::qbf::search
