#pragma once

#include <string>

#include "term/term_store.hpp"

namespace herbrand {

// Appends how SMT-LIB spells the operator of a term, which is all of a leaf. A Var has no spelling of its own.
void append_operator(const TermStore& terms, Term term, std::string& out);

}  // namespace herbrand
