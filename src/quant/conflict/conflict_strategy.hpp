#pragma once

#include "quant/strategy.hpp"

namespace herbrand::quant {

std::unique_ptr<Strategy> make_conflict_strategy(const Context& context);

}  // namespace herbrand::quant
