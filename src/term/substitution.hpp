#pragma once

#include <vector>

#include "term/term_store.hpp"

namespace herbrand {

// Replaces each free index i below `values.size()` by `values[i]`, which may be open, and moves each other free index
// j to `j - values.size() + rest_start`. With the default this takes a body out of its binder. It does not simplify.
Term substitute(TermStore& terms, Term term, Terms values, uint32_t rest_start = 0);

// Adds `amount` to every free index, as is needed to put the term under that many more variables.
inline Term shift(TermStore& terms, Term term, uint32_t amount) { return substitute(terms, term, {}, amount); }

// The free variables, as seen from outside the term, by increasing index.
std::vector<Term> free_variables(TermStore& terms, Term term);

}  // namespace herbrand
