#include "qbf/engines/expansion.hpp"

#include <utility>

#include "qbf/engines/move_tree.hpp"

namespace herbrand::qbf::engines {
namespace {

class Expansion : public Engine {
 public:
  explicit Expansion(CircuitTask task)
      : budget_(task.budget),
        circuit_(std::move(task.circuit)),
        play_(circuit_.prefix.variable_count()),
        last_mover_(circuit_.aig, budget_) {
    if (blocks().size() > 1) last_mover_.require(circuit_.matrix ^ blocks().back().universal);
    push(circuit_.aig, circuit_.matrix ^ blocks()[0].universal, 0);
  }

  Outcome run() override {
    do {
      const Truth wins = step();
      if (wins == Truth::Unknown) continue;
      if (games_.size() == 1) {
        first_player_wins_ = wins == Truth::True;
        return outcome_of(first_player_wins_ != blocks()[0].universal);
      }
      std::unique_ptr<MoveTree> finished = std::move(games_.back());
      games_.pop_back();
      answer_doubt(wins);
      if (games_.size() == 1) last_reply_ = std::move(finished);
    } while (!budget_.slice_over());
    return Outcome::Paused;
  }

  std::optional<Certificate> certificate() override {
    Certificate result(first_player_wins_ != blocks()[0].universal, circuit_.prefix.variable_count());
    if (!first_player_wins_) {
      games_[0]->add_strategy(result);
      return result;
    }
    for (const BoolVar var : blocks()[0].variables) result.functions[var] = Edge::constant(play_[var]);
    // The first move was doubted last.
    if (blocks().size() > 2) last_reply_->add_strategy(result);
    return result;
  }

  void report(Statistics& statistics) const override { statistics["expansion.refinements"] += refinements_; }

 private:
  [[nodiscard]] const std::vector<Block>& blocks() const { return circuit_.prefix.blocks(); }

  void push(const Aig& source, Edge goal, uint32_t first) {
    games_.push_back(std::make_unique<MoveTree>(source, goal, circuit_.prefix, first, play_, budget_));
  }

  // Whether the player of the innermost game wins it, if that is known by now.
  Truth step() {
    MoveTree& game = *games_.back();
    if (!game.is_solved()) return game.solve() == Truth::False ? Truth::False : Truth::Unknown;
    const std::optional<uint32_t> block = game.next_doubt(play_);
    if (!block) return Truth::True;
    if (*block + 1 < blocks().size()) {
      push(game.aig(), ~game.goal(), *block);
    } else if (const Truth wins = find_last_move(); wins != Truth::Unknown) {
      answer_doubt(wins);
    }
    return Truth::Unknown;
  }

  void answer_doubt(Truth opponent_wins) {
    if (opponent_wins == Truth::False) return games_.back()->dismiss_doubt();
    ++refinements_;
    games_.back()->confirm_doubt(play_);
  }

  // Most games have one block, and one solver serves them all.
  Truth find_last_move() {
    std::vector<Edge> moves;
    for (const Block& block : std::span(blocks()).first(blocks().size() - 1)) {
      for (const BoolVar var : block.variables) moves.push_back(circuit_.input(var) ^ !play_[var]);
    }
    const Truth wins = last_mover_.solve(moves);
    if (wins != Truth::True) return wins;
    for (const BoolVar var : blocks().back().variables) play_[var] = last_mover_.value(circuit_.input(var));
    return wins;
  }

  Budget& budget_;
  Circuit circuit_;
  // The moves that lead to the innermost game; further in, the latest that were tried.
  Assignment play_;
  sat::CircuitSolver last_mover_;
  std::vector<std::unique_ptr<MoveTree>> games_;
  std::unique_ptr<MoveTree> last_reply_;
  bool first_player_wins_ = false;
  uint64_t refinements_ = 0;
};

}  // namespace

std::unique_ptr<Engine> expansion(CircuitTask task) {
  return task.circuit.prefix.is_linear() ? std::make_unique<Expansion>(std::move(task)) : nullptr;
}

}  // namespace herbrand::qbf::engines
