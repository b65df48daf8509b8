#include "engine/game_search.hpp"

namespace herbrand {

GameSearch::GameSearch(const SearchInput& input) : game_(input.environment, input.options) {
  const std::vector<Term> formulas = formulas_of(input.problem.facts);
  applies_ = game::fragment_of(input.environment.terms, formulas) != game::Fragment::Foreign;
  for (size_t i = 0; applies_ && i < formulas.size(); ++i) {
    game_.root().add_goal(formulas[i], input.tracked[i]);
    if (input.tracked[i]) tracked_.emplace(formulas[i], input.problem.facts[i].reason);
  }
}

Progress GameSearch::run() {
  switch (applies_ ? game_.play() : game::Result::Failed) {
    case game::Result::Won: return Progress::Candidate;
    case game::Result::Paused: return Progress::Paused;
    case game::Result::Failed: return Progress::Failed;
    case game::Result::Lost: break;
  }
  for (const Term formula : game_.root().blamed()) refuted_facts_.push_back(tracked_.at(formula));
  return Progress::Refuted;
}

}  // namespace herbrand
