// The problem while the passes work on it, and the tools that they share.
#pragma once

#include <algorithm>
#include <vector>

#include "preprocess/problem.hpp"
#include "proof/equations.hpp"
#include "term/rewriter.hpp"
#include "term/term_map.hpp"
#include "util/options.hpp"

namespace herbrand {

// A quantifier higher than this is left as it is. Work on each of a chain of nested quantifiers takes time quadratic in
// its length, and some of that work recurses.
inline constexpr uint32_t kHighestSimplifiedQuantifier = 256;

class Workspace {
 public:
  Workspace(Rewriter& rewriter, Budget& budget, const Options& options, Derivation& derivation)
      : rewriter(rewriter), terms(rewriter.terms()), budget(budget), options(options), derivation(derivation) {}

  // Adds the conjuncts of a formula in normal form that are not there yet. After False, nothing more is added.
  void add(Fact fact);
  void define(Symbol symbol, Term body) { problem_.definitions.push_back({symbol, body}); }
  void note_loss(Loss loss) { problem_.loss = std::max(problem_.loss, loss); }
  Statistics& statistics() { return problem_.statistics; }
  // Removes the facts, for a pass to add them again in another form.
  std::vector<Fact> take_facts();

  // Replaces each formula by its image, which follows from it alone by `rule`. Returns whether any changed.
  template <class Map>
  bool map_facts(Rule rule, Map&& map) {
    return replace_facts(map,
                         [&](const Fact& fact, Term image) { return derivation.derive(rule, image, {fact.reason}); });
  }
  // Likewise where the map records why the two are equivalent.
  template <class Map>
  bool map_facts(Equations& equations, Map&& map) {
    return replace_facts(map, [&](const Fact& fact, Term image) {
      return derivation.derive(Rule::Replace, image, {fact.reason, equations.find(fact.formula, image)});
    });
  }
  // Likewise where `justify(fact, image)` gives the reason.
  template <class Map, class Justify>
  bool replace_facts(Map&& map, Justify&& justify) {
    bool changed = false;
    for (const Fact fact : take_facts()) {
      const Term image = map(fact.formula);
      changed = changed || image != fact.formula;
      add(image == fact.formula ? fact : Fact{image, justify(fact, image), fact.is_goal});
    }
    return changed;
  }

  [[nodiscard]] const std::vector<Fact>& facts() const { return problem_.facts; }
  [[nodiscard]] bool has_quantifiers() const { return has_quantifiers_; }
  Problem finish() { return std::move(problem_); }

  Rewriter& rewriter;
  TermStore& terms;
  Budget& budget;
  const Options& options;
  Derivation& derivation;

 private:
  Problem problem_;
  TermSet added_;
  std::vector<Fact> pending_;
  bool is_refuted_ = false;
  bool has_quantifiers_ = false;
};

}  // namespace herbrand
