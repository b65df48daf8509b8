// What each constraint of a DQBF says about the existentials of one dependency set, as input for `propagation`.
//
// A constraint is violated where some conditions all hold. A condition "u = term", for a universal that the set lacks,
// is solved: the term takes the place of u, also as an argument of the existentials that depend on u.
// Invariant: no term depends on its own universal, even through an existential, so each u has exactly one value.
//
//   t = next(s) and w(s) and not v(t),   for the set of w, becomes   w(s) and not v(next(s))
#pragma once

#include <utility>
#include <vector>

#include "qbf/engines/circuit.hpp"

namespace herbrand::qbf::engines {

struct ProjectionRule {
  SetId target;
  // The sets that are no subsets of the target, but of a set in the constraint.
  std::vector<SetId> hidden;
  // The universals that are solved, with terms that read none of them.
  std::vector<std::pair<BoolVar, Edge>> terms;
  // Their conjunction violates the constraint. They read no solved universal.
  std::vector<Edge> conditions;
};

// Each constraint has a rule for the last of its sets, and perhaps for others. The prefix has a set.
std::vector<ProjectionRule> projection_rules(Circuit& circuit, Budget& budget);

}  // namespace herbrand::qbf::engines
