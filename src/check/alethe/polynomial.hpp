// Sums of products, multiplied out.
//
// A term is younger than its arguments, so expanding the greatest monomial first meets each monomial once, with its
// whole coefficient, however much the terms share.
//
//   (- (* 2 (+ x 1)) (/ y 4.0))    is    {[x]: 2, [y]: -1/4, []: 2}
#pragma once

#include <map>
#include <vector>

#include "term/term_store.hpp"
#include "util/budget.hpp"

namespace herbrand::check::alethe {

// Its factors, the youngest first.
using Monomial = std::vector<Term>;
// No coefficient is zero.
using Polynomial = std::map<Monomial, Rational>;

// With Linear, a product of two terms that are no numerals is an atom.
enum class Degree : uint8_t { Linear, Any };

void add_monomial(Polynomial& sum, Monomial monomial, const Rational& coefficient);
// `a - b`, of two numbers.
Polynomial difference(const TermStore& terms, Budget& budget, Term a, Term b, Degree degree);

}  // namespace herbrand::check::alethe
