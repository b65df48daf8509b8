// Solving for an argument of an operator on bit-vectors (after Niemetz, Preiner, Reynolds, Barrett and Tinelli, 2018).
//
// In place of a formula for each operator and relation, there are a few *test points* for each operator: if any value
// of the argument satisfies a literal, then one of these does. Their disjunction is the invertibility condition.
//
//   x % s = t  has a solution exactly if  t % s = t          x & s <u t  has one exactly if  0 & s <u t
#pragma once

#include <vector>

#include "term/rewriter.hpp"

namespace herbrand {

// 0, all ones, and the least and the greatest signed number.
std::vector<Term> extreme_values(BitRewriter& bits, uint32_t width);

// Whether the argument alone can give the operator any value.
bool is_onto_by(const TermStore& terms, Term parent, size_t position);
inline bool is_bijective_in(const TermStore& terms, Term parent, size_t position) {
  return is_onto_by(terms, parent, position) && !is_bit_op(terms, parent, BitOp::Extract);
}

// Values for the argument of which one makes `parent` equal `target`, if any does. If `is_onto_by`, there is one.
// The exception is a product with an unknown, whose inverse no term spells: it gets a guess.
std::vector<Term> inverses(Rewriter& rewriter, Term parent, size_t position, Term target);

// Values for the argument at which `parent` is least and greatest, both as a signed and as an unsigned number.
std::vector<Term> extreme_points(Rewriter& rewriter, Term parent, size_t position);

// For a product: a term with the same values, as the argument takes all, in which it is an argument of And.
Term product_as_mask(Rewriter& rewriter, Term product, size_t position);

}  // namespace herbrand
