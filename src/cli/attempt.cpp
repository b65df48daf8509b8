#include "cli/attempt.hpp"

#include <unistd.h>

#include <new>

#include "frontend/output.hpp"

namespace herbrand {

std::optional<std::string> attempt(const Options& options, Budget& budget, const std::string& unknown,
                                   const std::function<void(Watchdog&)>& work) {
  budget.start(options.time_limit, options.work_limit, options.memory_limit);
  try {
    Watchdog watchdog(options, no_answer(unknown));
    work(watchdog);
    return std::nullopt;
  } catch (const LimitReached& limit) {
    return limit.what();
  } catch (const std::bad_alloc&) {
    return LimitReached(Limit::Memory).what();
  }
}

void report_no_answer(const std::string& obstacle) {
  Output(STDERR_FILENO).write("herbrand: no answer: " + obstacle + "\n");
}

}  // namespace herbrand
