#include "theory/arith/diophantine.hpp"

#include <gtest/gtest.h>

#include <array>
#include <set>

#include "util/random.hpp"

namespace herbrand::arith {
namespace {

constexpr Var kVariables = 5;
using Point = std::array<Rational, kVariables>;

Rational evaluate(const Form& form, const Point& point) {
  Rational total;
  for (const auto& [var, coefficient] : form) total.add_mul(coefficient, point[var]);
  return total;
}

class DiophantineTest : public testing::Test {
 protected:
  DiophantineTest() {
    for (Var var = 0; var < kVariables; ++var) simplex_.add_variable(true);
  }

  Rational small() { return static_cast<int64_t>(random_.below(41)) - 20; }

  Diophantine::Expression equation_through(const Point& point) {
    Sum sum;
    for (Var var = 0; var < kVariables; ++var) sum.add(var, small());
    Diophantine::Expression equation;
    sum.take(equation.form);
    equation.constant = -evaluate(equation.form, point);
    return equation;
  }

  Random random_{7};
  Trail trail_;
  Budget budget_;
  Simplex simplex_{trail_, budget_, 0};
};

TEST_F(DiophantineTest, ParametersGiveAllSolutionsAndNothingElse) {
  for (int round = 0; round < 200; ++round) {
    Point planted;
    for (Rational& coordinate : planted) coordinate = small();
    Diophantine solver(simplex_, budget_);
    std::vector<Diophantine::Expression> equations;
    for (int count = 0; count <= round % 4; ++count) {
      ASSERT_FALSE(solver.add(equations.emplace_back(equation_through(planted))));
    }
    Point other;
    for (Var var = 0; var < kVariables; ++var) {
      auto [form, recovered, reason] = solver.reduce({{{var, 1}}, 0, {}});
      other[var] = recovered;
      for (const auto& [parameter, coefficient] : form) {
        recovered.add_mul(coefficient, evaluate(solver.meaning(parameter), planted));
        other[var].add_mul(coefficient, parameter);
      }
      EXPECT_EQ(recovered, planted[var]);
      EXPECT_TRUE(other[var].is_integer());
    }
    for (const auto& equation : equations) EXPECT_EQ(evaluate(equation.form, other), -equation.constant);
  }
}

TEST_F(DiophantineTest, BlamesOnlyTheEquationsThatClash) {
  Diophantine solver(simplex_, budget_);
  const auto because = [](BoolVar var) { return Reason::literal({var, false}); };
  ASSERT_FALSE(solver.add({{{0, 6}, {1, 10}, {2, -3}}, 0, because(1)}));
  ASSERT_FALSE(solver.add({{{4, 1}}, -5, because(2)}));
  const std::optional<Reason> clash = solver.add({{{2, 1}, {3, -2}}, -1, because(3)});
  Explanation explanation;
  simplex_.bounds().explain(clash.value_or(Reason()), explanation);
  EXPECT_EQ(std::set(explanation.literals.begin(), explanation.literals.end()),
            (std::set<Lit>{{1, false}, {3, false}}));
}

}  // namespace
}  // namespace herbrand::arith
