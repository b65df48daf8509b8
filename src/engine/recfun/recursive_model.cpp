#include "engine/recfun/recursive_model.hpp"

#include <algorithm>

#include "engine/recfun/admissibility.hpp"
#include "engine/recfun/narrowing.hpp"
#include "term/substitution.hpp"

namespace herbrand::recfun {

RecursiveModel::RecursiveModel(Environment environment, const Options& options,
                               std::span<const RecursiveFunction> plain)
    : environment_(environment), options_(options), probe_(environment, options, "trigger") {
  for (const RecursiveFunction& function : plain) equations_.push_back(defining_formula(environment.terms, function));
}

void RecursiveModel::add(const RecursiveFunction& function) {
  const bool is_new = std::ranges::count(functions_, function.symbol, &RecursiveFunction::symbol) == 0;
  if (is_new) functions_.push_back(function);
  (is_new ? equations_ : repeated_).push_back(defining_formula(environment_.terms, function));
}

bool RecursiveModel::load(Model& model) {
  Problem problem;
  for (const Term equation : Terms(equations_).last(functions_.size())) problem.facts.push_back({equation, {}});
  const std::vector<bool> tracked(problem.facts.size());
  const Program program({environment_, options_, problem, tracked});
  if (!program.assertions().empty() || !is_admissible(environment_, options_, program)) return false;
  for (const auto [symbol, body] : functions_) model.define_recursive(symbol, body);
  return std::ranges::all_of(repeated_, [&](Term equation) { return implies(equation); });
}

bool RecursiveModel::implies(Term formula) const {
  constexpr uint64_t kWork = 5'000'000;
  if (functions_.empty()) return false;
  std::vector<Term> formulas = equations_;
  formulas.push_back(environment_.terms.negate(formula));
  return probe_.refutes(formulas, kWork);
}

Term RecursiveModel::witnessed(Term existential) const {
  constexpr uint64_t kWork = 100'000'000;
  TermStore& terms = environment_.terms;
  if (functions_.empty() || terms.kind(existential) != Kind::Not) return {};
  const Term universal = terms.arg(existential, 0);
  if (terms.kind(universal) != Kind::Forall || terms.has_quantifier(terms.body(universal))) return {};
  Problem problem;
  for (const Term equation : equations_) problem.facts.push_back({equation, {}});
  const std::vector<bool> tracked(problem.facts.size());
  const Program program({environment_, options_, problem, tracked});
  std::vector<Term> witnesses;
  for (const Sort sort : terms.binder(universal).sorts) {
    witnesses.push_back(terms.fresh_constant(SymbolKind::Skolem, "sk", sort));
  }
  std::vector<Term> formulas = program.assertions();
  formulas.push_back(terms.negate(substitute(terms, terms.body(universal), witnesses)));
  for (const Narrowing::Order order : {Narrowing::Order::Smallest, Narrowing::Order::Random}) {
    Narrowing narrowing(environment_, program, options_.seed);
    narrowing.start(formulas, order);
    if (narrowing.run(kWork) != Narrowing::Outcome::Found) continue;
    Model found(environment_.rewriter, environment_.budget);
    narrowing.build_model(found);
    for (Term& witness : witnesses) witness = found.evaluate(witness);
    return terms.negate(substitute(terms, terms.body(universal), witnesses));
  }
  return {};
}

}  // namespace herbrand::recfun
