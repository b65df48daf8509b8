// A model as TPTP formulas, which can be read back together with the problem.
//
// Each uninterpreted type gets constants for its elements. A symbol with a small finite domain is given by a table,
// and any other by one equation.
//
//   fof(model_1, fi_domain, ! [X0] : (X0 = e1 | X0 = e2) & $distinct(e1, e2)).
//   fof(model_2, fi_functors, f(e1) = e2 & f(e2) = e1).
#pragma once

#include <string>

#include "frontend/tptp/vocabulary.hpp"
#include "term/model.hpp"

namespace herbrand::tptp {

std::string model_text(const Vocabulary& vocabulary, Model& model);

}  // namespace herbrand::tptp
