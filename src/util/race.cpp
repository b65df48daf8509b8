#include "util/race.hpp"

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

namespace herbrand {
namespace {

constexpr std::chrono::milliseconds kListenerInterval{20};

struct RaceState {
  std::atomic<bool> is_over = false;
  std::mutex mutex;
  std::condition_variable has_changed;
  size_t ended = 0;
  std::optional<size_t> winner;
  std::exception_ptr failure;
};

void run_attempt(RaceState& state, const Attempt& attempt, size_t index, Budget& budget) {
  budget.on_poll([&state] {
    if (state.is_over.load(std::memory_order_relaxed)) throw LimitReached(Limit::Interrupt);
  });
  bool has_answer = false;
  std::exception_ptr failure;
  try {
    has_answer = attempt(index, budget);
  } catch (...) {
    failure = std::current_exception();
  }
  budget.on_poll(nullptr);
  const std::lock_guard lock(state.mutex);
  if (!state.is_over && !state.failure) state.failure = std::move(failure);
  if (has_answer && !state.is_over.exchange(true)) state.winner = index;
  ++state.ended;
  state.has_changed.notify_one();
}

}  // namespace

std::optional<size_t> race(Budget& budget, std::span<Budget* const> forks, const Attempt& attempt) {
  RaceState state;
  std::exception_ptr own_failure;
  std::vector<std::thread> threads;
  try {
    threads.reserve(forks.size());
    for (size_t i = 0; i < forks.size(); ++i) {
      threads.emplace_back(run_attempt, std::ref(state), std::cref(attempt), i, std::ref(*forks[i]));
    }
    std::unique_lock lock(state.mutex);
    while (!state.has_changed.wait_for(lock, kListenerInterval, [&] { return state.ended == forks.size(); })) {
      budget.poll();
    }
  } catch (...) {
    own_failure = std::current_exception();
    state.is_over = true;
  }
  for (std::thread& thread : threads) thread.join();
  for (const Budget* fork : forks) budget.absorb(*fork);
  if (state.winner) return state.winner;
  if (own_failure || state.failure) std::rethrow_exception(own_failure ? own_failure : state.failure);
  return std::nullopt;
}

}  // namespace herbrand
