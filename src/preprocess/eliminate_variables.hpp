// Removes variables from a universal quantifier, keeping its meaning. A variable goes if the body has a literal that
// fixes its only interesting value, if it occurs only in bounds, or if it is a Boolean that no pattern could match.
//
//   forall x, y. x != f(y) or p(x)       is    forall y. p(f(y))
//   forall x. x < a or x > b or q        is    a > b or q
#pragma once

#include <vector>

#include "preprocess/workspace.hpp"

namespace herbrand {

class VariableEliminator {
 public:
  VariableEliminator(Workspace& workspace, Equations& equations);

  // One step: an equivalent formula that is nearer to having no such variable, or none if there is nothing to do.
  // `literals` are the disjuncts of the body.
  Term step(Term quantifier, Terms literals);

 private:
  // The negation of a literal: `excess` < 0 or <= 0, in which the variable has this coefficient.
  struct Bound {
    Term excess;
    Rational coefficient;
    bool is_strict;
  };

  [[nodiscard]] bool is_own_variable(Term quantifier, Term term) const;
  Term assign(Term quantifier, Term variable, Term value);
  Term fix(Term quantifier, Term atom, Term variable, Term value);
  Term by_literal(Term quantifier, Term literal);
  Term by_constructor(Term quantifier, Terms literals, size_t position);
  Term by_bounds(Term quantifier, Terms literals);
  Term project(Term quantifier, Terms literals, Term variable);
  Bound bound_of(Term literal, Term variable);
  Term by_cases(Term quantifier);

  Rewriter& rewriter_;
  TermStore& terms_;
  Budget& budget_;
  Equations& equations_;
  VariableScan scan_;
};

}  // namespace herbrand
