// Arithmetic on values among which are Root terms.
#pragma once

#include "term/algebraic/real_number.hpp"

namespace herbrand::algebraic {

Term term_of(TermStore& terms, const RealNumber& number);

// Counting from 1, of a term of sums and products in one constant. None if there is no such root.
Term nth_root(TermStore& terms, Term polynomial, uint32_t position);

// Of Add, Scale, Mul, Le, ToInt, or RealDiv by other than zero. None if that is intractable.
Term evaluate_on_roots(TermStore& terms, Budget& budget, Kind kind, Terms values);

}  // namespace herbrand::algebraic
