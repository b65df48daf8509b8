// Solves the game on an arena with decision diagrams, by nested fixpoints along the Zielonka tree (Hausmann, Lehaut
// and Piterman, 2024). A safety game is the case of a tree with one node.
//
// A task is to reach a `good` move, or else to stay `inside` for ever and win there. In a node that the player wins,
// the region is a greatest fixpoint: from it, each child's task can be done, where leaving the child for the region is
// good. In the other nodes it is a least fixpoint, and one child will do.
//
//   "a recurs":   the greatest X such that from X a move with a into X can be forced
#pragma once

#include <map>
#include <vector>

#include "synth/game/zielonka_tree.hpp"
#include "synth/specification.hpp"
#include "synth/symbolic/space.hpp"

namespace herbrand::synth {

class Game {
 public:
  // Throws Paused and TooLarge, as does `system_wins`.
  Game(Arena arena, const Specification& specification, Budget& budget);

  // After a pause it goes on where it was.
  bool system_wins();
  // For the winner, once that is known: a circuit for the specification or for its dual. It does not pause.
  sat::Circuit strategy();

 private:
  struct Player {
    bool is_system;
    bool moves_first;
    sat::Bdd own;    // the cube of its signals
    sat::Bdd other;  // and of the opponent's
  };
  struct Task {
    uint32_t node;
    sat::Bdd inside;
    sat::Bdd good;
    sat::Bdd bound;  // states outside it do not matter
  };
  struct Frame {
    Task task;
    sat::Bdd region;
    sat::Bdd entering{};  // the moves inside that lead into the region, if known
    sat::Bdd answer{};    // of the present child, if known
    uint32_t child = 0;
    uint32_t unchanged = 0;  // children in a row
  };
  struct Plan {
    sat::Bdd region;
    sat::Bdd moves;
  };

  Player player(bool is_system);
  [[nodiscard]] bool wins_node(const Player& player, uint32_t node) const {
    return tree_.nodes[node].system_wins == player.is_system;
  }
  [[nodiscard]] bool has_start(sat::Bdd states) const;
  void prepare();
  const sat::Bdd& diagram(sat::Edge edge);
  sat::Bdd into(const sat::Bdd& states) { return bdds_.compose(states, next_); }
  sat::Bdd forcing(const Player& player, const sat::Bdd& good, const sat::Bdd& inside, const sat::Bdd& target);
  Task subtask(const Task& task, uint32_t child, const sat::Bdd& entering, const sat::Bdd& bound);
  Frame frame_for(const Player& player, Task task);
  bool step(const Player& player, std::vector<Frame>& stack);
  sat::Bdd solve(const Player& player, const Task& task);
  sat::Bdd moves_in_won_node(const Player& player, const Task& task, const sat::Bdd& region);
  Plan plan_in_lost_node(const Player& player, const Task& task, bool ends_at_start);
  Plan plan(const Player& player, const Task& task);

  Specification specification_;
  Budget& budget_;
  Arena arena_;
  ZielonkaTree tree_;
  Space space_;
  sat::Bdds& bdds_;
  std::map<sat::Edge, sat::Bdd> diagrams_;
  // By variable.
  std::vector<sat::Bdd> next_;
  size_t prepared_invariants_ = 0;
  sat::Bdd legal_;
  // First the game of the invariants alone, and then the whole game within its region.
  sat::Bdd safe_;
  std::vector<Frame> stack_;
  bool system_has_won_ = false;
};

}  // namespace herbrand::synth
