// The word-level rules for bit-vectors. Like the Rewriter that owns it, it maps normal forms to a normal form.
//
// In a normal form no operator has only values as arguments, and a value among the arguments of And, Or, Xor, Add or
// Mul comes last. Shifts by a value, and masks, are spelled with Concat and Extract. A Concat has no Concat as a part.
// A sum is multiplied out only where that makes it no longer, since nested sums share their adders.
//
//   (x + 1) + ~x  is  0        x & 0x0F  is  Concat(0, Extract(x))        3 * x = 1  is  x = 0xAB
#pragma once

#include <vector>

#include "term/bits/arithmetic.hpp"
#include "term/bits/operators.hpp"

namespace herbrand {

class Rewriter;

class BitRewriter {
 public:
  // Modulo two to the width. No coefficient is zero, and the factors are ordered by age.
  struct Sum {
    struct Monomial {
      Term factor;
      Rational coefficient;
    };
    uint32_t width;
    std::vector<Monomial> monomials{};
    Rational constant{};
  };

  BitRewriter(Rewriter& rewriter, TermStore& terms) : rewriter_(rewriter), terms_(terms) {}

  Term with_args(Term like, Terms args);
  // Of an operator from And to Slt.
  Term apply(BitOp op, Terms args);
  Term apply(BitOp op, Term a, Term b) { return apply(op, std::initializer_list<Term>{a, b}); }

  // Any integer is taken modulo two to the width.
  Term value(const Rational& number, uint32_t width) {
    return terms_.bits(number.bits(0, width), terms_.bit_vector_sort(width));
  }
  Term concat(Terms parts);
  Term concat(Term high, Term low) { return concat(std::initializer_list<Term>{high, low}); }
  Term extract(Term term, uint32_t lowest, uint32_t count) { return extract(term, lowest, count, kDeepestExtraction); }
  // Cuts off the high bits, or adds zeros.
  Term resize(Term term, uint32_t new_width);
  Term sign_extend(Term term, uint32_t new_width);
  Term invert(Term term);
  Term add(Term a, Term b) { return apply(BitOp::Add, a, b); }
  Term scale(const Rational& factor, Term term) { return apply(BitOp::Mul, term, value(factor, width(term))); }
  Term subtract(Term a, Term b) { return add(a, scale(-1, b)); }
  Term to_int(Term term);
  Term from_int(Term number, uint32_t new_width);

  // A simpler formula for `a = b`, or none.
  Term simplify_equality(Term a, Term b);
  // With nested sums multiplied out.
  Sum difference(Term a, Term b);
  Term build(const Sum& sum);

 private:
  static constexpr int kDeepestExtraction = 16;

  [[nodiscard]] uint32_t width(Term term) const { return width_of(terms_, term); }
  [[nodiscard]] bool is_value(Term term) const { return terms_.kind(term) == Kind::Bits; }
  [[nodiscard]] bool is_value(Term term, const Rational& number) const {
    return is_value(term) && terms_.value(term) == number;
  }
  [[nodiscard]] bool is(Term term, BitOp op) const { return is_bit_op(terms_, term, op); }
  Term plain(BitOp op, Terms args);

  // slices.cpp
  Term join(Term high, Term low);
  Term extract(Term term, uint32_t lowest, uint32_t count, int depth_left);
  Term truncate_arithmetic(Term term, uint32_t count, int depth_left);
  Term bitwise(BitOp op, Terms args);
  Term bitwise_by_slices(BitOp op, Terms operands);
  Term shift(BitOp op, Term term, Term distance);
  [[nodiscard]] uint32_t leading_zeros(Term term) const;

  // sums.cpp
  uint32_t gather(Sum& sum, Term term, const Rational& coefficient, uint32_t most_sums);
  Term sum_of(Terms args);
  Term product(Terms args);
  Term quotient(BitOp op, Term dividend, Term divisor);
  Term linear_equality(Term a, Term b);

  // bit_rewriter.cpp
  Term split_equality(Term a, Term b);
  Term less(BitOp op, Term a, Term b);
  Term over_branches(BitOp op, Term a, Term b);

  Rewriter& rewriter_;
  TermStore& terms_;
};

}  // namespace herbrand
