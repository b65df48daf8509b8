#include "quant/game/game.hpp"

#include <algorithm>

namespace herbrand::game {

Game::Game(Environment environment, const Options& options)
    : environment_(environment), options_(options), blocks_(environment) {
  enter(seats_.emplace_back(environment_, options_, blocks_), Phase::Moving);
}

Game::Seat& Game::attacker_of(Block& block) {
  Seat*& known = attackers_[block.proxy];
  if (known == nullptr) {
    known = &seats_.emplace_back(environment_, options_, blocks_);
    known->player.attack(block);
  }
  return *known;
}

void Game::enter(Seat& seat, Phase phase) {
  seat.phase = phase;
  seat.reasons.clear();
  in_play_.push_back(&seat);
}

Term Game::safe_region(const Seat& attacker, Model& model) {
  const auto found = std::find_if(attacker.safe_regions.rbegin(), attacker.safe_regions.rend(), [&](Term region) {
    environment_.budget.charge(4);
    return model.evaluate(region) == kTrue;
  });
  return found == attacker.safe_regions.rend() ? Term() : *found;
}

Result Game::play() {
  std::optional<Result> result;
  while (!result && !environment_.budget.slice_over()) {
    Seat& seat = *in_play_.back();
    switch (seat.phase) {
      case Phase::Moving: result = move(seat); break;
      case Phase::Defending: result = defend(seat); break;
      case Phase::Explaining: result = explain(seat); break;
      case Phase::Separating: result = separate(seat); break;
    }
  }
  return result.value_or(Result::Paused);
}

std::optional<Result> Game::move(Seat& seat) {
  const Move outcome = seat.player.move();
  if (outcome == Move::Paused) return Result::Paused;
  if (outcome == Move::Failed) return Result::Failed;
  ++moves_;
  if (outcome == Move::Made) {
    seat.phase = Phase::Defending;
    seat.next_claim = 0;
    seat.has_learned = false;
    return std::nullopt;
  }
  if (in_play_.size() == 1) return Result::Lost;
  ++claimant().next_claim;
  in_play_.pop_back();
  return std::nullopt;
}

// The root may have many claims and dear moves, so it hears all attackers before it moves again.
std::optional<Result> Game::defend(Seat& seat) {
  const bool is_root = in_play_.size() == 1;
  const bool has_heard_all = seat.next_claim == seat.player.claims().size();
  if (seat.has_learned && (has_heard_all || !is_root)) {
    seat.phase = Phase::Moving;
  } else if (has_heard_all) {
    if (is_root) return Result::Won;
    seat.phase = Phase::Explaining;
    seat.reasons.clear();
  } else if (Seat& attacker = attacker_of(*seat.player.claims()[seat.next_claim]);
             safe_region(attacker, seat.player.model())) {
    ++seat.next_claim;
  } else {
    attacker.player.fix_parameters(seat.player.model());
    enter(attacker, Phase::Moving);
  }
  return std::nullopt;
}

std::optional<Result> Game::explain(Seat& seat) {
  if (seat.reasons.size() < seat.player.claims().size()) {
    Seat& attacker = attacker_of(*seat.player.claims()[seat.reasons.size()]);
    if (const Term region = safe_region(attacker, seat.player.model())) {
      seat.reasons.push_back(region);
    } else {
      start_separation(attacker, seat.player.model());
    }
    return std::nullopt;
  }
  const std::vector<Term> region = seat.player.project_win(seat.reasons);
  Seat& loser = claimant();
  in_play_.pop_back();
  const Term conjunction = environment_.rewriter.make(Kind::And, region);
  if (loser.player.model().evaluate(conjunction) != kTrue) {
    // The attacker has chosen the value of a term, such as a division by zero, that was not its to choose.
    return seat.player.add_parameters(conjunction) ? std::nullopt : std::optional(Result::Failed);
  }
  ++lemmas_;
  loser.player.learn(*loser.player.claims()[loser.next_claim++], region);
  loser.has_learned = true;
  return std::nullopt;
}

// The borders of earlier regions are likely to serve again, and each spares a search.
void Game::start_separation(Seat& attacker, Model& point) {
  enter(attacker, Phase::Separating);
  const TermStore& terms = environment_.terms;
  HashSet<Term> seen;
  for (const Term& region : attacker.safe_regions) {
    for (const Term border : terms.kind(region) == Kind::And ? terms.args(region) : Terms(&region, 1)) {
      environment_.budget.charge(4);
      if (seen.insert(border).second && point.evaluate(border) == kTrue) attacker.reasons.push_back(border);
    }
  }
  attacker.player.suppose(attacker.reasons);
}

// The seat has no move at its claimant's move, so each region in which it has one misses that point by some literal.
std::optional<Result> Game::separate(Seat& seat) {
  const Move outcome = seat.player.move();
  if (outcome == Move::Paused) return Result::Paused;
  if (outcome == Move::Failed) return Result::Failed;
  ++separations_;
  if (outcome == Move::None) {
    seat.safe_regions.push_back(environment_.rewriter.make(Kind::And, seat.player.blamed()));
    in_play_.pop_back();
    return std::nullopt;
  }
  const std::optional<std::vector<Term>> region = seat.player.project_move();
  if (!region) return Result::Failed;
  const size_t known = seat.reasons.size();
  for (const Term literal : *region) {
    if (claimant().player.model().evaluate(literal) == kFalse)
      seat.reasons.push_back(environment_.terms.negate(literal));
  }
  if (seat.reasons.size() == known) return Result::Failed;
  seat.player.suppose(seat.reasons);
  return std::nullopt;
}

bool Game::is_won_in(Model& model) {
  const auto agrees = [&](Term term) { return model.evaluate(term) == root().model().evaluate(term); };
  return std::ranges::all_of(root().literals(), agrees) && std::ranges::all_of(root().claims(), [&](Block* claim) {
           const Seat& attacker = attacker_of(*claim);
           if (safe_region(attacker, root().model())) return !!safe_region(attacker, model);
           return std::ranges::all_of(attacker.player.parameters(), agrees);
         });
}

void Game::report(Statistics& statistics) const {
  statistics["game.players"] += seats_.size();
  statistics["game.moves"] += moves_;
  statistics["game.lemmas"] += lemmas_;
  statistics["game.separations"] += separations_;
  for (const Seat& seat : seats_) seat.player.report(statistics);
}

}  // namespace herbrand::game
