#include "engine/dialogue_search.hpp"

#include <algorithm>

#include "engine/schedule.hpp"
#include "preprocess/preprocess.hpp"

namespace herbrand {

DialogueSearch::DialogueSearch(Environment source, const Options& options)
    : budget_(source.budget),
      options_(dialogue_options(options)),
      transfer_(source.terms, terms_, budget_),
      ground_({terms_, rewriter_, budget_}, options_, true) {}

void DialogueSearch::keep_scopes(uint32_t depth) {
  for (; !groups_.empty() && groups_.back().depth > depth; groups_.pop_back())
    formulas_.resize(groups_.back().first_formula);
  ground_.retract_to(groups_.size());
}

void DialogueSearch::add(std::span<const Assertion> assertions, uint32_t depth) {
  const size_t end = size() + assertions.size();
  std::vector<Lit> guards;
  std::vector<std::pair<Term, Lit>> guarded;
  const auto simplify = [&](std::vector<Fact> facts, Lit guard) {
    Derivation none;
    if (is_quantified(terms_, facts)) facts = preprocess(rewriter_, budget_, options_, none, std::move(facts)).facts;
    for (const Fact& fact : facts) guarded.emplace_back(rewriter_.rewrite(fact.formula), guard);
  };
  const bool has_tracked = std::ranges::any_of(assertions, &Assertion::tracked);
  const bool is_permanent = depth == 0 && groups_.empty() && !has_tracked;
  const bool extends_group = !groups_.empty() && groups_.back().depth == depth && !has_tracked;
  const Lit shared = is_permanent    ? kTrueLit
                     : extends_group ? groups_.back().guard
                                     : guards.emplace_back(ground_.fresh_literal());
  std::vector<Fact> untracked;
  for (const Assertion& assertion : assertions) {
    const Fact fact{transfer_.copy(assertion.formula), Step()};
    if (!assertion.tracked) {
      untracked.push_back(fact);
      continue;
    }
    positions_[guards.emplace_back(ground_.fresh_literal()).var()] = assertion.position;
    simplify({fact}, guards.back());
  }
  simplify(std::move(untracked), shared);

  if (is_permanent) {
    permanent_ = end;
  } else if (extends_group) {
    groups_.back().end = end;
  } else {
    groups_.push_back({depth, end, formulas_.size(), shared});
    ground_.assume_further(guards);
  }
  for (const auto& [formula, guard] : guarded) {
    ground_.assert_in_group(formula, guard);
    formulas_.push_back(formula);
  }
}

Progress DialogueSearch::run() {
  outcome_ = ground_.search();
  most_active_nodes_ = std::max(most_active_nodes_, ground_.egraph().active_nodes().size());
  if (outcome_ == ground::Outcome::Paused) return Progress::Paused;
  return outcome_ == ground::Outcome::Unsat ? Progress::Refuted : Progress::Candidate;
}

std::vector<uint32_t> DialogueSearch::core() const {
  std::vector<uint32_t> core;
  for (const Lit guard : ground_.failed_assumptions()) {
    if (const auto found = positions_.find(guard.var()); found != positions_.end()) core.push_back(found->second);
  }
  std::ranges::sort(core);
  return core;
}

void DialogueSearch::copy_model(Model& model) {
  ++models_;
  Model own(rewriter_, budget_);
  std::vector<Term> values;
  ground_.build_model(own, values, true);
  transfer_.inverse(budget_).copy(own, model);
}

quant::Profile DialogueSearch::profile() {
  quant::Profile profile =
      quant::make_profile(rounds_, outcome_ == ground::Outcome::Unsat ? Terms(formulas_) : Terms());
  profile.search = " of the dialogue so far";
  return profile;
}

bool DialogueSearch::is_mostly_stale() const {
  constexpr size_t kNeverStale = 100'000;
  // The copy of a model visits every symbol, which matters once there have been many.
  constexpr size_t kManyModels = 500;
  constexpr size_t kFewSymbols = 500;
  const size_t room = 4 * (formulas_.size() + most_active_nodes_);
  return ground_.encoding().variable_count() > kNeverStale + room ||
         (models_ > kManyModels && terms_.symbol_count() > kFewSymbols + room);
}

void DialogueSearch::report(Statistics& statistics) const {
  ground_.report(statistics);
  rounds_.report(statistics);
  ++statistics["dialogue.starts"];
}

}  // namespace herbrand
