#include "engine/search.hpp"

#include <algorithm>

#include "quant/profile.hpp"

namespace herbrand {
namespace {

bool wants_relevancy(const TermStore& terms, const Options& options, const Problem& problem) {
  if (options.relevancy != "auto") return options.relevancy == "on";
  return std::ranges::any_of(problem.facts, [&](const Fact& fact) { return terms.has_quantifier(fact.formula); });
}

}  // namespace

Search::Search(Environment environment, Options options, const Problem& problem, const std::vector<bool>& tracked)
    : options_(std::move(options)),
      problem_(problem),
      ground_(environment, options_, wants_relevancy(environment.terms, options_, problem)),
      rounds_(ground_) {
  std::vector<Lit> guards;
  for (size_t i = 0; i < problem.facts.size(); ++i) {
    const Lit guard = tracked[i] ? guards.emplace_back(ground_.fresh_literal()) : kTrueLit;
    if (tracked[i]) guarded_.emplace(guard.var(), problem.facts[i].reason);
    ground_.assert_formula(problem.facts[i].formula, guard);
  }
  ground_.assume(guards);
}

std::vector<Step> Search::refuted_facts() const {
  std::vector<Step> steps;
  for (const Lit guard : ground_.failed_assumptions()) steps.push_back(guarded_.at(guard.var()));
  return steps;
}

void Search::build_model(Model& model) {
  std::vector<Term> values;
  ground_.build_model(model, values);
  for (const Definition& definition : problem_.definitions) model.define(definition.symbol, definition.body);
}

std::string Search::describe_instances() {
  return quant::describe_instances(ground_.environment().terms, ground_.egraph(), rounds_.gate());
}

void Search::report(Statistics& statistics) const {
  ground_.report(statistics);
  rounds_.report(statistics);
}

}  // namespace herbrand
