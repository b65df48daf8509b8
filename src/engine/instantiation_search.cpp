#include "engine/instantiation_search.hpp"

#include <algorithm>

#include "quant/profile.hpp"
#include "util/options.hpp"

namespace herbrand {
namespace {

bool wants_relevancy(const SearchInput& input) {
  if (input.options.relevancy != "auto") return input.options.relevancy == "on";
  return std::ranges::any_of(input.problem.facts,
                             [&](const Fact& fact) { return input.environment.terms.has_quantifier(fact.formula); });
}

}  // namespace

InstantiationSearch::InstantiationSearch(const SearchInput& input)
    : ground_(input.environment, input.options, wants_relevancy(input)), rounds_(ground_) {
  std::vector<Lit> guards;
  for (size_t i = 0; i < input.problem.facts.size(); ++i) {
    const Fact& fact = input.problem.facts[i];
    const Lit guard = input.tracked[i] ? guards.emplace_back(ground_.fresh_literal()) : kTrueLit;
    if (input.tracked[i]) guarded_.emplace(guard.var(), fact.reason);
    ground_.assert_formula(fact.formula, guard);
  }
  ground_.assume(guards);
}

Progress InstantiationSearch::run() {
  outcome_ = ground_.search();
  if (outcome_ == ground::Outcome::Paused) return Progress::Paused;
  return outcome_ == ground::Outcome::Unsat ? Progress::Refuted : Progress::Candidate;
}

std::vector<Step> InstantiationSearch::refuted_facts() const {
  std::vector<Step> steps;
  for (const Lit guard : ground_.failed_assumptions()) steps.push_back(guarded_.at(guard.var()));
  return steps;
}

void InstantiationSearch::build_model(Model& model) {
  std::vector<Term> values;
  if (!rounds_.write_model(model)) ground_.build_model(model, values);
}

std::string InstantiationSearch::reason_unknown() const {
  if (!rounds_.asserted().empty()) return "(incomplete quantifiers)";
  return outcome_ == ground::Outcome::GaveUp ? "(incomplete (theory arithmetic))" : "incomplete";
}

std::string InstantiationSearch::describe_instances() {
  return quant::describe_instances(ground_.environment().terms, ground_.egraph(), rounds_.gate());
}

void InstantiationSearch::report(Statistics& statistics) const {
  ground_.report(statistics);
  rounds_.report(statistics);
}

}  // namespace herbrand
