#pragma once

#include "quant/strategy.hpp"

namespace herbrand::quant {

std::unique_ptr<Strategy> make_lambda_strategy(const Context& context);

}  // namespace herbrand::quant
