// Terms described by text, so that a rule reads as it does in a specification.
//
// In a shape a single letter stands for any term, the same at each of its places. `0` and `1` are numerals of either
// sort, and `#` is the first variable of the nearest binder. A binder is written without its variables, which must have
// the same sorts in all binders.
//
//   Shape shape(formulas, terms);
//   shape.fits("(not (= a b)) a (not b)", clause) && shape.fits("(or p q)", shape['a'])
#pragma once

#include <array>
#include <string_view>

#include "check/alethe/formulas.hpp"

namespace herbrand::check::alethe {

class Shape {
 public:
  Shape(const Formulas& formulas, TermStore& terms) : formulas_(formulas), terms_(terms) {}

  // The letters keep their terms, after a failure too.
  bool fits(std::string_view shapes, Terms terms);
  bool fits(std::string_view shape, Term term) { return fits(shape, Terms(&term, 1)); }
  Term operator[](char letter) const { return letters_[letter - 'a']; }
  // A shape of letters that have terms, truth values, and the operators not, and, or, =>, =, ite and <=.
  Term build(std::string_view shape) { return build_next(shape); }

 private:
  // These two take one shape off the front of the text.
  bool fits_next(std::string_view& text, Term term);
  Term build_next(std::string_view& text);

  const Formulas& formulas_;
  TermStore& terms_;
  std::array<Term, 26> letters_;
  Term first_binder_;
};

}  // namespace herbrand::check::alethe
