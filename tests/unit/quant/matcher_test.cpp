#include "quant/trigger/matcher.hpp"

#include <gtest/gtest.h>

#include "quant/ground_fixture.hpp"

namespace herbrand::quant {
namespace {

// Whether a term congruent to this application has been asserted.
bool is_present(GroundFixture& ground, Term application) {
  const TermStore& terms = ground.terms;
  testing::NaiveClosure closure = ground.closure;
  return std::ranges::any_of(ground.ground_terms, [&](Term term) {
    return terms.symbol(term) == terms.symbol(application) &&
           std::ranges::equal(terms.args(term), terms.args(application),
                              [&](Term a, Term b) { return closure.are_equal(a, b); });
  });
}

TEST(Matcher, FindsEveryMatchAndNoOtherAsTermsAndEqualitiesArrive) {
  size_t matches = 0;
  for (uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    GroundFixture ground(seed);
    TermStore& terms = ground.terms;
    const EGraph& egraph = ground.solver.egraph();
    Trigger trigger;
    while (free_variables(terms, terms.make(Kind::Pattern, trigger)).size() < 2) {
      const Term part = ground.words.next(2, 2);
      if (terms.arity(part) > 0 && !terms.is_closed(part)) trigger.push_back(part);
    }
    const Sort sort = ground.words.sort;
    const Term body =
        terms.apply(terms.declare_symbol("p", {sort, sort}, kBool), {terms.var(0, sort), terms.var(1, sort)});
    Quantifier quantifier(ground.solver.environment(), ground.solver.egraph(), terms.forall({{sort, sort}}, body),
                          kTrueLit, 0, 0);
    quantifier.is_asserted = true;
    Matcher matcher(ground.context, 0);
    ground.on_merge = [&](Node root, Node absorbed) { matcher.before_merge(root, absorbed); };
    for (uint64_t step = 0; step < 4; ++step) {
      if (step == seed % 3) {
        matcher.add(quantifier, {trigger});
        matcher.enable(quantifier);
      }
      ASSERT_TRUE(ground.add_literal(true));
      matcher.match();
    }
    for (uint64_t before = UINT64_MAX; before != ground.gate.admitted();) {
      before = ground.gate.admitted();
      ground.gate.release_cheapest(UINT32_MAX);
    }

    std::set<std::pair<Node, Node>> found;
    for (const Instance& instance : ground.gate.instances()) {
      found.emplace(egraph.root(instance.binding[0]), egraph.root(instance.binding[1]));
    }
    std::set<std::pair<Node, Node>> expected;
    ground.for_each_binding([&](const std::vector<Term>& binding) {
      if (!std::ranges::all_of(trigger,
                               [&](Term part) { return is_present(ground, substitute(terms, part, binding)); }))
        return;
      expected.emplace(egraph.root(egraph.node(binding[0])), egraph.root(egraph.node(binding[1])));
    });
    ASSERT_EQ(found, expected);
    matches += expected.size();
  }
  EXPECT_GT(matches, 100U);
}

}  // namespace
}  // namespace herbrand::quant
