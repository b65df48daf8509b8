// A deterministic monitor for recurrence formulas, with a latch for each obligation that can be open.
//
// A formula is watched from each step in which its trigger holds. All are fulfilled exactly if no violation ever holds
// and every colour holds infinitely often. Where the present letter decides between the disjuncts, the trigger is
// passed down the formula. Any other subformula gets the subset construction of its negation's weak automaton, with
// Miyano and Hayashi's breakpoints.
//
//   watch(G (!a | X b), first)   has the latch l' = a and the violation l & !b
#pragma once

#include <map>
#include <vector>

#include "synth/game/arena.hpp"

namespace herbrand::synth {

class Watcher {
 public:
  // `first` holds in the first step only.
  Watcher(Formulas& formulas, Arena& arena, sat::Edge first, Budget& budget)
      : formulas_(formulas), arena_(arena), aig_(arena.aig), first_(first), budget_(budget) {}

  void watch(Formula formula, sat::Edge trigger);
  // Builds the monitor of all that is to be watched.
  void build();
  // The function of a formula that is not temporal.
  sat::Edge letter(Formula formula);

  [[nodiscard]] const std::vector<sat::Edge>& violations() const { return violations_; }
  [[nodiscard]] const std::vector<sat::Edge>& colours() const { return colours_; }

 private:
  void pass_down(Formula formula, sat::Edge trigger);
  void pass_down_disjunction(Formula formula, sat::Edge trigger);
  void run_automaton(Formula formula, sat::Edge trigger);
  void add_breakpoint(const Automaton& automaton, const Automaton::Component& component,
                      const std::vector<sat::Edge>& present, const std::vector<sat::Edge>& next);
  sat::Edge label(const Automaton& automaton, const Automaton::Transition& transition);
  sat::Edge delayed(sat::Edge signal);

  Formulas& formulas_;
  Arena& arena_;
  sat::Aig& aig_;
  sat::Edge first_;
  Budget& budget_;
  // By height, so that a formula has all its triggers when its turn comes.
  std::map<std::pair<uint32_t, Formula>, sat::Edge> triggers_;
  std::map<sat::Edge, sat::Edge> delays_;
  std::map<Formula, sat::Edge> letters_;
  std::vector<sat::Edge> violations_;
  std::vector<sat::Edge> colours_;
};

}  // namespace herbrand::synth
