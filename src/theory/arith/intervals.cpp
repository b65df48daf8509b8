#include "theory/arith/intervals.hpp"

#include <algorithm>
#include <optional>

namespace herbrand::arith {
namespace {

// A number or an infinity. Strict bounds count as weak ones.
struct Limit {
  int infinite_sign;
  Rational number;

  Limit(int infinity = 0, Rational finite = 0) : infinite_sign(infinity), number(std::move(finite)) {}
  [[nodiscard]] int sign() const { return infinite_sign != 0 ? infinite_sign : number.sign(); }
  auto operator<=>(const Limit&) const = default;
  Limit operator*(const Limit& other) const {
    if (infinite_sign != 0 || other.infinite_sign != 0) return {sign() * other.sign()};
    return {0, number * other.number};
  }
};

struct Range {
  Limit low{0, 1};
  Limit high{0, 1};
  std::vector<Reason> reasons{};

  void multiply(const Range& other) {
    const auto [least, most] = std::minmax({low * other.low, low * other.high, high * other.low, high * other.high});
    low = least;
    high = most;
    reasons.insert(reasons.end(), other.reasons.begin(), other.reasons.end());
  }
};

Range range_of(Context& context, Node node) {
  const auto [var, scale, offset] = context.linearizer.affine(node);
  if (var == kNoVar) return {{0, offset}, {0, offset}};
  Range range{{-1}, {1}};
  for (const Side side : {kLower, kUpper}) {
    const Side own = through(scale, side);
    if (!context.bounds.has(var, own)) continue;
    Limit& limit = side == kLower ? range.low : range.high;
    limit = {0, scale * context.bounds.value(var, own).real + offset};
    range.reasons.push_back(context.bounds.reason(var, own));
  }
  return range;
}

// Of all factors but those equal to `skipped`. Equal factors are neighbours.
Range range_of_factors(Context& context, Nodes factors, Node skipped) {
  Range total;
  for (size_t at = 0; at < factors.size(); ++at) {
    context.budget.charge(16);
    if (factors[at] == skipped) continue;
    Range part = range_of(context, factors[at]);
    if (at + 1 < factors.size() && factors[at + 1] == factors[at]) {
      const auto [least, most] = std::minmax({part.low * part.low, part.high * part.high});
      part.low = part.low.sign() != part.high.sign() ? Limit() : least;
      part.high = most;
      ++at;
    }
    total.multiply(part);
  }
  return total;
}

bool confine(Context& context, Node node, const Range& range) {
  const auto [var, scale, offset] = context.linearizer.affine(node);
  for (const Side side : {kLower, kUpper}) {
    const Limit& limit = side == kLower ? range.low : range.high;
    if (var == kNoVar || limit.infinite_sign != 0 || !is_beyond(context.value(node), side, limit.number)) continue;
    const Affine excess{var, scale, offset - limit.number};
    if (context.simplex.assert_sign(excess, side, context.bounds.all(range.reasons))) return true;
  }
  return false;
}

}  // namespace

bool propagate_intervals(Context& context, Node product) {
  const Nodes factors = context.egraph.args(product);
  if (confine(context, product, range_of_factors(context, factors, Node()))) return true;
  return std::ranges::any_of(factors, [&](Node factor) {
    const auto power = std::ranges::count(factors, factor);
    Range range = range_of_factors(context, factors, factor);
    if (power > 2 || range.low.sign() * range.high.sign() <= 0) return false;
    const auto inverse = [](const Limit& limit) {
      return limit.infinite_sign != 0 ? Limit() : Limit{0, limit.number.inverse()};
    };
    range = {inverse(range.high), inverse(range.low), range.reasons};
    range.multiply(range_of(context, product));
    if (power == 2) {
      if (range.high.infinite_sign != 0 || range.high.sign() < 0) return false;
      const Rational floor = range.high.number.ceil().square_root();
      const Rational root = floor * floor < range.high.number ? floor + 1 : floor;
      range = {{0, -root}, {0, root}, range.reasons};
    }
    return confine(context, factor, range);
  });
}

}  // namespace herbrand::arith
