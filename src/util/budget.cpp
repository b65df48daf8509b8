#include "util/budget.hpp"

#include <algorithm>

#include "util/resident_memory.hpp"

namespace herbrand {
namespace {

constexpr uint64_t kPollInterval = 50'000;

// What earlier queries have freed must not count. Unless giving it back makes real room, that would recur at each poll.
bool is_out_of_memory(uint64_t megabytes) {
  if (resident_megabytes() < megabytes) return false;
  release_free_memory();
  return resident_megabytes() >= megabytes - megabytes / 8;
}

}  // namespace

const char* LimitReached::what() const noexcept {
  switch (limit_) {
    case Limit::Time: return "timeout";
    case Limit::Work: return "max. resource limit exceeded";
    case Limit::Memory: return "memout";
    case Limit::Interrupt: return "canceled";
  }
  return "";
}

void Budget::start(double seconds, uint64_t work, uint64_t megabytes) {
  started_ = std::chrono::steady_clock::now();
  seconds_ = seconds;
  megabytes_ = megabytes;
  work_end_ = work == 0 || work > UINT64_MAX - work_ ? UINT64_MAX : work_ + work;
  // Memory adds up over queries, of which each may be too short for a poll.
  next_poll_ = std::min(work_end_, work_ + (megabytes > 0 ? 0 : kPollInterval));
}

void Budget::tighten(double seconds, uint64_t work_end) {
  seconds_ = seconds;
  if (work_end > 0) work_end_ = work_end;
  next_poll_ = std::min(next_poll_, work_end_);
}

Budget Budget::fork() const {
  Budget fork;
  fork.start(seconds_, work_end_ == UINT64_MAX ? 0 : work_end_ - std::min(work_, work_end_ - 1), megabytes_);
  fork.started_ = started_;
  return fork;
}

double Budget::seconds_in_query() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

void Budget::poll() {
  next_poll_ = std::min(work_end_, work_ + kPollInterval);
  if (work_ >= work_end_) throw LimitReached(Limit::Work);
  if (seconds_ > 0 && seconds_in_query() >= seconds_) throw LimitReached(Limit::Time);
  if (megabytes_ > 0 && is_out_of_memory(megabytes_)) throw LimitReached(Limit::Memory);
  if (listener_) listener_();
}

}  // namespace herbrand
