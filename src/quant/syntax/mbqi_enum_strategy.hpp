#pragma once

#include "quant/strategy.hpp"

namespace herbrand::quant {

std::unique_ptr<Strategy> make_mbqi_enum_strategy(const Context& context);

}  // namespace herbrand::quant
