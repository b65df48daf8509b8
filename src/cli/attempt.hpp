// How a command that gives one answer keeps the limits, and says why it has no answer.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/watchdog.hpp"

namespace herbrand {

// The obstacle when no limit was reached.
inline constexpr const char* kBeyondTheEngines = "the engines in use cannot find it";

// Starts the budget, and does the work under a watchdog whose last words are `unknown`. If a limit stopped the work,
// returns its name.
std::optional<std::string> attempt(const Options& options, Budget& budget, const std::string& unknown,
                                   const std::function<void(Watchdog&)>& work);

void report_no_answer(const std::string& obstacle);

}  // namespace herbrand
