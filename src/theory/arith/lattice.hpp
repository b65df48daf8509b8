// Reasons on the lattice of integer points that satisfy the fixed bounds. It lives for one check.
//
// In the lattice's own coordinates there are no equations left. So a bound can be rounded to the next value that its
// form really takes, and the unit cube test (Bromberger and Weidenbach) applies although the polyhedron is flat.
//
//   z = 3x + 3y,  1 <= z <= 7
//   solve_equations();  tighten_bounds();  // 3 <= z <= 6
//   round_from_cube();                     // an integer point, if a unit cube fits
#pragma once

#include <vector>

#include "theory/arith/context.hpp"
#include "theory/arith/diophantine.hpp"

namespace herbrand::arith {

class Lattice {
 public:
  // Each step gives up once about `allowance` work has been spent.
  Lattice(Context& context, uint64_t allowance);

  // Returns false if it raised a conflict. Giving up leaves some equations out, which is sound.
  bool solve_equations();
  // Returns whether it tightened any.
  bool tighten_bounds();
  // Looks for a feasible point that is integral. `originals` must include all variables that the bounds speak of.
  // Either way the assignment is feasible afterwards.
  bool round_from_cube(const std::vector<Var>& originals);
  // Variables for coordinates of the lattice around an integer variable, the thinnest direction first (Aardal, Hurkens
  // and Lenstra). If all are integers, so is `var`, unless it depends on real variables or on too many others.
  std::vector<Var> thin_directions(Var var);

 private:
  [[nodiscard]] bool is_exhausted() const { return context_.budget.work() > deadline_; }
  [[nodiscard]] Diophantine::Expression expression(Var var) const;
  [[nodiscard]] bool is_discrete(const Form& form) const;
  Delta value_of_parameter(Var parameter);
  bool shrink_by_cube();
  Rational width(Var var);

  Context& context_;
  Simplex& simplex_;
  Bounds& bounds_;
  Diophantine equations_;
  std::vector<Var> bounded_;
  uint64_t deadline_;
};

}  // namespace herbrand::arith
