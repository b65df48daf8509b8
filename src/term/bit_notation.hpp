// How SMT-LIB writes the values and operators of bit-vectors and floats.
#pragma once

#include <string>

#include "term/term_store.hpp"

namespace herbrand {

// Of Bits, a BitOp or a FloatOp, without the arguments.
std::string bit_notation(const TermStore& terms, Term term);

}  // namespace herbrand
