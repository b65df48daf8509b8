#include "synth/ltl/normal_form.hpp"

namespace herbrand::synth {
namespace {

Formula put(Formulas& formulas, Formula f, Formula old, Formula replacement, Budget& budget) {
  return formulas.replace(
      f, [&](Formula g) { return g == old ? replacement : Formula(); }, budget);
}

// The youngest, and thus outermost, subformula that is wanted.
template <class Wanted>
Formula outermost(const Formulas& formulas, Formula f, Budget& budget, Wanted wanted) {
  Formula found;
  for (const Formula g : formulas.subformulas(f, budget)) {
    if (wanted(g)) found = g;
  }
  return found;
}

}  // namespace

Formula lift_limit(Formulas& formulas, Formula f, Budget& budget) {
  const Formula limit = outermost(formulas, f, budget, [&](Formula g) {
    return g != f && (formulas.is_infinitely_often(g) || formulas.is_infinitely_often(~g));
  });
  if (!limit) return {};
  return formulas.any(
      {formulas.all({limit, put(formulas, f, limit, kTruth, budget)}), put(formulas, f, limit, kFalsity, budget)});
}

Formula remove_recurring_release(Formulas& formulas, Formula f, Budget& budget) {
  const Formula release =
      outermost(formulas, formulas.right(f), budget, [&](Formula g) { return formulas.op(g) == Op::Release; });
  const Formula held = formulas.right(release);
  const Formula strong = formulas.until(held, formulas.all({formulas.left(release), held}));
  const Formula is_held_forever = formulas.eventually(formulas.always(held));
  return formulas.any({put(formulas, f, release, strong, budget),
                       formulas.all({is_held_forever, put(formulas, f, release, kTruth, budget)})});
}

Formula lift_invariants(Formulas& formulas, Formula f) {
  if (!formulas.is_always(f) || formulas.op(formulas.right(f)) != Op::Or) return {};
  std::vector<Formula> goals;
  std::vector<Formula> invariants;
  for (const Formula disjunct : formulas.operands(formulas.right(f))) {
    if (formulas.is_always(disjunct)) {
      invariants.push_back(disjunct);
    } else if (formulas.is_eventually(disjunct)) {
      goals.push_back(formulas.right(disjunct));
    } else {
      return {};
    }
  }
  if (invariants.size() < 2) return {};
  const Formula goal = formulas.any(goals);
  const Formula lasting = formulas.any(invariants);
  const Formula last_goal = formulas.eventually(formulas.all({goal, formulas.next(lasting)}));
  return formulas.any({formulas.always(formulas.eventually(goal)), lasting, last_goal});
}

// If the goal of the Until recurs, it may be weak. If not, it is false from some time on.
Formula remove_released_until(Formulas& formulas, Formula f, Budget& budget) {
  const Formula release =
      outermost(formulas, f, budget, [&](Formula g) { return formulas.op(g) == Op::Release && formulas.has_until(g); });
  const Formula until = outermost(formulas, release, budget, [&](Formula g) { return formulas.op(g) == Op::Until; });
  const Formula held = formulas.right(release);
  const Formula weak = formulas.weak_until(formulas.left(until), formulas.right(until));
  const Formula recurring = formulas.all(
      {formulas.always(formulas.eventually(formulas.right(until))), put(formulas, release, until, weak, budget)});
  const Formula end = formulas.any(
      {formulas.all({formulas.left(release), held}), formulas.always(put(formulas, held, until, kFalsity, budget))});
  return put(formulas, f, release, formulas.any({recurring, formulas.until(held, end)}), budget);
}

}  // namespace herbrand::synth
