// Resultants, discriminants and factors: the one adapter for FLINT.
//
// The library is loaded on first use, since loading it takes longer than most queries do. It cannot be interrupted,
// so an operation whose estimated cost is beyond reason is refused.
#pragma once

#include <exception>
#include <vector>

#include "term/algebraic/polynomial.hpp"
#include "util/budget.hpp"

namespace herbrand::algebraic {

// A computation on polynomials is too large, or the library is missing.
struct Intractable : std::exception {};

// The results are right up to a constant factor.
Polynomial resultant(const Polynomial& a, const Polynomial& b, uint32_t variable, Budget& budget);
// In the highest variable.
Polynomial discriminant(const Polynomial& polynomial, Budget& budget);
// The different irreducible factors, with coprime integer coefficients of which the leading one is positive.
std::vector<Polynomial> irreducible_factors(const Polynomial& polynomial, Budget& budget);

}  // namespace herbrand::algebraic
