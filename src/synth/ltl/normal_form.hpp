// The rules of Esparza, Rubio and Sickert (2022), which turn any formula into a Boolean combination of recurrence
// formulas and their negations. Each function makes one step and returns an equivalent formula.
//
//   G (p | G F q)   becomes   G F q | G p          G F (p R q)   becomes   G F (q U (p & q)) | F G q
#pragma once

#include "synth/ltl/formula.hpp"

namespace herbrand::synth {

// Splits cases on a proper subformula G F a or F G a, whose truth is the same at all times. None if there is none.
Formula lift_limit(Formulas& formulas, Formula f, Budget& budget);

// Removes a Release from `f`, which is G F a and has one in a.
Formula remove_recurring_release(Formulas& formulas, Formula f, Budget& budget);

// Not one of theirs: G (F a | u), where u is a disjunction of several G, is G F a | u | F (a & X u). That spares an
// automaton with a state for each subset of u. None if `f` has another form.
Formula lift_invariants(Formulas& formulas, Formula f);

// Takes an Until from under an outermost Release. `f` must have such a pair.
Formula remove_released_until(Formulas& formulas, Formula f, Budget& budget);

}  // namespace herbrand::synth
