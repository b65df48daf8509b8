// The operators on bit-vectors. The other ones of SMT-LIB are spelled with these, which keeps the rules few.
//
//   (bvsub a b)  is  Add(a, Mul(-1, b))        (bvule a b)  is  not Ult(b, a)        zero_extend  is a Concat
#pragma once

#include "term/term_store.hpp"

namespace herbrand {

enum class BitOp : uint8_t {
  Concat,      // two or more parts, the highest first
  Extract,     // its index is the lowest bit, and its sort says how many
  SignExtend,  // its sort says how far
  Not,
  And,  // this and the next four have two or more arguments
  Or,
  Xor,
  Add,
  Mul,
  Udiv,
  Urem,
  Shl,
  Lshr,
  Ashr,
  Ult,
  Slt,
  ToInt,    // unsigned
  FromInt,  // modulo two to the width of its sort
};

inline BitOp bit_op(const TermStore& terms, Term term) { return static_cast<BitOp>(terms.payload(term) & 0xFF); }
inline uint32_t bit_index(const TermStore& terms, Term term) { return terms.payload(term) >> 8; }
inline bool is_bit_op(const TermStore& terms, Term term, BitOp op) {
  return terms.kind(term) == Kind::BitOp && bit_op(terms, term) == op;
}
inline uint32_t width_of(const TermStore& terms, Term term) { return terms.width(terms.sort(term)); }

// Checks and simplifies nothing.
inline Term bit_term(TermStore& terms, BitOp op, Sort sort, Terms args, uint32_t index = 0) {
  return terms.operation(Kind::BitOp, static_cast<uint32_t>(op) | index << 8, sort, args);
}

}  // namespace herbrand
