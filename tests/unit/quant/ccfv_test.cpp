#include "quant/conflict/ccfv.hpp"

#include <gtest/gtest.h>

#include "quant/ground_fixture.hpp"

namespace herbrand::quant {
namespace {

// As in the paper, a disequality is entailed if its sides are equal to those of an asserted one.
bool is_refuted(GroundFixture& ground, Term literal) {
  const TermStore& terms = ground.terms;
  testing::NaiveClosure closure = ground.closure;
  if (terms.kind(literal) == Kind::Not) {
    const Terms sides = terms.args(terms.arg(literal, 0));
    return closure.are_equal(sides[0], sides[1]);
  }
  const Terms sides = terms.args(literal);
  return std::ranges::any_of(ground.disequalities, [&](const std::pair<Term, Term>& known) {
    return (closure.are_equal(sides[0], known.first) && closure.are_equal(sides[1], known.second)) ||
           (closure.are_equal(sides[1], known.first) && closure.are_equal(sides[0], known.second));
  });
}

TEST(Ccfv, FindsAConflictingInstanceExactlyIfThereIsOne) {
  int with_conflict = 0;
  int without_conflict = 0;
  for (uint64_t seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    GroundFixture ground(seed);
    TermStore& terms = ground.terms;
    if (!std::ranges::all_of(std::vector{true, false, true, false},
                             [&](bool sign) { return ground.add_literal(sign); })) {
      continue;
    }
    std::vector<Term> literals(1 + seed % 3);
    for (Term& literal : literals) {
      literal = terms.make(Kind::Eq, {ground.words.next(1 + seed % 2, 2), ground.words.next(1, 2)});
      if (ground.words.random.below(2) == 0) literal = terms.negate(literal);
    }
    const auto conflicts = [&](const std::vector<Term>& binding) {
      return std::ranges::all_of(literals, [&](Term l) { return is_refuted(ground, substitute(terms, l, binding)); });
    };
    bool exists = false;
    ground.for_each_binding([&](const std::vector<Term>& binding) { exists = exists || conflicts(binding); });

    const Term formula = terms.forall({{ground.words.sort, ground.words.sort}}, terms.make(Kind::Or, literals));
    const Quantifier quantifier(ground.solver.environment(), ground.solver.egraph(), formula, kTrueLit, 0, 0);
    Representatives representatives(ground.context);
    bool found = false;
    const Ccfv::Sink check = [&](Nodes binding) {
      found = true;
      EXPECT_TRUE(conflicts({ground.solver.egraph().term(binding[0]), ground.solver.egraph().term(binding[1])}));
      return false;
    };
    ASSERT_TRUE(Ccfv(ground.context, representatives).find_conflicts(quantifier, UINT64_MAX, check));
    ASSERT_EQ(found, exists);
    ++(exists ? with_conflict : without_conflict);
  }
  EXPECT_GT(with_conflict, 30);
  EXPECT_GT(without_conflict, 30);
}

}  // namespace
}  // namespace herbrand::quant
