#include "quant/saturation/trie.hpp"

#include <algorithm>
#include <bit>

namespace herbrand::saturation {
namespace {

uint32_t edge_key(Cell cell, uint32_t& variables) {
  if (!cell.is_variable()) return cell.head();
  return cell.index() == variables ? 2 * variables++ + 1 : 2 * cell.index();
}

}  // namespace

uint32_t Trie::find(uint32_t parent, uint32_t key, bool is_symbol) {
  const Node& node = node_at(parent);
  if (is_symbol) {
    const Node* edge = follow(node, key);
    return edge == nullptr ? kNowhere : edge - pool_.data();
  }
  for (uint32_t place = node.first; place < node.first + node.unsorted; ++place) {
    if (pool_[place].key == key) return place;
  }
  return kNowhere;
}

// The room of a node's edges is at least their count, rounded up to a power of two.
uint32_t Trie::add(uint32_t parent, uint32_t key, bool is_symbol) {
  Node node = node_at(parent);
  if (node.count == 0 || std::has_single_bit(node.count)) {
    const uint32_t moved = pool_.size();
    pool_.resize(moved + std::max(1U, 2 * node.count));
    std::copy_n(pool_.begin() + node.first, node.count, pool_.begin() + moved);
    node.first = moved;
  }
  uint32_t place = node.first + node.count++;
  for (; place > node.first + node.unsorted && (!is_symbol || pool_[place - 1].key > key); --place) {
    pool_[place] = pool_[place - 1];
  }
  pool_[place] = {key};
  if (!is_symbol) ++node.unsorted;
  node_at(parent) = node;
  return place;
}

void Trie::insert(Cells row, uint32_t value) {
  uint32_t place = kRoot;
  uint32_t variables = 0;
  for (const Cell cell : row) {
    const uint32_t key = edge_key(cell, variables);
    const uint32_t known = find(place, key, !cell.is_variable());
    place = known != kNowhere ? known : add(place, key, !cell.is_variable());
  }
  add(place, value, false);
}

void Trie::erase(Cells row, uint32_t value) {
  path_.assign(1, kRoot);
  uint32_t variables = 0;
  for (const Cell cell : row) {
    path_.push_back(find(path_.back(), edge_key(cell, variables), !cell.is_variable()));
    if (path_.back() == kNowhere) return;
  }
  uint32_t place = find(path_.back(), value, false);
  for (; place != kNowhere && !path_.empty(); path_.pop_back()) {
    Node& parent = node_at(path_.back());
    if (place < parent.first + parent.unsorted) --parent.unsorted;
    std::copy(pool_.begin() + place + 1, pool_.begin() + parent.first + parent.count, pool_.begin() + place);
    place = --parent.count == 0 ? path_.back() : kNowhere;
  }
}

void Trie::clear() {
  root_ = {};
  pool_.clear();
}

}  // namespace herbrand::saturation
