// Algebraic datatypes, after Barrett, Shikanian and Tinelli.
//
// A class with a constructor settles its selectors and testers, and clashes or unifies with another such class. A class
// without one is given one, x = C(s1(x), ..., sn(x)), only if something looks inside it or its sort may be finite. So
// when the final check passes, each class that has none can take a fresh value of an infinite sort.
//
//   is-cons(x), tail(x) = x   gives   x = cons(head(x), tail(x)),   and then a conflict: x is a part of itself
#pragma once

#include <memory>

#include "theory/theory.hpp"

namespace herbrand {

std::unique_ptr<Theory> make_datatype_theory(TheoryHost& host);

}  // namespace herbrand
