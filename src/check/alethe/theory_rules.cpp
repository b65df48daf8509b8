// The axioms of arrays and datatypes, for which Alethe has no rules.
#include <algorithm>

#include "check/alethe/rule.hpp"

namespace herbrand::check::alethe {
namespace {

// The arrays are closed, so they are the same terms under the binder.
bool is_differing_index(Step&, Shape& shape) {
  return shape.fits("(choice (not (= (select a #) (select b #))))", shape['k']) ||
         shape.fits("(choice (not (= (select b #) (select a #))))", shape['k']);
}

bool dt_select(Step& step, Shape& shape) {
  if (!step.is(shape['s'], Kind::Field)) return false;
  const SymbolInfo& selector = step.terms.info(step.terms.symbol(shape['s']));
  const Term record = step.terms.arg(shape['s'], 0);
  return step.is(record, Kind::Construct) && step.terms.symbol(record) == selector.constructor &&
         step.terms.arg(record, selector.position) == shape['t'];
}

template <bool kPasses>
bool dt_test(Step& step, Shape& shape) {
  if (!step.is(shape['p'], Kind::Test)) return false;
  const Term tested = step.terms.arg(shape['p'], 0);
  return step.is(tested, Kind::Construct) && (step.terms.symbol(tested) == step.terms.symbol(shape['p'])) == kPasses;
}

bool dt_split(Step& step, Shape&) {
  if (step.clause.empty() || !step.is(step.clause[0], Kind::Test)) return false;
  const Term tested = step.terms.arg(step.clause[0], 0);
  return std::ranges::equal(
      step.clause, step.terms.info(step.terms.sort(tested)).constructors,
      [&](Term literal, Symbol constructor) { return literal == step.terms.test(constructor, tested); });
}

bool dt_construct(Step& step, Shape& shape) {
  const Term tested = shape['t'];
  if (!step.is(shape['c'], Kind::Construct)) return false;
  const Symbol constructor = step.terms.symbol(shape['c']);
  return step.is(shape['p'], Kind::Test) && shape['p'] == step.terms.test(constructor, tested) &&
         std::ranges::equal(step.terms.args(shape['c']), step.terms.info(constructor).selectors,
                            [&](Term field, Symbol selector) { return field == step.terms.apply(selector, {tested}); });
}

// A term is older than those that it lies within.
bool dt_cycle(Step& step, Shape& shape) {
  const Term inner = std::min(shape['t'], shape['u']);
  const Term outer = std::max(shape['t'], shape['u']);
  TermSet& seen = step.scratch[0];
  seen.clear();
  walk(
      step.terms, outer, [&](Term part) { return seen.insert(part) && step.is(part, Kind::Construct); },
      [&](Term part) { step.budget.charge(step.terms.arity(part)); });
  return inner != outer && seen.contains(inner);
}

constexpr Rule kTheoryRules[] = {
    {"arrays_idx", "(= (select (store a i v) i) v)"},
    {"arrays_row", "(= i j) (= (select (store a i v) j) (select a j))"},
    {"arrays_const", "(= (select (const v) i) v)"},
    {"arrays_ext", "(= a b) (not (= (select a k) (select b k)))", is_differing_index},
    {"arrays_ext", "(= a b) (not (= (select b k) (select a k)))", is_differing_index},
    {"dt_select", "(= s t)", dt_select},
    {"dt_test", "p", dt_test<true>},
    {"dt_test", "(not p)", dt_test<false>},
    {"dt_split", "", dt_split},
    {"dt_construct", "(not p) (= t c)", dt_construct},
    {"dt_cycle", "(not (= t u))", dt_cycle},
};

}  // namespace

Rules theory_rules() { return kTheoryRules; }

}  // namespace herbrand::check::alethe
