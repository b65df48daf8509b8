// Well-founded induction, over a relation whose shape shows that it is well-founded.
//
//   (not (forall x (or (not (forall y (or (not R) P[y]))) P[x]))) (forall x P[x])
//
// R is a disjunction of ways in which y is less than x. The arguments list positions among the variables. In each way,
// y equals x at some first of those and is less at the next, so the lexicographic order contains R.
#include <algorithm>

#include "check/alethe/rule.hpp"

namespace herbrand::check::alethe {
namespace {

Terms operands_of(const Step& step, Kind junction, const Term& formula) {
  return step.is(formula, junction) ? step.terms.args(formula) : Terms(&formula, 1);
}

// The formula is (forall x (or (not C) P)) for the claim (forall x P). Returns C, or none.
Term condition_in(const Step& step, Term formula, Term claim) {
  if (!step.is(formula, Kind::Forall) || step.terms.binder(formula).sorts != step.terms.binder(claim).sorts) return {};
  Shape shape = step.shape();
  const bool fits = shape.fits("(or (not c) p)", step.terms.body(formula)) && shape['p'] == step.terms.body(claim);
  return fits ? shape['c'] : Term();
}

class WayDown {
 public:
  WayDown(Step& step, Terms conditions) : step_(step), terms_(step.terms), conditions_(conditions) {}

  bool has(Term condition) {
    step_.budget.charge(conditions_.size());
    return std::ranges::find(conditions_, condition) != conditions_.end();
  }

  bool is_less(Term lower, Term upper) {
    step_.budget.charge(conditions_.size());
    if (terms_.sort(lower) == kInt) {
      return has(terms_.make(Kind::Not, {terms_.make(Kind::Le, {upper, lower})})) &&
             std::ranges::any_of(conditions_, [&](Term condition) { return bounds_from_below(condition, upper); });
    }
    return std::ranges::any_of(conditions_, [&](Term condition) {
      return step_.is(condition, Kind::Eq) && terms_.arg(condition, 0) == lower &&
             is_proper_part(terms_.arg(condition, 1), upper);
    });
  }

 private:
  [[nodiscard]] bool bounds_from_below(Term condition, Term variable) const {
    Shape shape = step_.shape();
    return shape.fits("(not (<= x b))", condition) && shape['x'] == variable && step_.is(shape['b'], Kind::Numeral);
  }

  // A selector gives a part only of a value that has its constructor.
  bool is_proper_part(Term part, Term whole) {
    if (part == whole) return false;
    for (; step_.is(part, Kind::Field); part = terms_.arg(part, 0)) {
      if (!has(terms_.test(terms_.info(terms_.symbol(part)).constructor, terms_.arg(part, 0)))) return false;
    }
    return part == whole;
  }

  Step& step_;
  TermStore& terms_;
  Terms conditions_;
};

bool descends(Step& step, std::span<const Sort> sorts, const Term& conjunction) {
  TermStore& terms = step.terms;
  WayDown way(step, operands_of(step, Kind::And, conjunction));
  for (const Term arg : step.args) {
    const int64_t position = step.is(arg, Kind::Numeral) ? terms.value(arg).to_int64().value_or(-1) : -1;
    if (position < 0 || position >= std::ssize(sorts)) return false;
    const Term lower = terms.var(position, sorts[position]);
    const Term upper = terms.var(position + sorts.size(), sorts[position]);
    if (way.is_less(lower, upper)) return true;
    if (!way.has(terms.make(Kind::Eq, {lower, upper}))) return false;
  }
  return false;
}

// The claim is closed, so its body means P at the variables of whichever binder is nearest.
bool induction(Step& step, Shape& shape) {
  const Term claim = shape['c'];
  if (!step.is(claim, Kind::Forall)) return false;
  const Term hypothesis = condition_in(step, shape['s'], claim);
  const Term relation = hypothesis ? condition_in(step, hypothesis, claim) : Term();
  if (!relation) return false;
  const std::vector<Sort>& sorts = step.terms.binder(claim).sorts;
  return std::ranges::all_of(operands_of(step, Kind::Or, relation),
                             [&](const Term& way) { return descends(step, sorts, way); }) ||
         step.reject("the hypothesis is not only for values that are less");
}

constexpr Rule kInductionRules[] = {
    {"induction", "(not s) c", induction},
};

}  // namespace

Rules induction_rules() { return kInductionRules; }

}  // namespace herbrand::check::alethe
