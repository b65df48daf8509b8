#pragma once

#include <vector>

#include "preprocess/problem.hpp"
#include "proof/derivation.hpp"
#include "term/rewriter.hpp"
#include "util/budget.hpp"
#include "util/options.hpp"

namespace herbrand {

// Simplifies the assertions of one query. The facts that come out are in the rewriter's normal form; none is True or
// an And, and if one is False it is the only one.
Problem preprocess(Rewriter& rewriter, Budget& budget, const Options& options, Derivation& derivation,
                   std::vector<Fact> input);

}  // namespace herbrand
