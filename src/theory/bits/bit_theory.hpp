// Bit-vectors and floats inside the combination, blasted lazily into the host's own search.
//
// Congruence closure sees whole words. When it has no more to say, the circuits of the active terms are simulated on
// the bits that the search has assigned. Only an atom or a merge that this contradicts is turned into clauses.
//
//   f(x) != f(y), x = y + z, z <u 1:   the last two are blasted; then x and y have one value, and are asked to merge
#pragma once

#include <memory>

#include "theory/arith/arithmetic.hpp"
#include "theory/theory.hpp"

namespace herbrand {

class BitTheory : public Theory {
 public:
  // Of an active node with bits, after `combine` has passed.
  virtual Term model_value(Node node) = 0;
};

std::unique_ptr<BitTheory> make_bit_theory(TheoryHost& host, Arithmetic& arithmetic);

}  // namespace herbrand
