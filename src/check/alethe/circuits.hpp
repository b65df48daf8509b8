// Schoolbook circuits for the operators on bit-vectors.
//
//   binary(BitOp::Add, {x0, x1}, {y0, y1})    is    {x0 ^ y0, x1 ^ y1 ^ (x0 & y0)}
#pragma once

#include <vector>

#include "sat/aig.hpp"
#include "term/bits/operators.hpp"

namespace herbrand::check::alethe {

// The lowest bit first. A formula has one bit.
using Wires = std::vector<sat::Edge>;

class Circuits {
 public:
  Circuits(sat::Aig& aig, Budget& budget) : aig_(aig), budget_(budget) {}

  static Wires constant(const Rational& value, uint32_t width);
  static Wires inverted(Wires word);
  Wires choose(sat::Edge condition, const Wires& then, Wires otherwise);
  sat::Edge equal(const Wires& a, const Wires& b);
  // Any operator that takes two bit-vectors.
  Wires binary(BitOp op, Wires a, Wires b);

 private:
  // Returns the carry.
  sat::Edge add(Wires& sum, const Wires& addend, sat::Edge carry);
  // Returns whether the subtrahend fits.
  sat::Edge subtract(Wires& minuend, const Wires& subtrahend);
  Wires product(const Wires& a, Wires b);
  std::pair<Wires, Wires> divide(const Wires& dividend, const Wires& divisor);
  Wires shifted(BitOp op, Wires word, const Wires& distance);

  sat::Aig& aig_;
  Budget& budget_;
};

}  // namespace herbrand::check::alethe
