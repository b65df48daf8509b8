// Learns a clause of the player who has a conflict, by long-distance Q-resolution.
//
// The own literal that was assigned last is resolved with its reason, and the opponent's literals that have no own
// one further in are dropped, until the clause would have been unit earlier. An open literal of the opponent may come
// in both signs: it is further in than the pivot, so the opponent can choose the sign by the pivot's value.
//
//   exists x forall u exists y:  (x u y) and (-x -u y) give (u -u y)
#pragma once

#include <vector>

#include "qbf/search/board.hpp"
#include "qbf/search/decisions.hpp"
#include "qbf/search/refutation.hpp"

namespace herbrand::qbf::search {

struct Lesson {
  // Empty if the player has lost. Otherwise its first two literals are the ones to watch.
  Clause clause;
  uint32_t glue = 0;
  // Where to go back to. There the clause implies its first literal, unless that was decided too early.
  uint32_t depth = 0;
  // The opponent's variables for which the first literal should have waited.
  std::vector<BoolVar> dependencies;
  // The derivation, if one is wanted.
  std::vector<Link> links;
};

class Analysis {
 public:
  Analysis(const DualEncoding& encoding, Board& board, Decisions& decisions, bool derives, Budget& budget);

  const Lesson& analyze(Board::Conflict conflict);

 private:
  enum class Mark : uint8_t { None, Present, Implied, Needed };

  [[nodiscard]] auto outer_first() const {
    return [this](Lit a, Lit b) { return board_.level(a) < board_.level(b); };
  }
  void link(ClauseRef premise, BoolVar pivot);
  void resolve_with(ClauseRef premise, BoolVar pivot);
  void remove_own(Lit lit);
  void reduce();
  [[nodiscard]] bool blocks(Lit opposing, Lit last) const;
  Lit resolve_until_asserting();
  bool is_implied(Lit lit, uint32_t nesting);
  void minimize(Lit last);
  void conclude(Lit last);

  Board& board_;
  Decisions& decisions_;
  bool derives_;
  Budget& budget_;
  Player player_ = kExists;
  Lesson lesson_;

  // By literal.
  std::vector<Mark> marks_;
  std::vector<Lit> marked_;
  // The own literals in the clause: how many in all, at each level and at each depth.
  uint32_t own_count_ = 0;
  std::vector<uint32_t> own_at_level_;
  std::vector<uint32_t> own_at_depth_;
  uint32_t innermost_ = 0;
  // The opponent's literals in the clause, as a heap with the innermost on top.
  std::vector<Lit> opposing_;
  std::vector<Lit> implied_;
  std::vector<uint32_t> depths_;
};

}  // namespace herbrand::qbf::search
