// A literal is an atom or its negation.
#pragma once

#include "term/term_store.hpp"

namespace herbrand {

inline Term atom_of(const TermStore& terms, Term literal) {
  return terms.kind(literal) == Kind::Not ? terms.arg(literal, 0) : literal;
}

}  // namespace herbrand
