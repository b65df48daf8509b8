// Runs several attempts at one problem on threads of their own, and stops the rest when one has the answer.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "util/budget.hpp"

namespace herbrand {

// Returns true if it has the answer. It charges only the budget that it is given, which throws when it has lost.
using Attempt = std::function<bool(size_t index, Budget& budget)>;

// The index of the first attempt to return true. If there is none and one has thrown, that is thrown again. All threads
// have ended by then, and their work is added to `budget`, whose listener is called on the caller's thread meanwhile.
// Attempt i gets `forks[i]`, which come from `budget.fork()` and may thus outlive the race.
std::optional<size_t> race(Budget& budget, std::span<Budget* const> forks, const Attempt& attempt);

}  // namespace herbrand
