#pragma once

#include <cstdint>

#include "util/hash.hpp"

namespace herbrand {

// Pseudo-random numbers that are the same on every platform, which the standard distributions are not.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t next() {
    state_ += 0x9E3779B97F4A7C15ULL;
    return hash_step(hash_step(0, state_), state_ >> 29);
  }
  // In [0, bound).
  uint32_t below(uint64_t bound) { return next() % bound; }

 private:
  uint64_t state_;
};

}  // namespace herbrand
