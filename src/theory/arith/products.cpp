#include "theory/arith/products.hpp"

#include <algorithm>

#include "theory/arith/intervals.hpp"
#include "theory/arith/real_check.hpp"
#include "util/options.hpp"

namespace herbrand::arith {

namespace {

// After giving up, each later check, which follows a round of instantiation, may try this much again.
constexpr uint32_t kRoundsAfterGivingUp = 6;
constexpr uint32_t kRoundsPerCovering = 11;
constexpr uint64_t kLemmasPerRound = 16;
constexpr size_t kLongestMultipliedSum = 6;

// A lemma made at the current values doubles their length, so near an irrational solution they would grow for ever.
// Integers may be longer, as programs multiply 256-bit words.
bool is_too_long(const Rational& value) {
  return value.is_big() && value.to_string().size() > (value.is_integer() ? 200 : 60);
}

}  // namespace

Products::Products(Context& context, Classes& classes)
    : context_(context), classes_(classes), rounds_left_(context.host.options().product_rounds) {}

Verdict Products::check() {
  std::vector<Node> wrong = products_;
  std::erase_if(wrong, [&](Node product) {
    return !context_.egraph.is_canonical(product) || !context_.egraph.is_matchable(product) || !is_wrong(product);
  });
  if (wrong.empty()) return Verdict::Consistent;
  // Asserting a bound can move the assignment, so each step judges the values anew.
  const auto any = [](const auto& items, auto&& step) { return std::ranges::count_if(items, step) > 0; };
  // These two have finitely many lemmas for each branch, and so need no allowance.
  if (any(wrong, [&](Node product) { return linearize_fixed(product); }) ||
      any(wrong, [&](Node product) { return fix_sign(product); })) {
    return Verdict::Changed;
  }
  const Node first_wrong = wrong[context_.random.below(wrong.size())];
  std::erase_if(wrong, [&](Node product) {
    return std::ranges::any_of(context_.egraph.args(product), [&](Node factor) { return is_too_long(value(factor)); });
  });
  if (rounds_left_ % kRoundsPerCovering == 0 || wrong.empty()) {
    if (ask_coverings(first_wrong)) return Verdict::Changed;
  }
  if (rounds_left_ == 0 || wrong.empty()) {
    rounds_left_ = kRoundsAfterGivingUp;
    return Verdict::GaveUp;
  }
  --rounds_left_;
  if (any(wrong, [&](Node product) { return propagate_intervals(context_, product); })) return Verdict::Changed;
  std::vector<Split> all;
  for (const Node product : wrong) std::ranges::move(splits(product), std::back_inserter(all));
  if (any(all, [&](const Split& split) { return multiply_bounds(split); })) return Verdict::Changed;
  const bool ordered = order_all(all);
  if (multiply_comparisons(all) || ordered) return Verdict::Changed;
  const size_t start = context_.random.below(wrong.size());
  for (size_t at = 0; at < std::min<size_t>(wrong.size(), kLemmasPerRound / 2); ++at) {
    const std::vector<Split> choices = splits(wrong[(start + at) % wrong.size()]);
    const auto known = std::ranges::find_if(choices, [&](const Split& split) { return !!attached_node(split.rest); });
    add_tangents(known == choices.end() ? choices[0] : *known);
  }
  return Verdict::Changed;
}

// Attempts that fail may take a part of all work, and so get longer.
bool Products::ask_coverings(Node product) {
  constexpr uint64_t kLeastWork = 50'000;
  const uint64_t start = context_.budget.work();
  const uint64_t allowance = kLeastWork + 2000 * lemma_count_;
  if (allowance < 2 * wasted_work_) return false;
  if (RealCheck(context_).run(product, allowance - wasted_work_)) return true;
  wasted_work_ += context_.budget.work() - start;
  return false;
}

bool Products::is_wrong(Node product) {
  Rational expected = 1;
  for (const Node factor : context_.egraph.args(product)) {
    context_.budget.charge(expected.is_big() ? 256 : 4);
    expected *= value(factor);
  }
  return expected != value(product);
}

Node Products::attached_node(Term term) const {
  const Node node = context_.egraph.node(term);
  return node && classes_.is_attached(node) ? node : Node();
}

std::vector<Products::Split> Products::splits(Node product) {
  const Nodes factors = context_.egraph.args(product);
  std::vector<Split> result;
  for (size_t chosen = 0; chosen < factors.size(); ++chosen) {
    if (chosen > 0 && factors[chosen] == factors[chosen - 1]) continue;
    context_.budget.charge(factors.size() * 16);
    std::vector<Term> others;
    Rational rest_value = 1;
    for (size_t at = 0; at < factors.size(); ++at) {
      if (at == chosen) continue;
      others.push_back(context_.egraph.term(factors[at]));
      rest_value *= value(factors[at]);
    }
    const Term rest = others.size() == 1 ? others[0] : context_.rewriter.make(Kind::Mul, others);
    if (const Node node = attached_node(rest)) rest_value = value(node);
    result.push_back({product, factors[chosen], rest, value(factors[chosen]), std::move(rest_value)});
  }
  return result;
}

void Products::require(Terms disjuncts) {
  ++lemma_count_;
  context_.host.require(disjuncts);
}

// With all factors but one fixed, or one fixed at zero, the product is linear.
bool Products::linearize_fixed(Node product) {
  Bounds& bounds = context_.bounds;
  std::vector<Reason> reasons;
  std::vector<Node> open;
  Rational coefficient = 1;
  for (const Node factor : context_.egraph.args(product)) {
    const Node numeral = context_.egraph.value(context_.egraph.root(factor));
    const auto& [var, scale, offset] = context_.linearizer.affine(factor);
    if (!numeral && (var == kNoVar || !bounds.is_fixed(var))) {
      open.push_back(factor);
      continue;
    }
    coefficient *=
        numeral ? context_.terms.value(context_.egraph.term(numeral)) : scale * bounds.value(var, kLower).real + offset;
    if (coefficient.is_zero()) reasons.clear();
    if (numeral) {
      reasons.push_back(Reason::equality(factor, numeral));
    } else {
      bounds.append_both(var, reasons);
    }
    if (!coefficient.is_zero()) continue;
    open.clear();
    break;
  }
  if (open.size() > 1) return false;
  const Term term = context_.egraph.term(product);
  const Term rest = open.empty() ? number(1, term) : context_.egraph.term(open[0]);
  return context_.simplex.assert_zero(context_.linearizer.difference(term, rest, coefficient), bounds.all(reasons));
}

// The signs of the factors give the sign of the product, and an even power is never negative.
bool Products::fix_sign(Node product) {
  const Nodes factors = context_.egraph.args(product);
  const int actual = value(product).sign();
  int expected = 1;
  for (const Node factor : factors) expected *= value(factor).sign();
  if (expected == actual) return false;

  const auto lacks_sign = [&](Node node, int sign) {
    return context_.linearizer.zero_bound(context_.linearizer.affine(node), sign > 0 ? kUpper : kLower);
  };
  const auto has_sign = [&](Node node, int sign) { return context_.terms.negate(lacks_sign(node, sign)); };
  std::vector<Term> clause;
  if (expected == 0) {
    const Node zero = *std::ranges::find_if(factors, [&](Node factor) { return value(factor).is_zero(); });
    clause = {has_sign(zero, -1), has_sign(zero, 1), lacks_sign(product, actual)};
  } else {
    // If the product is not zero, the lemma with weak inequalities is violated too, and says more.
    for (const Node factor : factors) {
      if (actual == 0) {
        clause.push_back(lacks_sign(factor, value(factor).sign()));
      } else if (std::ranges::count(factors, factor) % 2 == 1) {
        clause.push_back(has_sign(factor, -value(factor).sign()));
      }
    }
    clause.push_back(actual == 0 ? has_sign(product, expected) : lacks_sign(product, actual));
  }
  require(clause);
  return true;
}

// McCormick's envelope: for bounds a on x and b on y, the sign of (x - a)(y - b) is known.
bool Products::multiply_bounds(const Split& split) {
  Bounds& bounds = context_.bounds;
  Linearizer& linearizer = context_.linearizer;
  const Node rest = attached_node(split.rest);
  if (!rest || Linearizer::is_linear(context_.egraph.kind(split.factor)) ||
      Linearizer::is_linear(context_.egraph.kind(rest))) {
    return false;
  }
  const Var x = linearizer.affine(split.factor).var;
  const Var y = linearizer.affine(rest).var;
  bool changed = false;
  for (const Side x_side : {kLower, kUpper}) {
    for (const Side y_side : {kLower, kUpper}) {
      if (!bounds.has(x, x_side) || !bounds.has(y, y_side)) continue;
      context_.budget.charge(16);
      const Rational a = bounds.value(x, x_side).real;
      const Rational b = bounds.value(y, y_side).real;
      const Side side = x_side == y_side ? kLower : kUpper;
      if (!is_beyond(value(split.product) - b * value(split.factor) - a * value(rest) + a * b, side, Delta())) continue;
      sum_.add(linearizer.affine(split.product).var, 1);
      sum_.add(x, -b);
      sum_.add(y, -a);
      sum_.add_constant(a, b);
      const Reason reason = bounds.all({bounds.reason(x, x_side), bounds.reason(y, y_side)});
      changed = context_.simplex.assert_sign(context_.simplex.intern(sum_), side, reason) || changed;
    }
  }
  return changed;
}

// Multiplies a bound on a sum by the factor, provided that every product which this gives is there already.
bool Products::multiply_comparison(const Split& split, Var var, Side side) {
  Rewriter& rewriter = context_.rewriter;
  const Term factor = context_.egraph.term(split.factor);
  const Rational limit = context_.bounds.value(var, side).real;
  std::vector<Term> parts{rewriter.scale(-limit, factor)};
  Rational total = -limit * split.factor_value;
  for (const auto& [original, coefficient] : context_.simplex.definition(var)) {
    context_.budget.charge(32);
    const Term other = context_.egraph.term(context_.linearizer.nodes_of(original)[0]);
    if (context_.terms.sort(other) != context_.terms.sort(factor)) return false;
    const Term product = rewriter.make(Kind::Mul, {factor, other});
    const Node node = attached_node(product);
    if (!node) return false;
    total.add_mul(coefficient, value(node));
    parts.push_back(rewriter.scale(coefficient, product));
  }
  const Side sign = through(split.factor_value, side);
  if (!is_beyond(total, sign, Delta())) return false;
  const Term zero = number(0, factor);
  const Term sum = rewriter.make(Kind::Add, parts);
  Linearizer& linearizer = context_.linearizer;
  require({rewriter.negate(side == kUpper ? linearizer.at_most(var, limit) : linearizer.at_least(var, limit)),
           split.factor_value.sign() > 0 ? rewriter.less(factor, zero) : rewriter.less(zero, factor),
           sign == kUpper ? rewriter.at_most(sum, zero) : rewriter.at_most(zero, sum)});
  return true;
}

bool Products::multiply_comparisons(const std::vector<Split>& wrong) {
  const Simplex& simplex = context_.simplex;
  HashMap<uint64_t, std::vector<const Split*>> by_rest;
  for (const Split& split : wrong) {
    const Node rest = attached_node(split.rest);
    if (rest && !split.factor_value.is_zero()) by_rest[context_.linearizer.affine(rest).var].push_back(&split);
  }
  const uint64_t before = lemma_count_;
  for (const Var var : context_.bounds.bounded_variables()) {
    if (simplex.definition(var).size() > kLongestMultipliedSum) continue;
    std::vector<Node> used;
    for (const Monomial& part : simplex.definition(var)) {
      context_.budget.charge(2);
      const auto found = by_rest.find(part.var);
      if (found == by_rest.end()) continue;
      for (const Split* const split : found->second) {
        if (lemma_count_ - before >= kLemmasPerRound) return true;
        if (std::ranges::count(used, split->factor) > 0) continue;
        used.push_back(split->factor);
        for (const Side side : {kLower, kUpper}) {
          if (context_.bounds.has(var, side)) multiply_comparison(*split, var, side);
        }
      }
    }
  }
  return lemma_count_ > before;
}

// Monotonicity: x > 0 and y <= z give x y <= x z. If y < z then x y < x z, and over the integers x y + x <= x z.
bool Products::order(const Split& a, const Split& b) {
  Rewriter& rewriter = context_.rewriter;
  const int sign = a.factor_value.sign();
  const Term factor = context_.egraph.term(a.factor);
  const Term other_factor = context_.egraph.term(b.factor);
  const bool is_strict = a.rest_value < b.rest_value;
  const bool has_gap = is_strict && context_.terms.sort(factor) == kInt;
  const Rational rise = (value(b.product) - value(a.product)) * sign - (has_gap ? a.factor_value.abs() : 0);
  const bool rises_strictly = is_strict && !has_gap;
  if (a.rest_value > b.rest_value || rise.sign() >= (rises_strictly ? 1 : 0)) return false;

  const Term zero = number(0, factor);
  Term difference = rewriter.subtract(context_.egraph.term(b.product), context_.egraph.term(a.product));
  if (has_gap) difference = rewriter.subtract(difference, factor);
  difference = rewriter.scale(sign, difference);
  const Term magnitude = rewriter.scale(sign, factor);
  std::vector<Term> clause{is_strict ? rewriter.at_most(b.rest, a.rest) : rewriter.less(b.rest, a.rest),
                           rises_strictly ? rewriter.at_most(magnitude, zero) : rewriter.less(magnitude, zero),
                           rises_strictly ? rewriter.less(zero, difference) : rewriter.at_most(zero, difference)};
  if (factor != other_factor) {
    clause.push_back(rewriter.less(factor, other_factor));
    clause.push_back(rewriter.less(other_factor, factor));
  }
  require(clause);
  return true;
}

bool Products::order_all(const std::vector<Split>& wrong) {
  HashMap<Node, std::vector<Split>> by_factor;
  for (const Node product : products_) {
    if (!context_.egraph.is_canonical(product)) continue;
    for (Split& split : splits(product)) {
      if (attached_node(split.rest)) by_factor[context_.egraph.root(split.factor)].push_back(std::move(split));
    }
  }
  const uint64_t before = lemma_count_;
  for (const Split& split : wrong) {
    if (lemma_count_ - before >= kLemmasPerRound) break;
    if (split.factor_value.is_zero() || !attached_node(split.rest)) continue;
    for (const Split& other : by_factor[context_.egraph.root(split.factor)]) {
      context_.budget.charge(16);
      if (other.product != split.product && (order(split, other) || order(other, split))) break;
    }
  }
  return lemma_count_ > before;
}

// At the current point (a, b), the plane b x + a y - a b lies below x y in two quadrants and above it in the others.
void Products::add_tangents(const Split& split) {
  Rewriter& rewriter = context_.rewriter;
  const Term product = context_.egraph.term(split.product);
  const Term x = context_.egraph.term(split.factor);
  const Term y = split.rest;
  const Term a = number(split.factor_value, x);
  const Term b = number(split.rest_value, x);
  const Term plane =
      rewriter.make(Kind::Add, {rewriter.scale(split.rest_value, x), rewriter.scale(split.factor_value, y),
                                number(-split.factor_value * split.rest_value, x)});
  const Term above = rewriter.at_most(plane, product);
  const Term below = rewriter.at_most(product, plane);
  if (value(split.product) >= split.factor_value * split.rest_value) {
    require({rewriter.less(x, a), rewriter.less(b, y), below});
    if (x != y) require({rewriter.less(a, x), rewriter.less(y, b), below});
  } else if (x == y) {
    require({above});
  } else {
    require({rewriter.less(x, a), rewriter.less(y, b), above});
    require({rewriter.less(a, x), rewriter.less(b, y), above});
  }
}

}  // namespace herbrand::arith
