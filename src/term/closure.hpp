// A Lambda as a first-order term: its *code*, applied to the largest subterms that do not use its parameters.
//
// Lambdas with one code and equal captured terms are equal. So congruence closure, triggers and conflict search treat
// partial applications, and most other lambdas, as they treat applications of symbols.
//
//   lambda x. f(g(a), x) or p(b)    is    Closure{lambda x. f(#0, x) or #1}(g(a), p(b))
#pragma once

#include "term/rewriter.hpp"

namespace herbrand {

// The Lambda is in normal form, and may be open. The result's payload is the id of the code: a Lambda in which free
// index i stands for argument i of the closure. A very large Lambda captures only its free variables.
Term closure_of(Rewriter& rewriter, Budget& budget, Term lambda);

// Replaces each open Lambda, outermost first, by its closure. The result serves only for matching.
Term with_closures(Rewriter& rewriter, Budget& budget, Term term);

}  // namespace herbrand
