#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "herbrand/herbrand.hpp"

namespace herbrand_v1 {
namespace {

class Library : public testing::Test {
 protected:
  Term number(const std::string& text) { return context.value(text, integer); }

  Context context;
  Sort integer = context.sort("Int");
  Term x = context.constant("x", integer);
  Term y = context.constant("y", integer);
  Solver solver{context};
};

TEST_F(Library, SolvesIncrementallyWithModelsAndCores) {
  solver.add(
      context.forall({y}, context.apply("=>", {context.apply(">", {y, x}), context.apply(">", {y, number("3")})})));
  solver.push();
  solver.add(context.apply("<", {x, number("4")}));
  ASSERT_EQ(solver.check(), Answer::Sat);
  EXPECT_EQ(solver.value(x), number("3"));
  const Term large = context.apply(">", {x, number("9")});
  ASSERT_EQ(solver.check({context.apply(">", {y, number("0")}), large}), Answer::Unsat);
  EXPECT_EQ(solver.unsat_core(), std::vector{large});
  solver.pop();
  EXPECT_EQ(solver.check({large}), Answer::Sat);
}

TEST_F(Library, GivesProofsAndMinimalCores) {
  solver.set_option("produce-proofs", "true");
  solver.set_option("minimal-unsat-cores", "true");
  solver.add(context.apply("<=", {x, y}));
  ASSERT_EQ(solver.check(), Answer::Sat);
  EXPECT_THROW(solver.proof(), Error);
  const Term low = context.apply("<=", {y, number("3")});
  const Term high = context.apply("<=", {number("5"), x});
  ASSERT_EQ(solver.check({context.apply("<=", {number("0"), x}), low, high}), Answer::Unsat);
  EXPECT_EQ(solver.unsat_core(), (std::vector{low, high}));
  EXPECT_NE(solver.proof().find("(cl)"), std::string::npos);
}

TEST_F(Library, RefusesAProofThatWasNotPrepared) {
  ASSERT_EQ(solver.check({context.apply("<", {x, x})}), Answer::Unsat);
  solver.set_option("produce-proofs", "true");
  EXPECT_THROW(solver.proof(), Error);
  EXPECT_THROW(solver.set_option("certify", "true"), Error);
}

TEST_F(Library, NestedQuantifiersBindTheRightConstants) {
  const Term less = context.apply("<", {x, y});
  EXPECT_EQ(solver.check({context.forall({x}, context.exists({y}, less))}), Answer::Sat);
  EXPECT_EQ(solver.check({context.exists({y}, context.forall({x}, less))}), Answer::Unsat);
}

TEST_F(Library, RefusesWrongCalls) {
  EXPECT_THROW(context.apply("and", {x}), Error);
  EXPECT_THROW(context.apply("extract", {x}), Error);
  EXPECT_THROW(context.value("1/0", integer), Error);
  EXPECT_THROW(context.sort("BitVec", {0}), Error);
  EXPECT_THROW(Context().apply("+", {x}), Error);
  EXPECT_THROW(solver.add(x), Error);
  EXPECT_THROW(solver.add(Term()), Error);
  EXPECT_THROW(solver.pop(), Error);
  EXPECT_THROW(solver.value(x), Error);
  EXPECT_THROW(solver.set_option("threads", "0"), Error);
}

TEST_F(Library, StopsAtALimitAndWhenInterrupted) {
  std::vector<Term> pigeons;
  for (int i = 0; i < 25; ++i) {
    solver.add(context.apply("<=", {number("1"), pigeons.emplace_back(context.constant("p", integer)), number("24")}));
  }
  const Term apart = context.apply("distinct", pigeons);
  solver.set_option("work-limit", "100000");
  EXPECT_EQ(solver.check({apart}), Answer::Unknown);
  solver.set_option("work-limit", "0");
  for (const char* threads : {"1", "2"}) {
    solver.set_option("threads", threads);
    std::atomic<bool> is_over = false;
    std::thread other([&] {
      for (; !is_over; std::this_thread::sleep_for(std::chrono::milliseconds(100))) solver.interrupt();
    });
    EXPECT_EQ(solver.check({apart}), Answer::Unknown);
    is_over = true;
    other.join();
    EXPECT_EQ(solver.reason_unknown(), "canceled");
  }
  EXPECT_EQ(solver.check(), Answer::Sat);
}

}  // namespace
}  // namespace herbrand_v1
