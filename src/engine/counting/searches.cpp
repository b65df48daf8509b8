#include "engine/counting/searches.hpp"

#include <algorithm>

#include "preprocess/skolemize.hpp"
#include "quant/model/model_checker.hpp"
#include "term/count.hpp"
#include "term/traversal.hpp"

namespace herbrand::counting {
namespace {

constexpr uint64_t kBindingsPerFact = 1 << 22;
constexpr uint64_t kWorkPerOpenFact = 2'000'000;

}  // namespace

bool has_counts(const TermStore& terms, const std::vector<Fact>& facts) {
  bool found = false;
  HashSet<Term> seen;
  for (const Fact& fact : facts) {
    walk(
        terms, fact.formula,
        [&](Term term) { return !found && terms.is_higher_order(term) && seen.insert(term).second; },
        [&](Term term) { found = found || is_count(terms, term); });
  }
  return found;
}

Problem prepare(Environment environment, const Options& options, Derivation& derivation,
                const std::vector<Fact>& input) {
  Workspace workspace(environment.rewriter, environment.budget, options, derivation);
  for (const Fact& fact : input) {
    const Term normal = environment.rewriter.rewrite(fact.formula);
    workspace.add({normal, derivation.derive(Rule::Rewrite, normal, {fact.reason}), fact.is_goal});
  }
  if (workspace.has_quantifiers()) skolemize(workspace, Existentials::Outermost);
  return workspace.finish();
}

std::unique_ptr<Search> make_counting_search(const SearchInput& input) {
  const bool is_sized = std::ranges::count(split(input.options.inst, ','), "finite") > 0;
  return is_sized ? make_sized_search(input) : make_venn_search(input);
}

bool is_model_of_facts(const SearchInput& input, Model& model) {
  std::vector<Term> open;
  for (const Fact& fact : input.problem.facts) {
    const Term value = model.evaluate(fact.formula, {}, kBindingsPerFact);
    if (value == kFalse) return false;
    if (!value) open.push_back(fact.formula);
  }
  quant::ModelChecker checker(input.environment, input.options, model);
  return std::ranges::all_of(open,
                             [&](Term formula) { return checker.decide(formula, kWorkPerOpenFact) == Truth::True; });
}

}  // namespace herbrand::counting
