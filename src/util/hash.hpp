#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <cstdint>
#include <string_view>
#include <vector>

#include "util/handle.hpp"

namespace herbrand {

constexpr uint64_t hash_step(uint64_t state, uint64_t word) {
  state = (state ^ word) * 0x9E3779B97F4A7C15ULL;
  return state ^ (state >> 32);
}

// Two 32-bit indices as one key.
constexpr uint64_t pair_key(uint32_t high, uint32_t low) { return (uint64_t{high} << 32) | low; }

struct Hasher {
  size_t operator()(uint64_t word) const { return hash_step(1, word); }
  size_t operator()(std::string_view text) const { return std::hash<std::string_view>{}(text); }
  template <class Tag>
  size_t operator()(Handle<Tag> handle) const {
    return hash_step(1, handle.id);
  }
  template <class T>
  size_t operator()(const std::vector<T>& items) const {
    uint64_t state = items.size();
    for (const T& item : items) state = hash_step(state, (*this)(item));
    return state;
  }
};

// No decision may depend on the order in which these iterate. Insertion invalidates references.
template <class Key, class Value>
using HashMap = tsl::robin_map<Key, Value, Hasher>;
template <class Key>
using HashSet = tsl::robin_set<Key, Hasher>;

}  // namespace herbrand
