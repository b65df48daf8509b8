#include "theory/bits/float_circuits.hpp"

#include "theory/bits/symfpu_traits.hpp"
// After the traits, whose choices the library's templates use.
#include <symfpu/core/add.h>
#include <symfpu/core/convert.h>
#include <symfpu/core/divide.h>
#include <symfpu/core/fma.h>
#include <symfpu/core/multiply.h>
#include <symfpu/core/packing.h>
#include <symfpu/core/remainder.h>
#include <symfpu/core/sqrt.h>

namespace herbrand::bits {

struct FloatCircuits::Fields {
  Edges magnitude;
  Edge sign;
  Edge is_tiny;
  Edge is_zero;
  Edge is_infinite;
  Edge is_nan;
};

class FloatCircuits::Library {
 public:
  explicit Library(const TermStore& terms) : terms_(terms) {}

  Word build(Term term, std::span<const Edges> args, Edges open) {
    const Sort sort = terms_.sort(term);
    if (terms_.kind(sort) == SortKind::Float) {
      const Unpacked result = compute(term, args);
      Word packed = symfpu::pack<fpu::Traits>(format(sort), result).bits;
      unpacked_.insert_or_assign(term, result);
      return packed;
    }
    const Term source = terms_.arg(term, 1);
    const fpu::Format from = format(terms_.sort(source));
    const fpu::Mode mode(copy(args[0]));
    const uint32_t width = open.size();
    if (float_op(terms_, term) == FloatOp::ToSigned) {
      return symfpu::convertFloatToSBV<fpu::Traits>(from, mode, unpack(source, args[1]), width, Signed(copy(open)))
          .bits;
    }
    return symfpu::convertFloatToUBV<fpu::Traits>(from, mode, unpack(source, args[1]), width, Unsigned(copy(open)))
        .bits;
  }

  // Its unpacked form no longer belongs to its word.
  void forget(Term term) { unpacked_.erase(term); }

 private:
  using Unpacked = symfpu::unpackedFloat<fpu::Traits>;
  using Signed = fpu::Vector<true>;
  using Unsigned = fpu::Vector<false>;

  // Some operators of the library are wrong if the significand is tiny, or long for the range of the exponent.
  static bool is_regular(fpu::Format format) {
    return format.significand > 3 && format.significand < 1U << (format.exponent - 1);
  }
  static Word copy(Edges word) { return {word.begin(), word.end()}; }

  [[nodiscard]] fpu::Format format(Sort sort) const {
    const FloatFormat own(terms_, sort);
    return {own.exponent_width(), own.significand_width()};
  }

  Unpacked unpack(Term term, Edges word) {
    if (const auto known = unpacked_.find(term); known != unpacked_.end()) return known->second;
    return unpacked_.emplace(term, symfpu::unpack<fpu::Traits>(format(terms_.sort(term)), Unsigned(copy(word))))
        .first->second;
  }

  Unpacked compute(Term term, std::span<const Edges> args) {
    // The circuit of a remainder has a stage for each possible exponent.
    constexpr uint32_t kWidestExponentOfRemainder = 8;
    const fpu::Format to = format(terms_.sort(term));
    const auto at = [&](size_t index) { return unpack(terms_.arg(term, index), args[index]); };
    const fpu::Mode mode(copy(args[0]));
    switch (float_op(terms_, term)) {
      case FloatOp::Rem:
        fpu::expect(to.exponent <= kWidestExponentOfRemainder);
        return symfpu::remainder<fpu::Traits>(to, at(0), at(1));
      case FloatOp::Add: return symfpu::add<fpu::Traits>(to, mode, at(1), at(2), true);
      case FloatOp::Mul: return symfpu::multiply<fpu::Traits>(to, mode, at(1), at(2));
      case FloatOp::Div: return symfpu::divide<fpu::Traits>(to, mode, at(1), at(2));
      case FloatOp::Fma: return symfpu::fma<fpu::Traits>(to, mode, at(1), at(2), at(3));
      case FloatOp::Sqrt: fpu::expect(is_regular(to)); return symfpu::sqrt<fpu::Traits>(to, mode, at(1));
      case FloatOp::RoundToIntegral:
        fpu::expect(is_regular(to));
        return symfpu::roundToIntegral<fpu::Traits>(to, mode, at(1));
      case FloatOp::FromFloat: {
        const fpu::Format from = format(terms_.sort(terms_.arg(term, 1)));
        fpu::expect(is_regular(to));
        return symfpu::convertFloatToFloat<fpu::Traits>(from, to, mode, at(1));
      }
      default: {
        const Edge fill = float_op(terms_, term) == FloatOp::FromSigned ? args[1].back() : sat::kFalseEdge;
        fpu::expect(is_regular(to));
        return symfpu::convertSBVToFloat<fpu::Traits>(to, mode, Signed(resized(args[1], args[1].size() + 1, fill)));
      }
    }
  }

