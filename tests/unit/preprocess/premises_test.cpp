#include "preprocess/premises.hpp"

#include <gtest/gtest.h>

#include "term/term_fixture.hpp"

namespace herbrand {
namespace {

class PremisesTest : public TermFixture {};

TEST_F(PremisesTest, ACommonSymbolSelectsOnlyUnderAWideTolerance) {
  const std::vector<Fact> facts{{negate(p(f(x))), Step(), true},
                                {forall(1, equal(f(var(0)), g(var(0)))), Step()},
                                {forall(1, p(g(var(0)))), Step()},
                                {forall(1, either(p(var(0)), r(var(0), var(0)))), Step()},
                                {forall(1, either(p(var(0)), r(var(0), f(y)))), Step()}};
  EXPECT_EQ(distances_from_goal(terms, budget, facts, 100),
            (std::vector<uint32_t>{0, kUnrelated, kUnrelated, kUnrelated, kUnrelated}));
  EXPECT_EQ(distances_from_goal(terms, budget, facts, 150), (std::vector<uint32_t>{0, 1, 2, 2, 1}));
  EXPECT_EQ(distances_from_goal(terms, budget, facts, 200), (std::vector<uint32_t>{0, 1, 1, 1, 1}));
}

TEST_F(PremisesTest, NegationsAreGuessedToBeGoalsUnlessOneIsMarked) {
  std::vector<Assertion> assertions{{negate(a)}, {b}, {forall(1, p(var(0)))}};
  guess_goals(terms, assertions);
  EXPECT_TRUE(assertions[0].is_goal && !assertions[1].is_goal && !assertions[2].is_goal);
  std::swap(assertions[0].is_goal, assertions[2].is_goal);
  guess_goals(terms, assertions);
  EXPECT_FALSE(assertions[0].is_goal);
}

}  // namespace
}  // namespace herbrand
