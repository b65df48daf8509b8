// The types on which SymFPU computes, so that it builds and-inverter graphs. The library fixes their members' names.
#pragma once

#include <symfpu/core/ite.h>

#include <algorithm>
#include <exception>

#include "term/floats/operators.hpp"
#include "theory/bits/word_circuits.hpp"

// NOLINTBEGIN(readability-identifier-naming)
namespace herbrand::bits::fpu {

// SymFPU does not serve every format.
struct UnfitFormat : std::exception {};

inline void expect(bool condition) {
  if (!condition) throw UnfitFormat();
}

// The circuits of the operation that this thread is in: the library has no place for a context.
inline thread_local WordCircuits* circuits = nullptr;

struct Prop {
  Edge edge;

  Prop(bool value) : edge(Edge::constant(value)) {}
  explicit Prop(Edge bit) : edge(bit) {}
  Prop operator!() const { return Prop(~edge); }
  Prop operator&&(const Prop& other) const { return Prop(circuits->aig().conjoin(edge, other.edge)); }
  Prop operator||(const Prop& other) const { return Prop(circuits->aig().disjoin(edge, other.edge)); }
  Prop operator==(const Prop& other) const { return Prop(circuits->aig().equivalence(edge, other.edge)); }
  Prop operator^(const Prop& other) const { return !(*this == other); }
};

struct Mode {
  Word bits;

  explicit Mode(Word code) : bits(std::move(code)) {}
  explicit Mode(RoundingMode mode) : bits(constant_word(static_cast<int64_t>(mode), 3)) {}
  [[nodiscard]] static Prop valid() { return true; }
  Prop operator==(const Mode& other) const { return Prop(circuits->equal(bits, other.bits)); }
};

struct Format {
  uint32_t exponent;
  uint32_t significand;

  Format(uint32_t exponent_width, uint32_t significand_width)
      : exponent(exponent_width), significand(significand_width) {}
  [[nodiscard]] uint32_t exponentWidth() const { return exponent; }
  [[nodiscard]] uint32_t significandWidth() const { return significand; }
  [[nodiscard]] uint32_t packedWidth() const { return exponent + significand; }
  [[nodiscard]] uint32_t packedExponentWidth() const { return exponent; }
  [[nodiscard]] uint32_t packedSignificandWidth() const { return significand - 1; }
};

template <bool kSigned>
struct Vector {
  Word bits;

  explicit Vector(Word word) : bits(std::move(word)) { expect(!bits.empty()); }
  Vector(uint32_t width, uint32_t value) : Vector(constant_word(value, checked(width))) {}
  Vector(const Prop& bit) : bits{bit.edge} {}

  static Vector zero(uint32_t width) { return {width, 0}; }
  static Vector one(uint32_t width) { return {width, 1}; }
  static Vector allOnes(uint32_t width) { return ~zero(width); }
  static Vector maxValue(uint32_t width) { return ~minValue(width); }
  static Vector minValue(uint32_t width) {
    Vector least = zero(width);
    least.bits.back() = Edge::constant(kSigned);
    return least;
  }

  [[nodiscard]] uint32_t getWidth() const { return bits.size(); }
  [[nodiscard]] Prop isAllZeros() const { return Prop(circuits->is_zero(bits)); }
  [[nodiscard]] Prop isAllOnes() const { return (~*this).isAllZeros(); }

  Vector operator~() const { return Vector(inverted(bits)); }
  Vector operator-() const { return zero(getWidth()) - *this; }
  Vector operator|(const Vector& b) const { return Vector(circuits->bitwise(&sat::Aig::disjoin, bits, like(b))); }
  Vector operator&(const Vector& b) const { return Vector(circuits->bitwise(&sat::Aig::conjoin, bits, like(b))); }
  Vector operator+(const Vector& b) const { return Vector(circuits->add(bits, like(b))); }
  Vector operator-(const Vector& b) const { return Vector(circuits->subtract(bits, like(b))); }
  Vector operator*(const Vector& b) const { return Vector(circuits->multiply(bits, like(b))); }
  Vector operator/(const Vector& b) const requires(!kSigned) { return Vector(circuits->divide(bits, like(b)).first); }
  Vector operator%(const Vector& b) const requires(!kSigned) { return Vector(circuits->divide(bits, like(b)).second); }
  Vector operator<<(const Vector& b) const { return Vector(circuits->shift_left(bits, like(b))); }
  Vector operator>>(const Vector& b) const { return Vector(circuits->shift_right(bits, like(b), fill())); }
  [[nodiscard]] Vector signExtendRightShift(const Vector& b) const { return Vector((toSigned() >> b.toSigned()).bits); }
  [[nodiscard]] Vector increment() const { return *this + one(getWidth()); }
  [[nodiscard]] Vector decrement() const { return *this - one(getWidth()); }
  [[nodiscard]] Vector modularLeftShift(const Vector& b) const { return *this << b; }
  [[nodiscard]] Vector modularRightShift(const Vector& b) const { return *this >> b; }
  [[nodiscard]] Vector modularIncrement() const { return increment(); }
  [[nodiscard]] Vector modularDecrement() const { return decrement(); }
  [[nodiscard]] Vector modularAdd(const Vector& b) const { return *this + b; }
  [[nodiscard]] Vector modularNegate() const { return -*this; }

