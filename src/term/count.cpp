#include "term/count.hpp"

#include "term/quantifier_plan.hpp"

namespace herbrand {

Term indicator(Rewriter& rewriter, Term formula) {
  TermStore& terms = rewriter.terms();
  return rewriter.make(Kind::Ite, {formula, terms.numeral(1, kInt), terms.numeral(0, kInt)});
}

Term expand_count(Rewriter& rewriter, Values& values, Term predicate) {
  TermStore& terms = rewriter.terms();
  const std::span<const Sort> domain = terms.domain_of(terms.sort(predicate));
  uint64_t tuples = 1;
  for (const Sort sort : domain) {
    if (values.cardinalities().count(sort) > kMostValuesOfVariable / tuples) return {};
    tuples *= values.cardinalities().count(sort);
  }
  std::vector<Term> summands;
  summands.reserve(tuples);
  std::vector<Term> tuple(domain.size());
  for (uint64_t number = 0; number < tuples; ++number) {
    uint64_t digits = number;
    for (size_t i = 0; i < domain.size(); ++i) {
      const Terms all = values.all(domain[i]);
      tuple[i] = rewriter.rewrite(all[digits % all.size()]);
      digits /= all.size();
    }
    summands.push_back(indicator(rewriter, rewriter.call(predicate, tuple)));
  }
  return rewriter.make(Kind::Add, summands);
}

IntegerRange range_of_members(Rewriter& rewriter, Budget& budget, Cardinalities& cardinalities, Term predicate) {
  TermStore& terms = rewriter.terms();
  const std::span<const Sort> domain = terms.domain_of(terms.sort(predicate));
  if (domain.size() != 1 || domain[0] != kInt) return {};
  const Term body = rewriter.body_of(predicate);
  const Term zero = terms.numeral(0, kInt);
  if (body == kFalse) return {zero, zero};
  const QuantifierPlan plan =
      plan_quantifier(rewriter, budget, cardinalities, terms.forall({{kInt}}, terms.negate(body)));
  if (plan.levels.size() != 2) return {};
  const QuantifierPlan::Level& level = plan.levels[1];
  const Term high = level.range == QuantifierPlan::Range::Point ? level.low : level.high;
  if (level.range == QuantifierPlan::Range::WholeSort || !level.low || !high) return {};
  // The ends do not mention the variable, so this only takes them out of its binder.
  const auto unbind = [&](Term end) { return rewriter.substitute(rewriter.rewrite(end), {&zero, 1}); };
  return {unbind(level.low), unbind(high)};
}

Term count_in_window(Rewriter& rewriter, Term predicate, Term low, uint64_t width) {
  TermStore& terms = rewriter.terms();
  std::vector<Term> summands{terms.numeral(0, kInt)};
  for (uint64_t offset = 0; offset < width; ++offset) {
    const Term member = rewriter.add(low, terms.numeral(static_cast<int64_t>(offset), kInt));
    summands.push_back(indicator(rewriter, rewriter.call(predicate, {&member, 1})));
  }
  return rewriter.make(Kind::Add, summands);
}

}  // namespace herbrand
