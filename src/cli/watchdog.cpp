#include "cli/watchdog.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>

#include "cli/progress.hpp"
#include "util/resident_memory.hpp"

namespace herbrand {
namespace {

constexpr timeval kTick{0, 10'000};
// The first comes at the limit. Ticks that pass while the process waits for a core count as one.
constexpr int kTicksOfGrace = 3;
constexpr uint64_t kMegabytesOfGrace = 16;
// One tick of ordinary work can pass a smaller limit, which the budget then keeps alone.
constexpr uint64_t kLeastMegabytes = 64;
constexpr double kShortestTime = 1e-6;
constexpr double kLongestTime = 1e8;

// All that a signal handler can reach. Whoever takes the watchdog out of `armed` decides how the run goes on.
struct {
  std::atomic<const Watchdog*> armed;
  std::atomic<int> late_ticks;
  std::atomic<uint64_t> most_megabytes;
} kennel;

void start_timer(int timer, int signal, void (*handler)(int), timeval first) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
  const itimerval times{kTick, first};
  setitimer(timer, &times, nullptr);
}

void stop_timer(int timer) {
  const itimerval never{};
  setitimer(timer, &never, nullptr);
}

// Unlike an Output, it never throws.
void write_last(int descriptor, std::string_view text) {
  for (ssize_t count = 0; !text.empty() && (count = write(descriptor, text.data(), text.size())) > 0;) {
    text.remove_prefix(count);
  }
}

}  // namespace

Watchdog::Watchdog(const Options& options)
    : seconds_(options.time_limit),
      megabytes_(options.memory_limit),
      keeps_time_(seconds_ > 0 && seconds_ < kLongestTime && !options.stats && !options.explain &&
                  !options.minimal_cores) {}

double Watchdog::seconds_left() const {
  const std::chrono::duration<double> used = std::chrono::steady_clock::now() - started_;
  return seconds_ > 0 ? std::max(seconds_ - used.count(), kShortestTime) : 0;
}

void Watchdog::arm(const Wording& wording) {
  disarm();
  if (!keeps_time_ && megabytes_ == 0) return;
  on_timeout_ = wording(LimitReached(Limit::Time));
  on_memout_ = wording(LimitReached(Limit::Memory));
  start_timers(keeps_time_);
}

void Watchdog::arm_for_memory() {
  disarm();
  if (megabytes_ == 0) return;
  on_memout_ = {"", "herbrand: out of memory: --memory-limit is passed outside a query\n", ExitStatus::BadInput};
  start_timers(false);
}

void Watchdog::start_timers(bool watches_time) {
  kennel.late_ticks = 0;
  kennel.armed = this;
  is_armed_ = true;
  if (megabytes_ > 0) {
    // A query that has run into the limit still holds its memory.
    kennel.most_megabytes = std::max({megabytes_, kLeastMegabytes, resident_megabytes()}) + kMegabytesOfGrace;
    // This timer stands still while the process waits for input.
    start_timer(ITIMER_PROF, SIGPROF, on_tick, kTick);
  }
  if (watches_time) {
    const auto microseconds = static_cast<int64_t>(seconds_left() * 1e6) + 1;
    start_timer(ITIMER_REAL, SIGALRM, on_tick, {microseconds / 1'000'000, microseconds % 1'000'000});
  }
}

void Watchdog::disarm() {
  if (!is_armed_) return;
  is_armed_ = false;
  if (kennel.armed.exchange(nullptr) == nullptr) {
    // Another thread is ending the process.
    for (;;) pause();
  }
  if (megabytes_ > 0) stop_timer(ITIMER_PROF);
  if (keeps_time_) stop_timer(ITIMER_REAL);
}

void Watchdog::on_tick(int signal) {
  const int saved_error = errno;
  const bool is_over =
      signal == SIGALRM ? ++kennel.late_ticks > kTicksOfGrace : resident_megabytes() > kennel.most_megabytes;
  errno = saved_error;
  const Watchdog* const watchdog = is_over ? kennel.armed.exchange(nullptr) : nullptr;
  if (watchdog == nullptr) return;
  const LastWords& words = signal == SIGALRM ? watchdog->on_timeout_ : watchdog->on_memout_;
  if (isatty(STDERR_FILENO) != 0) write_last(STDERR_FILENO, kEraseLine);
  write_last(STDOUT_FILENO, words.answer);
  write_last(STDERR_FILENO, words.remark);
  _exit(static_cast<int>(words.status));
}

Watchdog::Wording no_answer(const std::string& answer) {
  return [answer](const LimitReached& limit) {
    return LastWords{answer, std::string("herbrand: no answer: ") + limit.what() + "\n"};
  };
}

LastWords no_verdict(const LimitReached& limit) {
  return {std::string("unknown\ncannot decide within the limit: ") + limit.what() + "\n", "", ExitStatus::BadInput};
}

}  // namespace herbrand
