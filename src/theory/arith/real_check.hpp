// Asks cylindrical coverings about the bounds that are connected to a product, with the integers taken as reals.
//
// Equations that define a variable are first substituted away, which alone settles many identities. A refutation
// becomes a conflict, and a rational solution is proposed to the search.
#pragma once

#include <vector>

#include "theory/arith/context.hpp"
#include "theory/nonlinear/real_formula.hpp"

namespace herbrand::arith {

class RealCheck {
 public:
  explicit RealCheck(Context& context) : context_(context) {}

  // Returns whether it has given the search more to do. It spends about so much work.
  bool run(Node product, uint64_t work);

 private:
  using Polynomial = algebraic::Polynomial;
  struct Constraint {
    Polynomial polynomial;
    uint8_t signs;
    std::vector<Reason> reasons;
  };
  struct Definition {
    uint32_t variable;
    Polynomial value;
  };

  void gather(Node product);
  Polynomial polynomial_of(Var var);
  void add_bounds(Var var);
  bool substitute_one_equation();
  bool propose(std::vector<Rational> values);

  Context& context_;
  std::vector<Constraint> constraints_;
  std::vector<Definition> definitions_;
  std::vector<Term> unknowns_;  // by variable of the polynomials
  HashMap<uint64_t, Polynomial> polynomials_;
  size_t reached_count_ = 0;
};

}  // namespace herbrand::arith
