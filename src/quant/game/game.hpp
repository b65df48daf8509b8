// Decides formulas of linear arithmetic with any alternation of quantifiers, as a game on the tree of quantifiers.
//
// A player moves, and each quantifier that it claims is attacked by a player of its own, with the parameters fixed at
// that move. An attacker that wins projects its move, and the claimant learns that the quantifier is false in all that
// region. Where the attacker has no move, a region around the claimant's move in which it has none is found by asking
// for a move nearby, projecting it, and excluding it, until none is left. A player whose claims all stand has won.
// Every lemma is valid, and in linear arithmetic there are only finitely many.
//
//   forall y. y <= x or y > 5:   the root tries x = 0, and the attacker wins with y = 1
//   the root learns  x < 5 -> not forall..,  tries x = 5, and the attacker has no move
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "quant/game/player.hpp"

namespace herbrand::game {

enum class Result : uint8_t { Won, Lost, Paused, Failed };

class Game {
 public:
  Game(Environment environment, const Options& options);

  // The player whose goals are the problem. All variables in them must be of plain sorts.
  Player& root() { return seats_.front().player; }
  // For the root, until the budget's slice is over.
  Result play();
  // After Won: whether the win carries over to this model, so that the goals are true in it.
  bool is_won_in(Model& model);
  void report(Statistics& statistics) const;

 private:
  enum class Phase : uint8_t { Moving, Defending, Explaining, Separating };
  struct Seat {
    Seat(Environment environment, const Options& options, Blocks& blocks) : player(environment, options, blocks) {}

    Player player;
    std::vector<Term> safe_regions;  // formulas that imply the attacked quantifier
    // While it is in play. A quantifier is never inside itself, so a seat is in play at most once.
    Phase phase = Phase::Moving;
    size_t next_claim = 0;
    bool has_learned = false;
    std::vector<Term> reasons;  // Explaining: a safe region for each claim so far. Separating: the literals supposed.
  };

  Seat& attacker_of(Block& block);
  Seat& claimant() { return *in_play_[in_play_.size() - 2]; }
  void enter(Seat& seat, Phase phase);
  void start_separation(Seat& attacker, Model& point);
  Term safe_region(const Seat& attacker, Model& model);

  std::optional<Result> move(Seat& seat);
  std::optional<Result> defend(Seat& seat);
  std::optional<Result> explain(Seat& seat);
  std::optional<Result> separate(Seat& seat);

  Environment environment_;
  const Options& options_;
  Blocks blocks_;
  std::deque<Seat> seats_;
  HashMap<Term, Seat*> attackers_;  // by proxy
  std::vector<Seat*> in_play_;      // the root first
  uint64_t moves_ = 0;
  uint64_t lemmas_ = 0;
  uint64_t separations_ = 0;
};

}  // namespace herbrand::game
