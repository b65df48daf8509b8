// Polynomials at a point with algebraic coordinates. Coordinate i is the value of variable i.
//
// Intervals settle most questions. The rest go to a polynomial in one variable, from which resultants have removed the
// irrational coordinates.
#pragma once

#include <span>
#include <vector>

#include "term/algebraic/real_number.hpp"

namespace herbrand::algebraic {

using Point = std::span<const RealNumber>;

RealNumber value_at(const Polynomial& polynomial, Point point, Budget& budget);
int sign_at(const Polynomial& polynomial, Point point, Budget& budget);

// The roots in the variable that follows the point, in increasing order. A polynomial that vanishes on the whole line
// is first differentiated until it does not, as Lazard's lifting has it.
std::vector<RealNumber> roots_above(const Polynomial& polynomial, Point point, Budget& budget);

}  // namespace herbrand::algebraic
