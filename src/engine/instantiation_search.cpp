#include "engine/instantiation_search.hpp"

#include <algorithm>

#include "engine/proving/search_proof.hpp"
#include "preprocess/premises.hpp"
#include "quant/profile.hpp"
#include "util/options.hpp"

namespace herbrand {
namespace {

bool wants_relevancy(const SearchInput& input) {
  if (input.options.relevancy != "auto") return input.options.relevancy == "on";
  return is_quantified(input.environment.terms, input.problem.facts);
}

// A quantifier's instances cost at least its generation, so those of a distant axiom wait behind those of a near one.
std::vector<uint32_t> first_generations(const SearchInput& input) {
  constexpr uint32_t kFarthest = 5;
  const std::vector<Fact>& facts = input.problem.facts;
  const Environment& environment = input.environment;
  if (input.options.premise_price == 0) return std::vector<uint32_t>(facts.size());
  std::vector<uint32_t> generations =
      distances_from_goal(environment.terms, environment.budget, facts, input.options.premise_tolerance);
  for (uint32_t& generation : generations) {
    generation = (std::clamp(generation, 1U, kFarthest) - 1) * input.options.premise_price;
  }
  return generations;
}

}  // namespace

InstantiationSearch::InstantiationSearch(const SearchInput& input)
    : facts_(input.problem.facts), ground_(input.environment, input.options, wants_relevancy(input)), rounds_(ground_) {
  if (input.options.wants_proof()) ground_.keep_trace();
  const std::vector<uint32_t> generations = first_generations(input);
  std::vector<Lit> guards;
  for (size_t i = 0; i < input.problem.facts.size(); ++i) {
    const Fact& fact = input.problem.facts[i];
    const Lit guard = input.tracked[i] ? guards.emplace_back(ground_.fresh_literal()) : kTrueLit;
    if (input.tracked[i]) guarded_.emplace(guard.var(), fact.reason);
    ground_.assert_formula(fact.formula, guard, generations[i]);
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

proof::Line InstantiationSearch::prove(proving::Elaborator& elaborator) {
  HashMap<Term, const Fact*> by_formula(2 * facts_.size());
  for (const Fact& fact : facts_) by_formula.emplace(fact.formula, &fact);
  return proving::prove_search(elaborator, rounds_, [&](Term formula) {
    const auto found = by_formula.find(formula);
    return found != by_formula.end() ? elaborator.fact(*found->second) : elaborator.functions().choice_lemma(formula);
  });
}

void InstantiationSearch::build_model(Model& model) {
  std::vector<Term> values;
  if (!rounds_.write_model(model)) ground_.build_model(model, values);
}

std::vector<Term> InstantiationSearch::new_units() {
  std::vector<Term> units;
  const sat::Solver& sat = ground_.sat();
  for (; units_given_ < sat.assignments().size(); ++units_given_) {
    const Lit lit = sat.assignments()[units_given_];
    if (sat.level(lit.var()) > 0) break;
    const ground::Variable& variable = ground_.encoding().variable(lit.var());
    const bool is_atom = variable.role == ground::Role::Plain || variable.role == ground::Role::Node ||
                         variable.role == ground::Role::Comparison;
    if (!is_atom || !variable.term || lit == kTrueLit) continue;
    units.push_back(lit.negative() ? ground_.environment().terms.negate(variable.term) : variable.term);
  }
  return units;
}

void InstantiationSearch::learn_units(Terms literals) {
  // They come without proofs.
  if (ground_.sat().is_tracing()) return;
  ground_.environment().budget.charge(literals.size());
  for (const Term literal : literals) {
    const Lit lit = ground_.encoding().known_literal(literal);
    if (!lit || (ground_.value(lit) == Truth::True && ground_.sat().level(lit.var()) == 0)) continue;
    ground_.learn({&lit, 1});
    ++units_learned_;
  }
}

std::string InstantiationSearch::reason_unknown() const {
  if (!rounds_.asserted().empty()) return "(incomplete quantifiers)";
  return outcome_ == ground::Outcome::GaveUp ? "(incomplete (theory arithmetic))" : "incomplete";
}

quant::Profile InstantiationSearch::profile() {
  return quant::make_profile(rounds_, outcome_ == ground::Outcome::Unsat ? ground_.formulas() : Terms());
}

void InstantiationSearch::report(Statistics& statistics) const {
  ground_.report(statistics);
  rounds_.report(statistics);
  if (units_learned_ > 0) statistics["threads.units_used"] += units_learned_;
}

}  // namespace herbrand
