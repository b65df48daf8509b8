// The strongly connected components of a directed graph, by Tarjan's algorithm without recursion.
//
// A component is found after all others that it can reach, and lists its members in the order of their first visits.
//
//   0 -> 1, 1 -> 0, 1 -> 2:   exploring 0 finds {2}, then {0, 1}
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace herbrand {

class StrongComponents {
 public:
  explicit StrongComponents(size_t vertex_count) : lowest_(vertex_count, kUnseen) {}

  // Calls `found(members)` for each component that the root reaches and that no earlier call has found.
  // `successor(vertex, arc)` is the target of the vertex's arc of that number, or none after the last. It may move
  // `arc` on, to skip arcs.
  template <class Successor, class Found>
  void explore(uint32_t root, Successor successor, Found found) {
    if (lowest_[root] == kUnseen) enter(root);
    while (!path_.empty()) {
      Visit& visit = path_.back();
      const std::optional<uint32_t> target = successor(visit.vertex, visit.arc);
      if (!target) {
        if (lowest_[visit.vertex] == visit.height) close(visit.height - 1, found);
        path_.pop_back();
      } else if (lowest_[*target] == kUnseen) {
        enter(*target);
      } else {
        lowest_[visit.vertex] = std::min(lowest_[visit.vertex], lowest_[*target]);
        ++visit.arc;
      }
    }
  }

 private:
  static constexpr uint32_t kUnseen = 0;
  static constexpr uint32_t kClosed = UINT32_MAX;
  struct Visit {
    uint32_t vertex;
    uint32_t height;  // the size of `open_` once the vertex was in it
    uint32_t arc;
  };

  void enter(uint32_t vertex) {
    open_.push_back(vertex);
    lowest_[vertex] = open_.size();
    path_.push_back({vertex, lowest_[vertex], 0});
  }

  template <class Found>
  void close(size_t first, Found& found) {
    found(std::span<const uint32_t>(open_).subspan(first));
    for (; open_.size() > first; open_.pop_back()) lowest_[open_.back()] = kClosed;
  }

  std::vector<uint32_t> lowest_;  // by vertex: the least height that it is known to reach
  std::vector<uint32_t> open_;
  std::vector<Visit> path_;
};

}  // namespace herbrand
