#include "check/alethe/circuits.hpp"

#include <algorithm>

namespace herbrand::check::alethe {

using sat::Edge;

Wires Circuits::binary(BitOp op, Wires a, Wires b) {
  switch (op) {
    case BitOp::Concat: b.insert(b.end(), a.begin(), a.end()); return b;
    case BitOp::Add: add(a, b, sat::kFalseEdge); return a;
    case BitOp::Mul: return product(a, b);
    case BitOp::Udiv: return divide(a, b).first;
    case BitOp::Urem: return divide(a, b).second;
    case BitOp::Shl:
    case BitOp::Lshr:
    case BitOp::Ashr: return shifted(op, a, b);
    case BitOp::Slt:
      a.back() = ~a.back();
      b.back() = ~b.back();
      [[fallthrough]];
    case BitOp::Ult: return {~subtract(a, b)};
    default:
      for (size_t i = 0; i < a.size(); ++i) {
        a[i] = op == BitOp::And  ? aig_.conjoin(a[i], b[i])
               : op == BitOp::Or ? aig_.disjoin(a[i], b[i])
                                 : aig_.exclusive_or(a[i], b[i]);
      }
      return a;
  }
}

Wires Circuits::constant(const Rational& value, uint32_t width) {
  Wires bits(width);
  for (uint32_t i = 0; i < width; ++i) bits[i] = Edge::constant(value.bit(i));
  return bits;
}

Wires Circuits::inverted(Wires word) {
  for (Edge& bit : word) bit = ~bit;
  return word;
}

Wires Circuits::choose(Edge condition, const Wires& then, Wires otherwise) {
  budget_.charge(4 * then.size());
  for (size_t i = 0; i < then.size(); ++i) otherwise[i] = aig_.ite(condition, then[i], otherwise[i]);
  return otherwise;
}

Edge Circuits::equal(const Wires& a, const Wires& b) {
  budget_.charge(4 * a.size());
  return aig_.conjoin(inverted(binary(BitOp::Xor, a, b)));
}

Edge Circuits::add(Wires& sum, const Wires& addend, Edge carry) {
  budget_.charge(12 * sum.size());
  for (size_t i = 0; i < sum.size(); ++i) {
    const Edge bit = aig_.exclusive_or(aig_.exclusive_or(sum[i], addend[i]), carry);
    carry = aig_.majority(sum[i], addend[i], carry);
    sum[i] = bit;
  }
  return carry;
}

Edge Circuits::subtract(Wires& minuend, const Wires& subtrahend) {
  return add(minuend, inverted(subtrahend), sat::kTrueEdge);
}

Wires Circuits::product(const Wires& a, Wires b) {
  const Wires zero = constant(0, a.size());
  Wires sum = zero;
  if (a == inverted(zero)) {
    subtract(sum, b);
    return sum;
  }
  for (const Edge bit : a) {
    add(sum, choose(bit, b, zero), sat::kFalseEdge);
    b.pop_back();
    b.insert(b.begin(), sat::kFalseEdge);
  }
  return sum;
}

// Zero always fits, which gives all ones and the dividend, as the standard has it. After k steps the remainder has
// at most k bits, so none is shifted out.
std::pair<Wires, Wires> Circuits::divide(const Wires& dividend, const Wires& divisor) {
  Wires quotient(dividend.size());
  Wires remainder = constant(0, dividend.size());
  for (size_t i = dividend.size(); i-- > 0;) {
    remainder.pop_back();
    remainder.insert(remainder.begin(), dividend[i]);
    Wires reduced = remainder;
    quotient[i] = subtract(reduced, divisor);
    remainder = choose(quotient[i], reduced, remainder);
  }
  return {quotient, remainder};
}

Wires Circuits::shifted(BitOp op, Wires word, const Wires& distance) {
  const Edge filler = op == BitOp::Ashr ? word.back() : sat::kFalseEdge;
  if (op == BitOp::Shl) std::reverse(word.begin(), word.end());
  size_t places = 1;
  for (const Edge bit : distance) {
    Wires moved(word.begin() + places, word.end());
    moved.resize(word.size(), filler);
    word = choose(bit, moved, word);
    places = std::min(2 * places, word.size());
  }
  if (op == BitOp::Shl) std::reverse(word.begin(), word.end());
  return word;
}

}  // namespace herbrand::check::alethe
