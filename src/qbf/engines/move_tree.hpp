// A partial expansion of a QBF for the player of its first block: a tree of the opponent's moves, with a copy of the
// player's next block after each, and at each leaf an instance of the player's goal.
//
// Invariant: if the instances cannot all hold, the opponent wins with the moves in the tree.
//
//   exists a forall x exists y. f(a, x, y)   with the moves x and not x is   f(a, 1, y1) and f(a, 0, y2)
#pragma once

#include <optional>
#include <vector>

#include "qbf/engines/circuit.hpp"
#include "sat/circuit_solver.hpp"

namespace herbrand::qbf::engines {

class MoveTree {
 public:
  // The game starts at block `first`, after the moves in `play`, whose later moves make the first branch.
  MoveTree(const Aig& source, Edge goal, const Prefix& prefix, uint32_t first, const Assignment& play, Budget& budget);

  // Looks for moves of the player that win against the whole tree.
  Truth solve();
  [[nodiscard]] bool is_solved() const { return is_solved_; }
  // Writes to `play` the moves up to the next place where the solution may lose against a move outside the tree, and
  // returns the opponent's block there. The deepest places come first. With none left, it writes a winning first move.
  std::optional<uint32_t> next_doubt(Assignment& play);
  // These answer that doubt. The move in `play` wins for the opponent, and its later ones are a guess.
  void dismiss_doubt();
  void confirm_doubt(const Assignment& play);

  // After `solve` has failed: the opponent's functions, by interpolation between the subtrees.
  void add_strategy(Certificate& certificate);

  [[nodiscard]] const Aig& aig() const { return aig_; }
  [[nodiscard]] Edge goal() const { return goal_; }

 private:
  struct Branch {
    uint32_t parent;
    // The player's block that follows `move`; one past the last if there is none.
    uint32_t block;
    // The label of the copy of its first variable.
    uint32_t first_copy;
    std::vector<bool> move;
    std::vector<uint32_t> children;
    Edge instance;
    // The player's moves up to here when they were last shown to win.
    std::vector<bool> winning_moves;
  };

  [[nodiscard]] Vars variables(uint32_t block) const {
    return block < prefix_.blocks().size() ? Vars(prefix_.blocks()[block].variables) : Vars();
  }
  uint32_t add_branch(uint32_t parent, uint32_t block, const Assignment& play);
  void grow(uint32_t branch, const Assignment& play);
  template <class Visit>
  void for_path(uint32_t branch, Visit visit);
  std::vector<Edge> surviving_conditions();

  const Prefix& prefix_;
  Budget& budget_;
  Aig aig_;
  Edge goal_;
  sat::CircuitSolver solver_;
  std::vector<Branch> branches_;
  // The variable of each copy. Their labels start after the variables.
  std::vector<BoolVar> originals_;
  std::vector<uint32_t> doubts_;
  std::vector<bool> doubted_moves_;
  bool is_solved_ = false;
};

}  // namespace herbrand::qbf::engines
