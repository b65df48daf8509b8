#include "synth/method.hpp"

namespace herbrand::synth {

// A translation cannot resume, so it waits for a slice that is much longer than the last.
const Automaton& Goal::automaton(Budget& budget) {
  if (is_too_large_) throw TooLarge();
  if (automaton_) return *automaton_;
  if (work_left(budget) / 3 < work_lost_) throw Paused();
  work_lost_ = work_left(budget);
  try {
    return automaton_.emplace(translate(*specification_.formulas, ~specification_.formula, budget));
  } catch (const TooLarge&) {
    is_too_large_ = true;
    throw;
  }
}

}  // namespace herbrand::synth
