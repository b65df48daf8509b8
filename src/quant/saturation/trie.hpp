// A perfect discrimination tree: it holds rows of terms, and finds those that a query is an instance of, matching as it
// goes. One query may be matched in pieces, which is how the literals of a clause find their partners.
//
// The edges of a node lie side by side: variables or values first, then symbols in order. A row's variables are
// numbered as they first occur, so an edge binds no variable that an edge above it has bound.
//
//   insert(f(X0, X0), 7);  match(root(), f(a, a), found)    calls found(leaf), with values(leaf) = {7}, X0 bound to a
#pragma once

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "quant/saturation/cell.hpp"

namespace herbrand::saturation {

class Trie {
 public:
  // An edge, with the node that it leads to.
  struct Node {
    uint32_t key = 0;  // a head, a value, or twice a variable's index plus one for its first occurrence
    uint32_t first = 0;
    uint32_t count = 0;
    uint32_t unsorted = 0;  // how many of its edges are variables or values
  };

  // The variables of `row` must be numbered as they first occur.
  void insert(Cells row, uint32_t value);
  // Does nothing if the pair is not there.
  void erase(Cells row, uint32_t value);
  void clear();

  [[nodiscard]] bool empty() const { return root_.count == 0; }
  [[nodiscard]] const Node& root() const { return root_; }
  // Of a node at the end of a term, with the values as keys.
  [[nodiscard]] std::span<const Node> values(const Node& node) const { return edges(node).first(node.unsorted); }
  [[nodiscard]] Flat binding(uint32_t variable) const { return bindings_[variable]; }
  // The nodes visited since the last call.
  uint32_t take_steps() { return std::exchange(steps_, 0); }
  [[nodiscard]] uint32_t steps() const { return steps_; }

  [[nodiscard]] const Node* follow(const Node& node, Head head) const {
    const Node* first = pool_.data() + node.first + node.unsorted;
    uint32_t count = node.count - node.unsorted;
    if (count == 0) return nullptr;
    while (count > 1) {
      const uint32_t half = count / 2;
      first += first[half].key <= head ? half : 0;
      count -= half;
    }
    return first->key == head ? first : nullptr;
  }

  // Calls `found(node)` for each node below `start` whose path matches the cells from `at` to `end`, until one call
  // returns true. It returns whether one did.
  template <class Found>
  bool match(const Node& start, Flat at, Flat end, Found& found) {
    const Node* node = &start;
    while (at != end) {
      ++steps_;
      const Node* next = follow(*node, at->head());
      const Node* edge = pool_.data() + node->first;
      const Node* const last = edge + node->unsorted;
      for (; edge != last; ++edge) {
        if ((edge->key & 1) != 0) {
          bindings_[edge->key >> 1] = at;
        } else if (!same(bindings_[edge->key >> 1], at)) {
          continue;
        }
        if (next == nullptr && edge + 1 == last) break;
        if (match(*edge, after(at), end, found)) return true;
      }
      if (edge == last && next == nullptr) return false;
      node = edge == last ? next : edge;
      at = edge == last ? at + 1 : after(at);
    }
    return found(*node);
  }

 private:
  // A node's place in the pool.
  static constexpr uint32_t kRoot = UINT32_MAX;
  static constexpr uint32_t kNowhere = UINT32_MAX - 1;

  [[nodiscard]] std::span<const Node> edges(const Node& node) const { return {pool_.data() + node.first, node.count}; }
  Node& node_at(uint32_t place) { return place == kRoot ? root_ : pool_[place]; }
  uint32_t find(uint32_t parent, uint32_t key, bool is_symbol);
  uint32_t add(uint32_t parent, uint32_t key, bool is_symbol);

  Node root_;
  std::vector<Node> pool_;
  std::vector<uint32_t> path_;
  std::array<Flat, kMostVariables> bindings_{};
  uint32_t steps_ = 0;
};

}  // namespace herbrand::saturation
