#include "quant/model/model_checker.hpp"

#include <algorithm>
#include <utility>

#include "term/count.hpp"

namespace herbrand::quant {
namespace {

constexpr uint64_t kFirstCheckEffort = 40'000;
constexpr uint64_t kWorkPerBinding = 20;

}  // namespace

Truth ModelChecker::decide(Term formula, uint64_t work) {
  Budget& budget = environment_.budget;
  const uint64_t end = budget.work() + work;
  if (const Term value = model_.evaluate(formula, {}, kFirstCheckEffort / kWorkPerBinding)) {
    return herbrand::truth_of(value == kTrue);
  }
  if (work == 0) return Truth::Unknown;
  // The ground parts go first, as they may make a quantifier irrelevant.
  Term rest = settle(environment_.rewriter.rewrite(formula), 0, end);
  for (uint64_t effort = kFirstCheckEffort; rest != kTrue && rest != kFalse; effort *= 4) {
    wants_more_work_ = false;
    const Term before = std::exchange(rest, settle(rest, effort, end));
    if (rest == before && (!wants_more_work_ || budget.work() >= end)) return Truth::Unknown;
  }
  return herbrand::truth_of(rest == kTrue);
}

// Replaces the outermost quantifiers that can be decided with this effort each, and all ground terms, by their values.
Term ModelChecker::settle(Term formula, uint64_t effort, uint64_t end) {
  const TermStore& terms = environment_.terms;
  const Budget& budget = environment_.budget;
  const auto shortcut = [&](Term part, uint32_t) {
    if (!terms.has_quantifier(part)) return specializer_.specialize(part);
    if (is_count(terms, part)) {
      const Term sum = expand_count(environment_.rewriter, model_.values(), terms.arg(part, 0));
      return sum ? sum : part;
    }
    if (!terms.is_binder(part)) return Term();
    if (terms.kind(part) != Kind::Forall || effort == 0) return part;
    wants_more_work_ |= budget.work() >= end;
    if (budget.work() >= end) return part;
    return settle_quantifier(part, std::min(effort, end - budget.work()));
  };
  TransformCache cache;
  return transform(
      terms, formula, 0, cache, shortcut, [](Term, uint32_t, uint32_t) { return 0U; },
      [&](Term part, uint32_t, Terms args) {
        const Term rebuilt = environment_.rewriter.with_args(part, args);
        return terms.has_quantifier(rebuilt) ? rebuilt : specializer_.specialize(rebuilt);
      });
}

Term ModelChecker::settle_quantifier(Term quantifier, uint64_t effort) {
  if (const auto known = settled_.find(quantifier); known != settled_.end()) return known->second;
  const TermStore& terms = environment_.terms;
  const auto remember = [&](Term value) { return settled_[quantifier] = value; };
  if (const Term value = model_.evaluate(quantifier, {}, 1 + 4 * effort / kWorkPerBinding)) return remember(value);
  std::vector<Term> values;
  const Term body = terms.body(quantifier);
  switch (search_.falsify(specializer_, terms.binder(quantifier).sorts, body, effort, values)) {
    case Finding::None: return remember(kTrue);
    case Finding::TooDeep: {
      const Term value = model_.evaluate(quantifier);
      return remember(value ? value : quantifier);
    }
    case Finding::OutOfWork: wants_more_work_ = true; return quantifier;
    case Finding::Found: break;
  }
  for (Term& value : values) value = environment_.rewriter.rewrite(value);
  // The instance has a level of quantifiers less, and the sub-search has seen that they are few.
  const bool wanted_more = std::exchange(wants_more_work_, false);
  const Truth instance = decide(environment_.rewriter.substitute(specializer_.specialize(body), values), effort);
  const bool may_yet_fail = instance == Truth::Unknown && wants_more_work_;
  wants_more_work_ = wanted_more || may_yet_fail;
  if (may_yet_fail) return quantifier;
  return remember(instance == Truth::False ? kFalse : quantifier);
}

bool ModelChecker::has_elements_of(Terms formulas) {
  const TermStore& terms = environment_.terms;
  bool has_all = true;
  HashSet<Term> seen;
  for (const Term formula : formulas) {
    for_each_subterm(terms, formula, seen, [&](Term part) {
      environment_.budget.charge(2);
      if (terms.kind(part) != Kind::Element) return;
      has_all &= terms.payload(part) < model_.values().cardinalities().count(terms.sort(part));
    });
  }
  return has_all;
}

}  // namespace herbrand::quant
