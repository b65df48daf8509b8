#include "quant/finite/sort_inference.hpp"

#include <gtest/gtest.h>

namespace herbrand::quant {
namespace {

// Each level has the one below it under one variable and under two, so a term lies at many depths.
bool understands_levels(int levels, Budget& budget) {
  TermStore terms;
  const Sort sort = terms.declare_sort("U");
  const Term step =
      terms.apply(terms.declare_symbol("r", {sort, sort}, kBool), {terms.var(0, sort), terms.var(1, sort)});
  const Term far_step = terms.with_args(step, std::vector{terms.var(0, sort), terms.var(2, sort)});
  Term formula = terms.apply(terms.declare_symbol("p", {sort}, kBool), {terms.var(0, sort)});
  for (int level = 0; level < levels; ++level) {
    formula = terms.make(Kind::And, {terms.forall({{sort}}, terms.make(Kind::Or, {step, formula})),
                                     terms.forall({{sort, sort}}, terms.make(Kind::Or, {far_step, formula}))});
  }
  formula = terms.forall({{sort}}, formula);
  return SortInference(terms, budget, {&formula, 1}).is_understood();
}

TEST(SortInference, GivesUpRatherThanVisitEachTermAtEachDepth) {
  Budget budget;
  EXPECT_TRUE(understands_levels(50, budget));
  EXPECT_FALSE(understands_levels(2000, budget));
  EXPECT_LT(budget.work(), 10'000'000U);
}

}  // namespace
}  // namespace herbrand::quant
