#include "qbf/search/search.hpp"

#include "qbf/support.hpp"

namespace herbrand::qbf::testing {
namespace {

void expect_both_answers_certified(const Tally& tally, uint32_t count) {
  EXPECT_EQ(tally.proved + tally.refuted, count);
  EXPECT_GT(std::min(tally.proved, tally.refuted), count / 5);
  EXPECT_GE(tally.certified, tally.proved / 2);
}

TEST(QbfSearch, AgreesWithBruteForce) {
  expect_both_answers_certified(compare_with_brute_force(make_search, Shape::Qbf, 600), 600);
}

TEST(QbfSearch, AgreesWithBruteForceWhenItLearnsDependencies) {
  expect_both_answers_certified(compare_with_brute_force(make_dependency_learning, Shape::Qbf, 600), 600);
}

TEST(QbfSearch, AgreesWithBruteForceOnDependencySets) {
  expect_both_answers_certified(compare_with_brute_force(make_search, Shape::Dqbf, 300), 300);
}

}  // namespace
}  // namespace herbrand::qbf::testing
