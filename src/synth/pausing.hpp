// How a step of synthesis ends early.
#pragma once

#include "sat/bdd.hpp"

namespace herbrand::synth {

// Thrown when the slice is over, and when a step can never finish.
using Paused = sat::Bdds::Paused;
using TooLarge = sat::Bdds::TooLarge;

inline void charge_or_pause(Budget& budget, uint64_t work) {
  budget.charge(work);
  if (budget.slice_over()) throw Paused();
}

inline uint64_t work_left(const Budget& budget) { return budget.slice_over() ? 0 : budget.slice_end() - budget.work(); }

// For a step that is worth only so much. Returns whether it finished.
template <class Step>
bool try_within(Budget& budget, uint64_t work, Step step) {
  const Slice slice(budget, work);
  try {
    step();
    return true;
  } catch (const Paused&) {
    return false;
  } catch (const TooLarge&) {
    return false;
  }
}

}  // namespace herbrand::synth
