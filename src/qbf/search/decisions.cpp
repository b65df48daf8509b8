#include "qbf/search/decisions.hpp"

#include <algorithm>

#include "util/random.hpp"

namespace herbrand::qbf::search {
namespace {

constexpr double kDecay = 0.95;
constexpr double kGreatestIncrement = 1e100;

}  // namespace

Decisions::Decisions(const DualEncoding& encoding, Order order, uint64_t seed, Budget& budget)
    : budget_(budget), entries_(encoding.levels.size()), phases_(entries_.size()), dependencies_(entries_.size()) {
  Random random(seed);
  const auto enter = [&](BoolVar var, double activity) {
    entries_[var] = {activity, order == Order::Prefix ? encoding.levels[var] : 0, kOutside};
    undo({var, seed == 0 || random.below(2) == 0});
  };
  for (size_t i = 0; i < encoding.inputs.size(); ++i) enter(encoding.inputs[i], 1e-3 / static_cast<double>(i + 1));
}

Lit Decisions::choose(const Board& board) {
  const auto is_open = [&](BoolVar var) { return board.value({var, false}) == Truth::Unknown; };
  budget_.charge(waiting_.size() / 4);
  std::erase_if(waiting_, [&](const std::pair<BoolVar, BoolVar>& pair) {
    if (is_open(pair.second) && is_open(pair.first)) return false;
    insert(pair.first);
    return true;
  });
  for (;;) {
    budget_.charge(3);
    const BoolVar var = pop();
    if (!is_open(var)) continue;
    const std::vector<BoolVar>& dependencies = dependencies_[var];
    const auto open = std::find_if(dependencies.rbegin(), dependencies.rend(), is_open);
    budget_.charge((open - dependencies.rbegin()) / 8);
    if (open == dependencies.rend()) return phases_[var];
    waiting_.emplace_back(var, *open);
  }
}

void Decisions::bump(BoolVar var) {
  Entry& entry = entries_[var];
  entry.activity += increment_;
  if (entry.position < kNeverDecided) raise(var, entry.position);
}

void Decisions::decay() {
  increment_ /= kDecay;
  if (increment_ < kGreatestIncrement) return;
  for (Entry& entry : entries_) entry.activity /= kGreatestIncrement;
  increment_ /= kGreatestIncrement;
}

void Decisions::raise(BoolVar var, uint32_t at) {
  for (; at > 0 && precedes(var, heap_[(at - 1) / 2]); at = (at - 1) / 2) {
    heap_[at] = heap_[(at - 1) / 2];
    entries_[heap_[at]].position = at;
  }
  heap_[at] = var;
  entries_[var].position = at;
}

// The hole sinks to a leaf, where the last variable fills it and rises.
BoolVar Decisions::pop() {
  const BoolVar top = heap_[0];
  const BoolVar last = heap_.back();
  heap_.pop_back();
  uint32_t hole = 0;
  for (uint32_t child = 1; child < heap_.size(); hole = child, child = 2 * child + 1) {
    if (child + 1 < heap_.size() && precedes(heap_[child + 1], heap_[child])) ++child;
    heap_[hole] = heap_[child];
    entries_[heap_[hole]].position = hole;
  }
  if (!heap_.empty()) raise(last, hole);
  entries_[top].position = kOutside;
  return top;
}

}  // namespace herbrand::qbf::search
