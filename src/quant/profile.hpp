#pragma once

#include <string>

#include "quant/gate.hpp"

namespace herbrand::quant {

// For a person: which quantifiers fired how often and through which strategy, and any matching loop.
std::string describe_instances(const TermStore& terms, const EGraph& egraph, const Gate& gate);

}  // namespace herbrand::quant
