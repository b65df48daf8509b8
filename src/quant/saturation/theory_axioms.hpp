// The few axioms of arrays, datatypes and orders that cost saturation little. They are valid, and far from complete.
#pragma once

#include <vector>

#include "term/term_store.hpp"

namespace herbrand::saturation {

// Those for the operators among these terms.
std::vector<Term> theory_axioms(TermStore& terms, Terms subterms);

}  // namespace herbrand::saturation