  const TermStore& terms_;
  HashMap<Term, Unpacked> unpacked_;
};

FloatCircuits::FloatCircuits(const TermStore& terms, WordCircuits& circuits)
    : terms_(terms), circuits_(circuits), aig_(circuits.aig()), library_(std::make_unique<Library>(terms)) {}
FloatCircuits::~FloatCircuits() = default;

FloatCircuits::Fields FloatCircuits::fields(Sort sort, Edges word) {
  const Edges magnitude = word.first(word.size() - 1);
  const Edges exponent = magnitude.last(terms_.info(sort).exponent_width);
  const Edge has_no_fraction = circuits_.is_zero(magnitude.first(magnitude.size() - exponent.size()));
  const Edge is_tiny = circuits_.is_zero(exponent);
  const Edge is_special = aig_.conjoin(exponent);
  return {magnitude,
          word.back(),
          is_tiny,
          aig_.conjoin(is_tiny, has_no_fraction),
          aig_.conjoin(is_special, has_no_fraction),
          aig_.conjoin(is_special, ~has_no_fraction)};
}

Word FloatCircuits::canonical(Sort sort, Edges word) {
  const Edge is_nan = fields(sort, word).is_nan;
  Word result = circuits_.choose(is_nan, constant_word(FloatFormat(terms_, sort).nan(), word.size()), word);
  const uint32_t exponent_width = terms_.info(sort).exponent_width;
  std::ranges::copy(word.last(exponent_width + 1).first(exponent_width), result.end() - exponent_width - 1);
  return result;
}

Edge FloatCircuits::predicate(FloatOp op, const Fields& a, const Fields& b) {
  const Edge are_numbers = aig_.conjoin(~a.is_nan, ~b.is_nan);
  const Edge are_zeros = aig_.conjoin(a.is_zero, b.is_zero);
  const auto is_below = [&](const Fields& x, const Fields& y) {
    const Edge if_negative = aig_.ite(y.sign, circuits_.less(y.magnitude, x.magnitude), ~are_zeros);
    return aig_.ite(x.sign, if_negative, aig_.conjoin(~y.sign, circuits_.less(x.magnitude, y.magnitude)));
  };
  switch (op) {
    case FloatOp::Less: return aig_.conjoin(are_numbers, is_below(a, b));
    case FloatOp::AtMost: return aig_.conjoin(are_numbers, ~is_below(b, a));
    case FloatOp::Equal: {
      const Edge are_same = aig_.conjoin(aig_.equivalence(a.sign, b.sign), circuits_.equal(a.magnitude, b.magnitude));
      return aig_.conjoin(are_numbers, aig_.disjoin(are_zeros, are_same));
    }
    case FloatOp::IsNormal: return ~aig_.disjoin(std::array{a.is_tiny, a.is_infinite, a.is_nan});
    case FloatOp::IsSubnormal: return aig_.conjoin(a.is_tiny, ~a.is_zero);
    case FloatOp::IsZero: return a.is_zero;
    case FloatOp::IsInfinite: return a.is_infinite;
    case FloatOp::IsNan: return a.is_nan;
    case FloatOp::IsNegative: return a.sign;
    default: return aig_.conjoin(~a.sign, ~a.is_nan);
  }
}

std::optional<Word> FloatCircuits::build(Term term, std::span<const Edges> args, Edges open) {
  const FloatOp op = float_op(terms_, term);
  const Sort sort = terms_.sort(term);
  const auto at = [&](size_t index) { return fields(terms_.sort(terms_.arg(term, index)), args[index]); };
  if (sort == kBool) return Word{predicate(op, at(0), at(args.size() - 1))};
  switch (op) {
    case FloatOp::FromBits: return canonical(sort, args[0]);
    case FloatOp::Neg:
    case FloatOp::Abs: {
      const Fields a = at(0);
      return resized(a.magnitude, args[0].size(),
                     op == FloatOp::Abs ? sat::kFalseEdge : aig_.conjoin(~a.sign, ~a.is_nan));
    }
    case FloatOp::Min:
    case FloatOp::Max: {
      const Fields a = at(0);
      const Fields b = at(1);
      const Edge is_better = op == FloatOp::Min ? predicate(FloatOp::Less, a, b) : predicate(FloatOp::Less, b, a);
      const Edge takes_first = aig_.ite(aig_.conjoin(a.is_zero, b.is_zero), open[0], aig_.disjoin(is_better, b.is_nan));
      return circuits_.choose(takes_first, args[0], args[1]);
    }
    case FloatOp::ToBits: {
      // For NaN, any of its codes.
      const Sort source = terms_.sort(terms_.arg(term, 0));
      return circuits_.choose(aig_.conjoin(at(0).is_nan, fields(source, open).is_nan), open, args[0]);
    }
    default: break;
  }
  fpu::circuits = &circuits_;
  try {
    Word result = library_->build(term, args, open);
    return terms_.kind(sort) == SortKind::Float ? canonical(sort, result) : result;
  } catch (const fpu::UnfitFormat&) {
    library_->forget(term);
    return std::nullopt;
  }
}

Edge FloatCircuits::outline(Term term, std::span<const Edges> args, Edges result) {
  const FloatOp op = float_op(terms_, term);
  if (op != FloatOp::Rem && op != FloatOp::Mul && op != FloatOp::Div && op != FloatOp::Sqrt) return sat::kTrueEdge;
  const Sort sort = terms_.sort(term);
  const Fields a = fields(sort, args[op == FloatOp::Rem ? 0 : 1]);
  const Fields b = fields(sort, args.back());
  const Fields r = fields(sort, result);
  const auto both = [&](Edge x, Edge y) { return aig_.conjoin(x, y); };
  const auto either = [&](Edge x, Edge y) { return aig_.disjoin(x, y); };
  const auto at_most = [&](Edges x, Edges y) { return ~circuits_.less(y, x); };
  const Word one = constant_word(FloatFormat(terms_, sort).round(1, RoundingMode::Up), a.magnitude.size());
  // Rounding is monotone, so a factor moves the other operand to the side on which it lies of 1.
  const auto moves = [&](const Fields& x, Edge shrinks, Edge grows) {
    return both(either(~shrinks, at_most(r.magnitude, x.magnitude)), either(~grows, at_most(x.magnitude, r.magnitude)));
  };
  const Edge has_product_sign = aig_.equivalence(r.sign, aig_.exclusive_or(a.sign, b.sign));
  Edge is_invalid;
  Edge otherwise;
  if (op == FloatOp::Mul) {
    is_invalid = either(both(a.is_zero, b.is_infinite), both(a.is_infinite, b.is_zero));
    otherwise = both(has_product_sign, both(moves(a, at_most(b.magnitude, one), at_most(one, b.magnitude)),
                                            moves(b, at_most(a.magnitude, one), at_most(one, a.magnitude))));
  } else if (op == FloatOp::Div) {
    is_invalid = either(both(a.is_zero, b.is_zero), both(a.is_infinite, b.is_infinite));
    const Edge against_one = both(either(~at_most(a.magnitude, b.magnitude), at_most(r.magnitude, one)),
                                  either(~at_most(b.magnitude, a.magnitude), at_most(one, r.magnitude)));
    otherwise =
        both(both(has_product_sign, against_one), moves(a, at_most(one, b.magnitude), at_most(b.magnitude, one)));
  } else if (op == FloatOp::Sqrt) {
    is_invalid = both(a.sign, ~a.is_zero);
    otherwise = both(aig_.equivalence(r.sign, a.sign), moves(a, at_most(one, a.magnitude), at_most(a.magnitude, one)));
  } else {
    is_invalid = either(a.is_infinite, b.is_zero);
    otherwise = both(at_most(r.magnitude, a.magnitude), at_most(r.magnitude, b.magnitude));
  }
  return aig_.ite(either(is_invalid, either(a.is_nan, b.is_nan)), r.is_nan, both(~r.is_nan, otherwise));
}

}  // namespace herbrand::bits
