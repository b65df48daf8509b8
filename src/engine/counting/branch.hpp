// The linear inequalities by which a model satisfies some formulas, as a program over the sizes of regions.
//
// Any inequalities that hold in the model would do: they only steer the search towards a law that refutes this whole
// branch, and not just this model.
//
//   c > 2 or q,  with c = 5 of which named elements make 1    gives    -|set of c| <= -2
#pragma once

#include "engine/counting/region_program.hpp"
#include "term/model.hpp"

namespace herbrand::counting {

// `counts` and `unnamed` are by set: its constant, and how many members it has in the model beside the named ones.
RegionProgram program_of_branch(Environment environment, Model& model, Terms formulas, Terms counts,
                                std::span<const Rational> unnamed);

}  // namespace herbrand::counting
