// A numeric term in normal form, taken apart into coefficients, factors and a constant.
//
//   LinearSum sum(terms, left);       // 2x + f(y) + 1
//   sum.add(right, -1);               // minus (2x + 3)
//   sum.normalize(), sum.build(kInt)  // f(y) - 2
#pragma once

#include <vector>

#include "term/term_store.hpp"

namespace herbrand {

struct Monomial {
  Rational coefficient;
  Term factor;
};

// Whether a numeric term in normal form is neither a number, a sum nor a multiple.
inline bool is_factor(const TermStore& terms, Term term) {
  const Kind kind = terms.kind(term);
  return kind != Kind::Numeral && kind != Kind::Add && kind != Kind::Scale;
}

// The monomials of a numeric term in normal form, without its constant. The span may point at `term` itself.
Terms monomials_of(const TermStore& terms, const Term& term);

inline Term factor_of(const TermStore& terms, Term monomial) {
  return terms.kind(monomial) == Kind::Scale ? terms.arg(monomial, 1) : monomial;
}

class LinearSum {
 public:
  explicit LinearSum(TermStore& terms) : terms_(terms) {}
  LinearSum(TermStore& terms, Term term) : terms_(terms) { add(term); }

  // Keeps the memory, so one object can serve many sums.
  void clear();
  // Appends the parts of a term in normal form, each times `multiplier`.
  void add(Term term, const Rational& multiplier = 1);
  void multiply(const Rational& multiplier);
  // Orders the factors by age, merges equal ones and drops zeros. The parts of a single term are so already.
  void normalize();
  // The positive number that makes the coefficients coprime integers. There must be a monomial.
  [[nodiscard]] Rational primitive_multiplier() const;
  // The normal form of the sum.
  Term build(Sort sort);

  std::vector<Monomial> monomials;
  Rational constant;

 private:
  TermStore& terms_;
  std::vector<Term> parts_;
};

}  // namespace herbrand
