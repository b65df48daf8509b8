// Floats. Few laws of the reals survive rounding, signed zeros and NaN.
#include <algorithm>

#include "term/floats/evaluation.hpp"
#include "term/rewriter.hpp"

namespace herbrand {

Term Rewriter::float_operation(FloatOp op, Sort sort, Terms args) {
  const Term raw = float_term(terms_, op, sort, args);
  budget_.charge(5);
  const auto is_value = [&](Term arg) { return terms_.is_atomic_value(arg); };
  if (std::ranges::all_of(args, is_value)) {
    budget_.charge(40 + (uint64_t{1} << terms_.info(terms_.sort(args.back())).exponent_width) / 64);
    const Term value = evaluate_float_op(terms_, raw, args);
    return value ? value : raw;
  }
  const auto is_nan = [&](Term arg) {
    return terms_.kind(arg) == Kind::Bits && terms_.kind(terms_.sort(arg)) == SortKind::Float &&
           FloatFormat(terms_, terms_.sort(arg)).is_nan(terms_.value(arg));
  };
  if (const auto nan = std::ranges::find_if(args, is_nan); nan != args.end()) {
    if (sort == kBool) return kFalse;
    if (op < FloatOp::Less) return terms_.bits(FloatFormat(terms_, sort).nan(), sort);
    if (op == FloatOp::Min || op == FloatOp::Max) return args[nan == args.begin() ? 1 : 0];
  }
  const Term simpler = sort == kBool ? simplify_float_predicate(op, args) : simplify_float_function(op, sort, args);
  return simpler ? simpler : raw;
}

Term Rewriter::simplify_float_function(FloatOp op, Sort sort, Terms args) {
  const Term last = args.back();
  const auto is = [&](Term term, FloatOp inner) { return is_float_op(terms_, term, inner); };
  switch (op) {
    case FloatOp::Neg: return is(last, FloatOp::Neg) ? terms_.arg(last, 0) : Term();
    case FloatOp::Abs:
      return is(last, FloatOp::Neg) || is(last, FloatOp::Abs) ? float_operation(op, sort, terms_.args(last)) : Term();
    case FloatOp::Min:
    case FloatOp::Max: return args[0] == last ? last : Term();
    case FloatOp::RoundToIntegral: return is(last, op) ? last : Term();
    case FloatOp::FromFloat: {
      const Sort source = terms_.sort(last);
      if (source == sort) return last;
      const auto widens = [&](Sort from, Sort to) {
        const FloatFormat narrow(terms_, from);
        const FloatFormat wide(terms_, to);
        return narrow.exponent_width() <= wide.exponent_width() &&
               narrow.significand_width() <= wide.significand_width();
      };
      if (is(last, op) && widens(terms_.sort(terms_.arg(last, 1)), source)) {
        return float_operation(op, sort, std::array{args[0], terms_.arg(last, 1)});
      }
      const Term any_mode = rounding_mode(terms_, RoundingMode::NearestEven);
      return widens(source, sort) ? float_term(terms_, op, sort, {any_mode, last}) : Term();
    }
    case FloatOp::Add:
    case FloatOp::Mul:
    case FloatOp::Fma: {
      std::vector<Term> ordered(args.begin(), args.end());
      if (ordered[1] > ordered[2]) std::swap(ordered[1], ordered[2]);
      return float_term(terms_, op, sort, ordered);
    }
    case FloatOp::FromReal:
      if (terms_.kind(last) != Kind::Numeral) return {};
      return choose_by_rounding_mode(args[0], [&](Term mode) {
        return float_operation(op, sort, std::array{mode, last});
      });
    default: return {};
  }
}

Term Rewriter::choose_by_rounding_mode(Term mode, const std::function<Term(Term)>& result) {
  const Term first = result(rounding_mode(terms_, RoundingMode::NearestEven));
  Term chosen = first;
  for (uint32_t code = 1; code < kRoundingModes; ++code) {
    const Term value = rounding_mode(terms_, static_cast<RoundingMode>(code));
    if (const Term own = result(value); own != first) chosen = make(Kind::Ite, {equal(mode, value), own, chosen});
  }
  return chosen;
}

Term Rewriter::simplify_float_predicate(FloatOp op, Terms args) {
  const Term a = args[0];
  const Sort sort = terms_.sort(a);
  const bool is_negated = is_float_op(terms_, a, FloatOp::Neg);
  if (args.size() == 1) {
    if (!is_negated && (!is_float_op(terms_, a, FloatOp::Abs) || op >= FloatOp::IsNegative)) return {};
    if (op >= FloatOp::IsNegative) op = op == FloatOp::IsNegative ? FloatOp::IsPositive : FloatOp::IsNegative;
    return float_operation(op, kBool, terms_.args(a));
  }
  const Term b = args[1];
  if (a == b) return op == FloatOp::Less ? kFalse : negate(float_operation(FloatOp::IsNan, kBool, {&a, 1}));
  if (is_negated && is_float_op(terms_, b, FloatOp::Neg)) {
    return float_operation(op, kBool, std::array{terms_.arg(b, 0), terms_.arg(a, 0)});
  }
  if (op != FloatOp::Equal) return {};
  for (const Term side : args) {
    if (terms_.kind(side) != Kind::Bits) continue;
    const Term other = side == a ? b : a;
    const bool is_zero = FloatFormat(terms_, sort).is_zero(terms_.value(side));
    return is_zero ? float_operation(FloatOp::IsZero, kBool, {&other, 1}) : equal(a, b);
  }
  return float_term(terms_, op, kBool, {std::min(a, b), std::max(a, b)});
}

}  // namespace herbrand
