#include "preprocess/preprocess.hpp"

#include "preprocess/common_equalities.hpp"
#include "preprocess/higher_order/passes.hpp"
#include "preprocess/injectivity.hpp"
#include "preprocess/macros.hpp"
#include "preprocess/premises.hpp"
#include "preprocess/propagate_values.hpp"
#include "preprocess/simplify_quantifiers.hpp"
#include "preprocess/skolemize.hpp"
#include "preprocess/solve_equalities.hpp"
#include "preprocess/unification/simplify_by_unification.hpp"

namespace herbrand {

namespace {

// Each round walks the whole problem, and the search finds cheaply what later ones would.
constexpr int kMostRounds = 4;

void use_ground_facts(Workspace& workspace) {
  for (int round = 0; round < kMostRounds; ++round) {
    const bool solved = workspace.options.solve_equalities && solve_equalities(workspace);
    if (!propagate_values(workspace) && !solved) return;
  }
}

void simplify_quantified_facts(Workspace& workspace) {
  const Options& options = workspace.options;
  // Variables go before the nested existentials do, so that there are fewer Skolem functions, with fewer arguments.
  QuantifierSimplifier simplifier(workspace);
  bool changed = simplifier.run(false);
  if (options.macros) changed |= expand_macros(workspace);
  changed |= skolemize(workspace, options.skolemize_nested ? Existentials::All : Existentials::Outermost);
  changed |= simplifier.run(true);
  if (changed) use_ground_facts(workspace);
  introduce_inverses(workspace);
}

}  // namespace

Problem preprocess(Rewriter& rewriter, Budget& budget, const Options& options, Derivation& derivation,
                   std::vector<Fact> input) {
  Workspace workspace(rewriter, budget, options, derivation);
  for (Fact& fact : input) {
    const Term normal = rewriter.rewrite(fact.formula);
    if (normal != fact.formula) fact.reason = derivation.derive(Rule::Rewrite, normal, {fact.reason});
    fact.formula = normal;
    workspace.add(fact);
  }
  if (is_higher_order(workspace.terms, workspace.facts())) open_definitions(workspace);
  if (options.premise_depth > 0 && workspace.has_quantifiers()) select_premises(workspace);
  // The hypotheses of a negated goal become facts here, in time to be used.
  if (workspace.has_quantifiers()) skolemize(workspace, Existentials::Outermost);
  if (is_higher_order(workspace.terms, workspace.facts())) prepare_functions(workspace);
  learn_common_equalities(workspace);
  use_ground_facts(workspace);
  // This needs the quantifiers as they were written.
  if (options.sub != "off" && workspace.has_quantifiers()) simplify_by_unification(workspace);
  if (workspace.has_quantifiers()) simplify_quantified_facts(workspace);
  return workspace.finish();
}

}  // namespace herbrand
