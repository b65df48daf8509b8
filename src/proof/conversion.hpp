// The rewriter's steps on functions, each as one conversion that the rule `beta` accepts, with nothing simplified.
//
//   (lambda x. x + 1)(2)    converts to    2 + 1
#pragma once

#include "term/term_store.hpp"

namespace herbrand::proof {

// The arguments of the term are in normal form, and it may be open. None if no such step applies at its root.
Term converted(TermStore& terms, Term term);

// The universal that says that the two sides of an equality of functions agree on all arguments.
Term agreement(TermStore& terms, Term equality);

}  // namespace herbrand::proof
