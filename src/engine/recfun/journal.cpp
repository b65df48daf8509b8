#include "engine/recfun/journal.hpp"

#include <utility>

namespace herbrand::recfun {

void Journal::begin_move() {
  if (is_kept_) next_ = {};
}

void Journal::use_simplification() {
  if (!is_kept_) return;
  for (Use& use : log_.uses()) next_.uses.push_back(std::move(use));
}

void Journal::use(Use use) {
  if (is_kept_) next_.uses.push_back(std::move(use));
}

void Journal::note_hypothesis(Term formula, Terms fixed) {
  if (is_kept_) hypotheses_[formula].assign(fixed.begin(), fixed.end());
}

void Journal::use_hypothesis(const Descent& descent, Term formula, Terms values, std::span<const Use> uses) {
  if (!is_kept_) return;
  next_.descent = descent;
  std::vector<Term> all = hypotheses_.at(formula);
  for (size_t i = 0; i < values.size(); ++i) all[i] = all[i] ? all[i] : values[i];
  next_.uses.push_back({Use::Source::Hypothesis, {}, std::move(all)});
  for (const Use& use : uses) next_.uses.emplace_back(use).outer_values.assign(values.begin(), values.end());
}

void Journal::bind(Binding::Way way, Term term, Terms variables, Symbol constructor) {
  if (is_kept_) next_.bindings.push_back({way, term, {variables.begin(), variables.end()}, constructor});
}

std::shared_ptr<Stage> Journal::stage_after(const std::shared_ptr<Stage>& before) {
  return std::make_shared<Stage>(Stage{before, std::make_shared<Move>(std::exchange(next_, {}))});
}

void Journal::end_move(Goal& goal) {
  if (!is_kept_) return;
  const bool is_idle = goal.stage && goal.stage->move->facts == goal.facts && goal.stage->move->values == goal.values &&
                       next_.bindings.empty();
  is_idle ? begin_move() : end_case(goal, goal.stage);
}

void Journal::end_case(Goal& goal, const std::shared_ptr<Stage>& fork) {
  if (!is_kept_) return;
  next_.facts = goal.facts;
  next_.values = goal.values;
  goal.stage = stage_after(fork);
}

void Journal::refute(const Goal& goal) {
  if (!is_kept_) return;
  next_.is_refutation = true;
  next_.values = goal.values;
  const std::shared_ptr<Stage> last = stage_after(goal.stage);
  for (const Stage* stage = last.get(); stage->before && stage->before->open_cases > 0; stage = stage->before.get()) {
    stage->before->move->cases.push_back(stage->move);
    if (--stage->before->open_cases > 0) return;
  }
}

std::shared_ptr<Stage> Journal::fork(const Goal& goal, size_t cases) const {
  if (!is_kept_) return {};
  const auto move = std::make_shared<Move>(Move{.facts = goal.facts, .values = goal.values});
  return std::make_shared<Stage>(Stage{goal.stage, move, cases});
}

std::vector<Term> Journal::key_of(const Goal& goal, Term lemma) {
  std::vector<Term> key = goal.facts;
  key.push_back(lemma);
  return key;
}

void Journal::note_guess(const Goal& goal, const Goal& guess, Term lemma, Terms variables) {
  if (!is_kept_) return;
  Guess noted{{}, {variables.begin(), variables.end()}};
  for (const Stage* stage = guess.stage.get(); stage != goal.stage.get(); stage = stage->before.get()) {
    noted.moves.push_back({.bindings = stage->move->bindings, .uses = stage->move->uses, .facts = stage->move->facts});
  }
  guesses_.emplace(key_of(goal, lemma), std::move(noted));
}

void Journal::refute_by_guess(Goal goal, Term lemma) {
  if (!is_kept_) return;
  const Guess& guess = guesses_.at(key_of(goal, lemma));
  for (size_t i = guess.moves.size(); i-- > 0;) {
    next_ = guess.moves[i];
    goal.stage = stage_after(goal.stage);
  }
  next_ = {.uses = {{Use::Source::Lemma, lemma, guess.variables}}};
  refute(goal);
}

void Journal::note_proof(Term lemma, const std::shared_ptr<Stage>& first) {
  if (is_kept_) proofs_.emplace(lemma, first->move);
}

void Journal::note_consequence(Term clause, Term formula) {
  if (is_kept_) consequences_.emplace(clause, Consequence{formula, log_.uses()});
}

}  // namespace herbrand::recfun