  Prop operator==(const Vector& b) const { return Prop(circuits->equal(bits, like(b))); }
  Prop operator<(const Vector& b) const { return Prop(circuits->less(bits, like(b), kSigned)); }
  Prop operator>(const Vector& b) const { return b < *this; }
  Prop operator<=(const Vector& b) const { return !(b < *this); }
  Prop operator>=(const Vector& b) const { return !(*this < b); }

  [[nodiscard]] Vector<true> toSigned() const { return Vector<true>(bits); }
  [[nodiscard]] Vector<false> toUnsigned() const { return Vector<false>(bits); }
  [[nodiscard]] Vector resize(uint32_t width) const { return Vector(resized(bits, checked(width), fill())); }
  [[nodiscard]] Vector extend(uint32_t more) const { return resize(getWidth() + checked(more)); }
  [[nodiscard]] Vector contract(uint32_t fewer) const { return resize(getWidth() - fewer); }
  [[nodiscard]] Vector matchWidth(const Vector& wider) const { return extend(wider.getWidth() - getWidth()); }
  [[nodiscard]] Vector append(const Vector& low) const {
    Word word = low.bits;
    word.insert(word.end(), bits.begin(), bits.end());
    return Vector(std::move(word));
  }
  [[nodiscard]] Vector extract(uint32_t highest, uint32_t lowest) const {
    expect(lowest <= highest && highest < getWidth());
    return Vector(Word(bits.begin() + lowest, bits.begin() + highest + 1));
  }
  [[nodiscard]] Edges like(const Vector& other) const {
    expect(other.getWidth() == getWidth());
    return other.bits;
  }

 private:
  // In a narrow format, the library's unsigned differences of widths can wrap round.
  static uint32_t checked(uint32_t width) {
    expect(width <= 4 * kWidestBitVector);
    return width;
  }
  [[nodiscard]] Edge fill() const { return kSigned ? bits.back() : sat::kFalseEdge; }
};

struct Traits {
  using bwt = uint32_t;
  using rm = Mode;
  using fpt = Format;
  using prop = Prop;
  using sbv = Vector<true>;
  using ubv = Vector<false>;

  static Mode RNE() { return Mode(RoundingMode::NearestEven); }
  static Mode RNA() { return Mode(RoundingMode::NearestAway); }
  static Mode RTP() { return Mode(RoundingMode::Up); }
  static Mode RTN() { return Mode(RoundingMode::Down); }
  static Mode RTZ() { return Mode(RoundingMode::TowardZero); }

  // Conditions on widths are checked. Those on values are the library's own invariants.
  static void precondition(bool condition) { expect(condition); }
  static void postcondition(bool condition) { expect(condition); }
  static void invariant(bool condition) { expect(condition); }
  static void precondition(const Prop&) {}
  static void postcondition(const Prop&) {}
  static void invariant(const Prop&) {}
};

}  // namespace herbrand::bits::fpu

namespace symfpu {
namespace fpu = herbrand::bits::fpu;

template <>
struct ite<fpu::Prop, fpu::Prop> {
  static fpu::Prop iteOp(const fpu::Prop& condition, const fpu::Prop& a, const fpu::Prop& b) {
    return fpu::Prop(fpu::circuits->aig().ite(condition.edge, a.edge, b.edge));
  }
};

template <>
struct ite<fpu::Prop, fpu::Mode> {
  static fpu::Mode iteOp(const fpu::Prop& condition, const fpu::Mode& a, const fpu::Mode& b) {
    return fpu::Mode(fpu::circuits->choose(condition.edge, a.bits, b.bits));
  }
};

template <bool kSigned>
struct ite<fpu::Prop, fpu::Vector<kSigned>> {
  using Vector = fpu::Vector<kSigned>;
  static Vector iteOp(const fpu::Prop& condition, const Vector& a, const Vector& b) {
    return Vector(fpu::circuits->choose(condition.edge, a.bits, a.like(b)));
  }
};

template <class Data>
struct ite<bool, Data> {
  static Data iteOp(bool condition, const Data& a, const Data& b) { return condition ? a : b; }
};

}  // namespace symfpu
// NOLINTEND(readability-identifier-naming)
