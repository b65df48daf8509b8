// Orders formulas by their structure alone, so that renaming symbols or shuffling the formulas gives the same sequence.
//
// A formula's shape is its hash with all names left out. Formulas of one shape are told apart by where their symbols
// occur elsewhere, by colour refinement. Those that stay alike are almost always symmetric, and then any may go first.
//
//   q(b), p(a), p(b)   and   p(d), p(c), q(d)   both become   q(1), p(1), p(2)   up to the order of the two shapes
#pragma once

#include <vector>

#include "preprocess/problem.hpp"
#include "util/budget.hpp"

namespace herbrand {

// Small formulas come before large ones, and goals last.
void sort_canonically(const TermStore& terms, Budget& budget, std::vector<Assertion>& assertions);

}  // namespace herbrand
