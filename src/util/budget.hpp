// Counted work, and the limits of one query.
//
// Every loop that can run long calls `charge`; one unit is about one visit to an object, some 10 to 30 nanoseconds.
// A slice ends softly: a search looks at `slice_over` where it can pause. A limit ends the query by an exception,
// after which the searches are discarded. Only the limits look at the clock, so they alone can differ between runs.
#pragma once

#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>

namespace herbrand {

enum class Limit : uint8_t { Time, Work, Memory, Interrupt };

class LimitReached : public std::exception {
 public:
  explicit LimitReached(Limit limit) : limit_(limit) {}
  [[nodiscard]] Limit limit() const { return limit_; }
  // The reason as SMT-LIB clients know it.
  [[nodiscard]] const char* what() const noexcept override;

 private:
  Limit limit_;
};

class Budget {
 public:
  // Starts a query. Zero means no limit.
  void start(double seconds, uint64_t work, uint64_t megabytes);
  // Changes two limits of the query that is running; the work counts as `work()` does.
  void tighten(double seconds, uint64_t work_end);
  void lift_limits() { start(0, 0, 0); }
  // For another thread: it has what is left of each limit, and no listener.
  [[nodiscard]] Budget fork() const;
  // Adds the work of a fork, without looking at the limits.
  void absorb(const Budget& fork) { work_ += fork.work_; }

  void charge(uint64_t amount = 1) {
    work_ += amount;
    if (work_ >= next_poll_) poll();
  }

  // All work so far, over all queries.
  [[nodiscard]] uint64_t work() const { return work_; }
  [[nodiscard]] double seconds_in_query() const;

  [[nodiscard]] uint64_t slice_end() const { return slice_end_; }
  void end_slice_at(uint64_t work) { slice_end_ = work; }
  [[nodiscard]] bool slice_over() const { return work_ >= slice_end_; }

  // Called about every millisecond, for progress reports.
  void on_poll(std::function<void()> listener) { listener_ = std::move(listener); }
  // Looks at the limits now, and calls the listener.
  void poll();

 private:
  uint64_t work_ = 0;
  uint64_t next_poll_ = UINT64_MAX;
  uint64_t slice_end_ = UINT64_MAX;
  uint64_t work_end_ = UINT64_MAX;
  uint64_t megabytes_ = 0;
  double seconds_ = 0;
  std::chrono::steady_clock::time_point started_;
  std::function<void()> listener_;
};

// Sets the slice to `work` more units for as long as it lives.
class Slice {
 public:
  Slice(Budget& budget, uint64_t work) : budget_(budget), outer_end_(budget.slice_end()) {
    budget.end_slice_at(work < UINT64_MAX - budget.work() ? budget.work() + work : UINT64_MAX);
  }
  ~Slice() { budget_.end_slice_at(outer_end_); }
  Slice(const Slice&) = delete;
  Slice& operator=(const Slice&) = delete;

 private:
  Budget& budget_;
  uint64_t outer_end_;
};

}  // namespace herbrand
