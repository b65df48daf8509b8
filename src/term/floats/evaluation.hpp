// What the operators on floats do to values.
#pragma once

#include "term/floats/format.hpp"

namespace herbrand {

// The operator of `like` on these values. None where the standard leaves it open, or a real is irrational.
Term evaluate_float_op(TermStore& terms, Term like, Terms values);

}  // namespace herbrand
