// SAT, for a formula that has no universals, or none left.
#pragma once

#include <memory>

#include "qbf/engine.hpp"

namespace herbrand::qbf::engines {

std::unique_ptr<Engine> plain_sat(const Task& task);

}  // namespace herbrand::qbf::engines
