// Numeric terms taken apart just as the rules la_generic and poly_simp do.
//
//   2 (x - to_real(n)) + x y + 1    has the summands    2 x,  -2 n,  1 (x y)  and the constant 1
#pragma once

#include "proof/lemma/context.hpp"
#include "term/linear_sum.hpp"

namespace herbrand::proof::lemma {

// Whether it is one of <=, <, >= and >.
bool is_order(const TermStore& terms, Term atom);
// Whether la_generic looks into the term.
bool is_linear_operator(const TermStore& terms, Term term);

class Polynomials {
 public:
  explicit Polynomials(Context& context) : context_(context), terms_(context.terms) {}

  // Adds a multiple of a term to the sum. Products of two unknowns stay as they are.
  void flatten(Term term, const Rational& multiplier, LinearSum& sum);
  // Multiplies them out too. A product in the result is that of `monomial`, and the sum is normalized.
  void expand(Term term, const Rational& multiplier, LinearSum& sum, uint32_t depth = 0);
  LinearSum multiply(const LinearSum& a, const LinearSum& b);

  // The one term for a product of unknowns, in whatever order. It is an integer if they all are.
  Term monomial(std::vector<Term> unknowns);
  [[nodiscard]] std::vector<Term> unknowns_of(Term monomial) const;
  // None unless the divisor is a proper one.
  Term quotient(Term dividend, Term divisor);
  // The sort must be Real unless all is integral.
  Term build(const LinearSum& sum, Sort sort);
  [[nodiscard]] bool is_integral(const LinearSum& sum) const;

 private:
  Term convert(Term term, Sort sort);

  Context& context_;
  TermStore& terms_;
  std::vector<Monomial> pending_;
};

}  // namespace herbrand::proof::lemma
