// Solves linear equations over the integers, by Griggio's elimination.
//
// An equation with a unit coefficient is solved for that variable. Otherwise a fresh variable shrinks its coefficients
// as in Euclid's algorithm. The variables left unsolved are parameters: each integer choice of them is one solution.
// An equation with a real variable is solved for that, so that what mixed equations say about integers comes out too.
//
//   add(2x + 4y - z = 0);
//   reduce(z + 1);  // 2x + 4y + 1, so z + 1 is odd
//   add(z - 6w = 1);  // false: no integer solution
#pragma once

#include <optional>
#include <vector>

#include "theory/arith/simplex.hpp"

namespace herbrand::arith {

class Diophantine {
 public:
  // Form plus constant, and why it is zero or equals what it was reduced from.
  struct Expression {
    Form form;
    Rational constant;
    Reason reason;
  };

  // The equations are over the original variables of `simplex`.
  Diophantine(Simplex& simplex, Budget& budget)
      : simplex_(simplex), bounds_(simplex.bounds()), budget_(budget), first_fresh_(simplex.size()) {}

  // Adds `equation = 0`. Returns the reason why there is no solution any more, if so.
  std::optional<Reason> add(const Expression& equation);
  // In terms of parameters.
  Expression reduce(const Expression& expression);
  // A parameter in terms of the variables of the equations.
  [[nodiscard]] Form meaning(Var parameter) const;
  [[nodiscard]] bool is_integer(Var var) const { return var >= first_fresh_ || simplex_.is_integer(var); }

 private:
  struct Solution {
    Var var;
    Expression value;  // over variables that were unsolved at the time
  };

  void solve(Var var, Expression value);
  void solve_for(Expression equation, size_t position);
  void shrink(Expression& equation, size_t smallest);

  const Simplex& simplex_;
  Bounds& bounds_;
  Budget& budget_;
  Var first_fresh_;
  std::vector<Solution> solutions_;
  HashMap<uint64_t, uint32_t> solution_of_;
  std::vector<Form> fresh_meanings_;

  Sum sum_;
  std::vector<uint32_t> due_;
  std::vector<Reason> reasons_;
};

}  // namespace herbrand::arith
