// Instantiation for DQBF in the style of Inst-Gen (iDQ, by Fröhlich, Kovásznai, Biere and Veith).
//
// An instance is a clause under a partial assignment of the universals, at first the one that falsifies its own. SAT
// solves the instances with all open universals false, and each selects a true literal. Where two select opposite
// literals at points that overlap, both are instantiated to the overlap. Invariant: the instances are part of the
// expansion. If no overlap gives a new one, the selected literals, most specific first, are Skolem functions.
//
//   y(a, b) under a, and "not y(a, b) or z" under b,   overlap:   both are added under a and b
#pragma once

#include <memory>

#include "qbf/engine.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> instantiation(const Task& task);

}  // namespace herbrand::qbf::engines
