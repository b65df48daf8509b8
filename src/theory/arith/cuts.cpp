#include "theory/arith/cuts.hpp"

#include <algorithm>

namespace herbrand::arith {

namespace {

// A cut with larger coefficients slows every later pivot more than it prunes.
constexpr int64_t kLargestCutCoefficient = int64_t{1} << 20;

Rational fraction(const Rational& number) { return number - number.floor(); }

bool is_unwieldy(const Form& form) {
  const Rational limit = content(form) * kLargestCutCoefficient;
  return std::ranges::any_of(form, [&](const Monomial& part) { return part.coefficient.abs() > limit; });
}

}  // namespace

// The terms with the smallest coefficient, if they are boxed, range over an interval; that of the fixed ones is a
// point. The other terms must be able to cancel some value in it.
bool passes_gcd_test(Context& context, Var basic) {
  Bounds& bounds = context.bounds;
  const Tableau::Row& row = context.tableau.row(context.tableau.row_of(basic));
  context.budget.charge(8 + row.entries.size() * 6);
  Form open{{basic, -1}};
  Rational least = row.constant;
  std::vector<Reason> reasons;
  for (const Tableau::Entry& entry : row.entries) {
    if (bounds.is_fixed(entry.var)) {
      least.add_mul(entry.coefficient, bounds.value(entry.var, kLower).real);
      bounds.append_both(entry.var, reasons);
    } else if (context.simplex.is_integer(entry.var)) {
      open.push_back({entry.var, entry.coefficient});
    } else {
      return true;
    }
  }
  Rational most = least;
  const auto can_cancel = [&] {
    const Rational stride = content(open);
    if (open.empty() || (least / stride).ceil() <= (most / stride).floor()) return true;
    context.simplex.fail(bounds.all(reasons));
    return false;
  };
  if (!can_cancel()) return false;

  Rational smallest = 1;
  for (const Monomial& part : open) smallest = std::min(smallest, part.coefficient.abs());
  std::erase_if(open, [&](const Monomial& part) {
    if (part.coefficient.abs() != smallest || !bounds.is_boxed(part.var)) return false;
    least.add_mul(part.coefficient, bounds.value(part.var, through(part.coefficient, kLower)).real);
    most.add_mul(part.coefficient, bounds.value(part.var, through(part.coefficient, kUpper)).real);
    bounds.append_both(part.var, reasons);
    return true;
  });
  return can_cancel();
}

// With t >= 0 the distance of each variable from its bound, the row is x + sum(a t) = b. For f the fraction of b, the
// mixed-integer cut is sum(g(a) t) >= 1, where g(a) is a / f if a >= 0 and -a / (1 - f) if not; for an integer t, the
// coefficient a is first moved by an integer to where g is least.
bool add_gomory_cut(Context& context, Var basic) {
  Simplex& simplex = context.simplex;
  Bounds& bounds = context.bounds;
  if (!simplex.value(basic).is_standard()) return false;
  const Rational below = fraction(simplex.value(basic).real);
  const Rational above = 1 - below;
  Sum cut;
  cut.add_constant(-1);
  std::vector<Reason> reasons;
  for (const Tableau::Entry& entry : context.tableau.row(context.tableau.row_of(basic)).entries) {
    context.budget.charge(16);
    const Var var = entry.var;
    const Delta& value = simplex.value(var);
    const bool is_integer = simplex.is_integer(var);
    if (is_integer ? !value.is_integer() : !value.is_standard()) return false;
    if (is_integer && entry.coefficient.is_integer()) continue;
    if (bounds.is_fixed(var)) {
      bounds.append_both(var, reasons);
      continue;
    }
    const Side side = bounds.has(var, kLower) && bounds.value(var, kLower) == value ? kLower : kUpper;
    if (!bounds.has(var, side) || bounds.value(var, side) != value) return false;
    reasons.push_back(bounds.reason(var, side));
    Rational rate = side == kLower ? -entry.coefficient : entry.coefficient;
    if (is_integer) {
      rate = fraction(rate);
      if (rate > below) rate -= 1;
    }
    Rational weight = rate.sign() >= 0 ? rate / below : -rate / above;
    if (side == kUpper) weight = -weight;
    simplex.add_original(cut, var, weight);
    cut.add_constant(-weight, value.real);
  }
  Form form;
  const Rational constant = cut.take(form);
  if (is_unwieldy(form)) return false;
  cut.add(form, 1);
  cut.add_constant(constant);
  return simplex.assert_sign(simplex.intern(cut), kLower, bounds.all(reasons));
}

}  // namespace herbrand::arith
