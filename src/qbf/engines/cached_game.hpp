// Plays out a QBF whose matrix is a conjunction of decision diagrams in the order of the prefix, and never builds that
// conjunction.
//
// A position is the list of the diagrams' cofactors, so plays that leave the same matrix meet in a cache, as in the
// transposition table of a game program. A player tries first the value that last won with that variable.
// Invariant: a cached position has been played out, and its verdict is final.
//
//   exists a b forall x. (a xor b xor x) and (a or b or x):   after a = 1, b = 0 and after a = 0, b = 1 it is the same
#pragma once

#include <array>
#include <span>
#include <vector>

#include "qbf/engines/circuit.hpp"
#include "sat/bdd.hpp"
#include "util/index_table.hpp"

namespace herbrand::qbf::engines {

class CachedGame {
 public:
  // The diagrams are not constant. `variables` gives the meaning of their indices, which are in their order.
  CachedGame(std::span<const sat::Bdd> parts, std::vector<BoolVar> variables, const Prefix& prefix, bool certify,
             Budget& budget);

  Outcome run();
  // After an answer, if `certify`: the winner's functions.
  void add_strategy(Certificate& certificate) const;
  [[nodiscard]] uint64_t positions() const { return positions_; }

 private:
  // A diagram: 0 is false, and 1 is true.
  using Part = uint32_t;
  // Twice the number of a move, plus the truth. Move 0 stands for a constant matrix.
  using Verdict = uint32_t;
  static constexpr Verdict kOpen = UINT32_MAX;

  struct Node {
    uint32_t index;
    std::array<Part, 2> branches;
  };
  // A position that is being played. Its parts run from `start` to those of the next, or to the end.
  struct Frame {
    uint32_t start;
    uint32_t index;
    uint32_t hash;
    bool value;
    Verdict first;
    uint64_t positions_before;
  };
  // How a position was decided. A value that the winner does not choose leads to `kOpen`.
  struct Move {
    uint32_t index;
    std::array<Verdict, 2> outcomes;
  };

  Part import(const sat::Bdd& root, HashMap<uint64_t, Part>& known);
  Verdict descend();
  Verdict ascend(Verdict verdict);
  void remember(const Frame& frame, Verdict verdict);

  std::vector<BoolVar> variables_;
  bool certify_;
  Budget& budget_;
  // By index.
  std::vector<uint8_t> is_universal_;
  std::vector<uint8_t> phases_;
  std::vector<Node> nodes_;

  std::vector<Frame> frames_;
  std::vector<Part> parts_;
  // An entry is a verdict, a count and so many parts.
  std::vector<uint32_t> entries_;
  IndexTable cache_;
  // Each after those that it leads to.
  std::vector<Move> moves_{Move{}};
  Verdict verdict_ = kOpen;
  uint64_t positions_ = 0;
};

}  // namespace herbrand::qbf::engines
