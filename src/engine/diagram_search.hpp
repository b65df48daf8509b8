// Decides quantified formulas over bits alone with binary decision diagrams (after Jonáš and Strejček, 2016).
//
// The bits of all words are interleaved, lowest first, which keeps sums and comparisons small. Quantifiers cost little
// however they alternate, but a product of two wide unknowns has no small diagram.
#pragma once

#include <memory>

#include "engine/search.hpp"

namespace herbrand {

std::unique_ptr<Search> make_diagram_search(const SearchInput& input);

}  // namespace herbrand
