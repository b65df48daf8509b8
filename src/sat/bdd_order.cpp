// The nodes of decision diagrams: their tables, garbage collection, and Rudell's sifting.
#include <algorithm>
#include <bit>

#include "sat/bdd.hpp"

namespace herbrand::sat {

Bdds::Edge Bdds::node(uint32_t variable, Edge low, Edge high) {
  if (low == high) return low;
  const Edge flip = high & 1;
  low ^= flip;
  high ^= flip;
  for (uint32_t at = tables_[variable].bucket(low, high); at != 0; at = nodes_[at].next) {
    if (nodes_[at].low == low && nodes_[at].high == high) return 2 * at + flip;
  }
  if (free_ == 0) {
    free_ = nodes_.size();
    nodes_.emplace_back();
  }
  const uint32_t index = std::exchange(free_, nodes_[free_].next);
  nodes_[index] = {variable, low, high, 0, 0};
  ++nodes_[low / 2].references;
  ++nodes_[high / 2].references;
  ++used_;
  link(index);
  return 2 * index + flip;
}

void Bdds::link(uint32_t index) {
  Node& linked = nodes_[index];
  Table& table = tables_[linked.variable];
  if (++table.size > table.buckets.size()) rehash(table, 2 * table.buckets.size());
  linked.next = std::exchange(table.bucket(linked.low, linked.high), index);
}

// Of a node that is in no table.
void Bdds::release(uint32_t index) {
  --nodes_[nodes_[index].low / 2].references;
  --nodes_[nodes_[index].high / 2].references;
  nodes_[index].next = std::exchange(free_, index);
  --used_;
}

void Bdds::rehash(Table& table, size_t bucket_count) {
  for (uint32_t at : std::exchange(table.buckets, std::vector<uint32_t>(bucket_count))) {
    while (at != 0) {
      Node& moved = nodes_[at];
      at = std::exchange(moved.next, std::exchange(table.bucket(moved.low, moved.high), at));
    }
  }
}

// Leaves them in `unlinked_`.
template <class Wanted>
void Bdds::unlink_all(Table& table, Wanted wanted) {
  unlinked_.clear();
  if (table.buckets.size() > 4 * table.size + 8) rehash(table, std::bit_ceil(table.size + 8));
  const size_t mask = table.buckets.size() - 1;
  for (size_t bucket = 0; bucket <= mask; ++bucket) {
    __builtin_prefetch(&nodes_[table.buckets[(bucket + 16) & mask]]);
    for (uint32_t* at = &table.buckets[bucket]; *at != 0;) {
      if (wanted(nodes_[*at])) {
        unlinked_.push_back(std::exchange(*at, nodes_[*at].next));
      } else {
        at = &nodes_[*at].next;
      }
    }
  }
  table.size -= unlinked_.size();
}

void Bdds::collect_garbage() {
  budget_.charge(used_ + order_.size() + (nodes_.size() + computed_.size()) / 16);
  for (const uint32_t variable : order_) {
    unlink_all(tables_[variable], [](const Node& candidate) { return candidate.references == 0; });
    for (const uint32_t index : unlinked_) release(index);
  }
  // New nodes are quicker to reach if they lie together.
  free_ = 0;
  for (uint32_t index = nodes_.size(); index-- > 1;) {
    if (nodes_[index].references == 0) nodes_[index].next = std::exchange(free_, index);
  }
  computed_.assign(std::bit_ceil(collect_at_), {});
}

void Bdds::make_room() {
  collect_garbage();
  // Diagrams that change without growing also outlive their order. Sifting for them takes a small part of the work.
  const bool is_stale = work_of_sifting_ > 0 && work_since_sifting_ > 8 * work_of_sifting_;
  if (!keeps_order_ && to_sift_.empty() && (used_ >= sift_at_ || is_stale)) plan_sifting();
  if (used_ > max_nodes_ / 3) throw TooLarge();
  finish_sifting();
  collect_at_ = std::min(std::max(collect_at_, 4 * used_), max_nodes_ / 2);
}

void Bdds::reorder() {
  collect_garbage();
  plan_sifting();
  finish_sifting();
}

// The variable with most nodes goes first. One with very few has little to gain.
void Bdds::plan_sifting() {
  work_of_sifting_ = work_since_sifting_ = 0;
  to_sift_ = order_;
  std::erase_if(to_sift_, [&](uint32_t variable) { return tables_[variable].size * order_.size() * 8 < used_; });
  std::stable_sort(to_sift_.begin(), to_sift_.end(),
                   [&](uint32_t a, uint32_t b) { return tables_[a].size < tables_[b].size; });
}

void Bdds::finish_sifting() {
  if (to_sift_.empty()) return;
  collect_garbage();
  while (!to_sift_.empty()) {
    const uint64_t before = budget_.work();
    sift(to_sift_.back());
    work_of_sifting_ += budget_.work() - before;
    to_sift_.pop_back();
    sift_at_ = std::max({2 * used_, collect_at_ / 8, 1U << 11});
    if (budget_.work() >= pause_at_) throw Paused();
  }
}

// Moves the variable toward the nearer end and then the other, while the diagrams grow by less than a twentieth.
// The usual fifth takes longer, and its orders do not repay that.
void Bdds::sift(uint32_t variable) {
  const uint32_t& at = levels_[variable];
  const uint32_t start = at;
  const uint32_t last = order_.size() - 1;
  uint32_t best_level = at;
  uint32_t best_size = used_;
  const auto step_toward = [&](uint32_t target) { swap_with_next(at < target ? at : at - 1); };
  const uint32_t nearer = 2 * at > last ? last : 0;
  for (const uint32_t end : {nearer, last - nearer}) {
    while (at != start) step_toward(start);
    while (at != end && used_ <= best_size + best_size / 20) {
      step_toward(end);
      if (used_ < best_size) {
        best_size = used_;
        best_level = at;
      }
    }
  }
  while (at != best_level) step_toward(best_level);
}

// Every node keeps its function, so handles stay valid. There is no garbage before or after.
void Bdds::swap_with_next(uint32_t upper_level) {
  const uint32_t upper = order_[upper_level];
  const uint32_t lower = order_[upper_level + 1];
  const uint32_t scanned = tables_[upper].size;
  unlink_all(tables_[upper], [&](const Node& candidate) {
    return nodes_[candidate.low / 2].variable == lower || nodes_[candidate.high / 2].variable == lower;
  });
  for (const uint32_t index : unlinked_) {
    const Node old = nodes_[index];
    const auto [low_low, low_high] = branches(old.low, upper_level + 1);
    const auto [high_low, high_high] = branches(old.high, upper_level + 1);
    const Edge low = node(upper, low_low, high_low);
    const Edge high = node(upper, low_high, high_high);
    ++nodes_[low / 2].references;
    ++nodes_[high / 2].references;
    for (const uint32_t child : {old.low / 2, old.high / 2}) {
      if (--nodes_[child].references != 0) continue;
      uint32_t* at = &tables_[lower].bucket(nodes_[child].low, nodes_[child].high);
      while (*at != child) at = &nodes_[*at].next;
      *at = nodes_[child].next;
      --tables_[lower].size;
      release(child);
    }
    nodes_[index] = {lower, low, high, 0, nodes_[index].references};
    link(index);
  }
  std::swap(order_[upper_level], order_[upper_level + 1]);
  std::swap(levels_[upper], levels_[lower]);
  budget_.charge(2 + scanned + 6 * unlinked_.size());
}

}  // namespace herbrand::sat
