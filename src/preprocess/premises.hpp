// Premise selection: how far each axiom is from the goal, going by the rare symbols that they share.
//
// An axiom is about its rarest symbols, and those at most `tolerance` percent as common. It is one step beyond the
// nearest formula that mentions such a symbol. A common symbol, such as set membership, thus selects little by itself.
//
//   goal: a in union(b, c)      1: x in union(s, t) <-> ...      never: x in power(s) <-> ...
#pragma once

#include <vector>

#include "preprocess/problem.hpp"
#include "util/budget.hpp"

namespace herbrand {

// If no assertion is marked as a goal, marks those that look like one: the negations, or else all but the universals.
void guess_goals(const TermStore& terms, std::vector<Assertion>& assertions);

inline constexpr uint32_t kUnrelated = UINT32_MAX;

// Of each fact. A goal has 0, and so has every fact if there is no goal.
std::vector<uint32_t> distances_from_goal(const TermStore& terms, Budget& budget, const std::vector<Fact>& facts,
                                          uint64_t tolerance);

class Workspace;

// Drops the quantified facts that are farther from the goal than the option `premise-depth`.
void select_premises(Workspace& workspace);

}  // namespace herbrand
