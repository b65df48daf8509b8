#include "preprocess/higher_order/passes.hpp"

#include <algorithm>

#include "preprocess/higher_order/definitions.hpp"
#include "preprocess/higher_order/encoding.hpp"
#include "preprocess/higher_order/extensionality.hpp"
#include "preprocess/higher_order/goal_equalities.hpp"
#include "preprocess/simplify_quantifiers.hpp"
#include "preprocess/skolemize.hpp"
#include "quant/lambda/guesser.hpp"

namespace herbrand {
namespace {

// A conjecture with more universal hypotheses than this has a library among them.
constexpr int kMostOwnHypotheses = 8;
constexpr uint64_t kWorkPerEarlyGuess = 20'000;

void add_guesses(Workspace& workspace) {
  const TermStore& terms = workspace.terms;
  lambda::Guesser guesser({workspace.terms, workspace.rewriter, workspace.budget}, workspace.options, nullptr);
  HashMap<Term, std::pair<Fact, uint32_t>> origins;  // of each quantifier, with its generation
  const auto offer = [&](Fact fact, uint32_t generation) {
    if (terms.kind(fact.formula) != Kind::Forall || !lambda::binds_function(terms, fact.formula)) return;
    if (origins.try_emplace(fact.formula, fact, generation).second) {
      guesser.add_quantifier(fact.formula, generation);
    }
  };
  std::vector<Term> formulas;
  formulas.reserve(workspace.facts().size());
  for (const Fact fact : workspace.facts()) {
    formulas.push_back(fact.formula);
    offer(fact, 0);
  }
  if (origins.empty()) return;
  guesser.targets().add_problem(formulas);
  const uint64_t end = workspace.budget.work() + kWorkPerEarlyGuess * workspace.options.function_guesses;
  for (uint64_t i = 0; i < workspace.options.function_guesses; ++i) {
    const std::optional<lambda::Guess> guess = guesser.next(end);
    if (!guess) return;
    auto [fact, generation] = origins.at(guess->quantifier);
    fact.formula = guess->special_case;
    fact.reason = workspace.derivation.derive(Rule::Instantiate, fact.formula, {fact.reason}, guess->values);
    workspace.add(fact);
    offer(fact, generation + 1);
  }
}

}  // namespace

bool is_higher_order(const TermStore& terms, const std::vector<Fact>& facts) {
  return std::ranges::any_of(facts, [&](const Fact& fact) { return terms.is_higher_order(fact.formula); });
}

void open_definitions(Workspace& workspace) {
  unfold_definitions(workspace);
  const auto is_hypothesis = [&](const Fact& fact) {
    return fact.is_goal && workspace.terms.kind(fact.formula) == Kind::Forall;
  };
  const auto hypotheses = std::ranges::count_if(workspace.facts(), is_hypothesis);
  if (hypotheses <= kMostOwnHypotheses || hypotheses == std::ranges::count_if(workspace.facts(), &Fact::is_goal))
    return;
  for (Fact fact : workspace.take_facts()) {
    fact.is_goal = fact.is_goal && !is_hypothesis(fact);
    workspace.add(fact);
  }
}

void prepare_functions(Workspace& workspace) {
  const auto simplify = [&] {
    QuantifierSimplifier(workspace).run(false);
    skolemize(workspace, Existentials::Outermost);
    unfold_definitions(workspace);
  };
  simplify();
  expand_function_equalities(workspace);
  instantiate_at_goal_equalities(workspace);
  simplify();
  if (workspace.options.function_guesses > 0) {
    add_guesses(workspace);
    simplify();
  }
  if (workspace.options.lambdas == "encode") encode_functions(workspace);
}

}  // namespace herbrand
