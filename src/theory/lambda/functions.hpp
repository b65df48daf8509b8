// The theory of functions as values. Every closed function is a Lambda, and the rewriter has applied it wherever it is
// applied, so all that is left is extensionality:
//
//   f = g  implies  forall x. f(x) = g(x)           f != g  implies  f(w) != g(w), for a new w
//
// Two functions are compared only if that matters: they stand at one place in two applications of a symbol that
// are not known to be equal, and nothing else tells those apart. A model reads a function at the witnesses w.
//
//   p(f), not p(g)    makes the search decide f = g, and gives the model    p(F) := F(w) = 3    if f(w) = 3, g(w) = 4
#pragma once

#include <memory>

#include "term/model.hpp"
#include "theory/theory.hpp"

namespace herbrand {

std::unique_ptr<Theory> make_function_theory(TheoryHost& host);

// The witnesses w of an equality that has been false; else none.
Terms difference_witnesses(const Theory& theory, Term equality);

// Gives each symbol that takes a function its body. `theory` is the one above, and has passed `combine`.
void define_higher_order_symbols(Theory& theory, Model& model, Terms value_of_root);

}  // namespace herbrand
