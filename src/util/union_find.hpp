// A partition of the numbers below some size into classes that can only merge. Each class is a tree, named by its root.
//
//   UnionFind classes(3);  classes.unite(2, 1);  // find(2) is 1, and find(0) is 0
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace herbrand {

class UnionFind {
 public:
  UnionFind() = default;
  explicit UnionFind(size_t size) { add(size); }

  [[nodiscard]] size_t size() const { return parents_.size(); }
  void clear() { parents_.clear(); }

  // Adds members, each in a class of its own, and returns the first.
  uint32_t add(size_t count) {
    const auto first = static_cast<uint32_t>(parents_.size());
    parents_.resize(first + count);
    std::iota(parents_.begin() + first, parents_.end(), first);
    return first;
  }

  uint32_t find(uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  // The root of `kept` stays a root.
  void merge_into(uint32_t kept, uint32_t absorbed) {
    const uint32_t root = find(kept);
    parents_[find(absorbed)] = root;
  }

  // The lesser root stays. Returns whether the classes were two.
  bool unite(uint32_t a, uint32_t b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  std::vector<uint32_t> parents_;
};

}  // namespace herbrand
