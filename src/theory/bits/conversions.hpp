// Ties numbers to bit-vectors and floats, by lemmas for the conversions that the two models get wrong.
//
//   bv2nat(x), for x of 2 bits:   0 <= it <= 3 at once, and it = 2 * x[1] + x[0] if need be
//   fp.to_real(x), at x = 1.5:    x <= 1.5 exactly if it <= 1.5, and likewise for >=
#pragma once

#include <functional>
#include <vector>

#include "theory/arith/arithmetic.hpp"
#include "theory/theory.hpp"

namespace herbrand::bits {

bool is_conversion(const TermStore& terms, Term term);

class Conversions {
 public:
  Conversions(TheoryHost& host, Arithmetic& arithmetic);

  void activate(Node conversion);
  // Once arithmetic has a model. `value_of` gives those of the nodes with bits.
  Verdict check(const std::function<Term(Node)>& value_of);

 private:
  Term number_of(Term word);
  void define_by_arguments(Term to_int);
  void define_by_bits(Term to_int);
  void compare_at(Term to_real, const Rational& code);
  void round_at(Term from_real, Term mode, const Rational& number);

  TheoryHost& host_;
  Arithmetic& arithmetic_;
  TermStore& terms_;
  Rewriter& rewriter_;
  const EGraph& egraph_;
  std::vector<Node> active_;
};

}  // namespace herbrand::bits
