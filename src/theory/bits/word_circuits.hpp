// Circuits for the operations on words, as and-inverter graphs. Bit 0 of a word is its lowest.
#pragma once

#include <utility>
#include <vector>

#include "sat/aig.hpp"
#include "util/budget.hpp"
#include "util/rational.hpp"

namespace herbrand::bits {

using sat::Edge;
using sat::Edges;
using Word = std::vector<Edge>;

Word constant_word(const Rational& value, uint32_t width);
Word inverted(Edges word);
// Cuts off high bits, or adds copies of `fill`.
Word resized(Edges word, uint32_t width, Edge fill = sat::kFalseEdge);

// Operands have one width, which is also that of the result.
class WordCircuits {
 public:
  WordCircuits(sat::Aig& aig, Budget& budget) : aig_(aig), budget_(budget) {}

  Word bitwise(Edge (sat::Aig::*gate)(Edge, Edge), Edges a, Edges b);
  Word choose(Edge condition, Edges then, Edges otherwise);
  Edge equal(Edges a, Edges b);
  Edge is_zero(Edges a) { return ~aig_.disjoin(a); }
  Edge less(Edges a, Edges b, bool is_signed = false);

  Word add(Edges a, Edges b, Edge carry = sat::kFalseEdge) { return add_with_carry(a, b, carry); }
  Word subtract(Edges a, Edges b) { return add(a, inverted(b), sat::kTrueEdge); }
  // `sum + factor * a`.
  Word add_multiple(Word sum, Edges a, const Rational& factor);
  Word multiply(Edges a, Edges b);
  // The quotient and the remainder. By zero, they are all ones and the dividend.
  std::pair<Word, Word> divide(Edges a, Edges b);
  Word shift_left(Edges a, Edges distance);
  Word shift_right(Edges a, Edges distance, Edge fill);

  sat::Aig& aig() { return aig_; }

 private:
  // Leaves the last carry in `carry`.
  Word add_with_carry(Edges a, Edges b, Edge& carry);

  sat::Aig& aig_;
  Budget& budget_;
};

}  // namespace herbrand::bits
