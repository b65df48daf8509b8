// The symbols of bit-vectors and floats, and how each is spelled with the term store's operators.
#pragma once

#include <span>
#include <string_view>

#include "frontend/smtlib/operators.hpp"

namespace herbrand::smtlib {

std::span<const Operator> bit_vector_operators();
std::span<const Operator> float_operators();
// These get their indices as numerals, ahead of the arguments.
std::span<const Operator> indexed_bit_vector_operators();
std::span<const Operator> indexed_float_operators();

// All of these throw a CommandError if the size is out of range.
Sort bit_vector_sort(TermStore& terms, uint64_t width);
Sort float_sort(TermStore& terms, uint64_t exponent_width, uint64_t significand_width);
// Of `#b01` or `#xFF`.
Term bit_vector_literal(TermStore& terms, std::string_view text);

// An index, or the greatest number of 32 bits if it is greater.
inline uint64_t index_value(const TermStore& terms, Term numeral) {
  return std::min<Rational>(terms.value(numeral), UINT32_MAX).to_int64().value_or(0);
}

}  // namespace herbrand::smtlib
