// Reads a formula as cases of function definitions, by its shape alone.
//
// The head of a case applies an uninterpreted function to constructors, literals and distinct variables.
//
//   forall x, l. x > 0 => f(cons(x, l)) = f(l) + 1     head f(cons(x, l)), guard x > 0, value f(l) + 1
#pragma once

#include <vector>

#include "preprocess/problem.hpp"

namespace herbrand::recfun {

struct Guard {
  Term formula;
  bool holds;
};

// Its terms are open in the variables of the formula.
struct Case {
  Term head;
  Term value;
  std::vector<Guard> guards;
};

// Cases that together say what the formula says; none if it has another shape.
std::vector<Case> read_cases(const TermStore& terms, Term formula);

// Whether the input is mostly definitions, one of them recursive over a datatype or the integers. It soon gives up on
// a problem with many other axioms.
bool is_about_recursion(const TermStore& terms, const std::vector<Fact>& input);

}  // namespace herbrand::recfun
