// The last resort for --time-limit and --memory-limit: it gives the answer for the limit, and ends the process.
//
// A budget stops a search only where that charges it. Reading, a call into a library, the growth of a huge table and
// the freeing of memory cannot be interrupted. So while a watchdog is armed, timer signals look at the limits too, and
// leave the budget a little room to strike first. Only one may be armed at a time, and nothing may be written to
// standard output that its last words could not follow.
#pragma once

#include <chrono>
#include <functional>
#include <string>

#include "cli/process.hpp"
#include "util/budget.hpp"
#include "util/options.hpp"

namespace herbrand {

struct LastWords {
  std::string answer;  // for standard output
  std::string remark;  // for standard error
  ExitStatus status = ExitStatus::Answered;
};

class Watchdog {
 public:
  using Wording = std::function<LastWords(const LimitReached& limit)>;

  // The time counts from now. It is not kept if the options ask for a report, which the last words would lack, or for
  // a minimal core, whose search takes the time that is left after the answer.
  explicit Watchdog(const Options& options);
  Watchdog(const Options& options, const Wording& wording) : Watchdog(options) { arm(wording); }
  ~Watchdog() { disarm(); }
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;

  // It may be armed already.
  void arm(const Wording& wording);
  // For when the process has more to do after the time is up.
  void arm_for_memory();
  void disarm();

  // What is left of the time limit, as a limit: zero only if there is none.
  [[nodiscard]] double seconds_left() const;

 private:
  void start_timers(bool watches_time);
  static void on_tick(int signal);

  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  double seconds_;
  uint64_t megabytes_;
  bool keeps_time_;
  bool is_armed_ = false;
  LastWords on_timeout_;
  LastWords on_memout_;
};

// The answer, with the limit named on standard error.
Watchdog::Wording no_answer(const std::string& answer);
// As `herbrand check` gives up.
LastWords no_verdict(const LimitReached& limit);

}  // namespace herbrand
