// The winner's strategy: Skolem functions of the existentials if the formula is true, and Herbrand functions of the
// universals if a QBF is false. A Herbrand function may read the existentials that do not depend on its universal.
#pragma once

#include <vector>

#include "qbf/formula.hpp"
#include "sat/aig.hpp"
#include "util/budget.hpp"

namespace herbrand::qbf {

struct Certificate {
  Certificate(bool truth, uint32_t variable_count) : truth(truth), functions(variable_count) {}

  // The literal as an input of the graph.
  sat::Edge input(Lit lit) { return aig.input(lit.var()) ^ lit.negative(); }

  bool truth;
  // The label of an input is a variable.
  sat::Aig aig;
  // By variable. Until `close`, a function may also read variables of the winner, without cycles, and a missing one
  // stands for false. What it reads in the end must be allowed by structure, not merely in effect.
  std::vector<sat::Edge> functions;
};

// Gives each variable of the winner a function of the loser's variables alone, in a graph without dead nodes.
void close(Certificate& certificate, const Prefix& prefix, Budget& budget);

}  // namespace herbrand::qbf
