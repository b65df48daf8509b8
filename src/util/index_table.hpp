#pragma once

#include <cstdint>
#include <vector>

namespace herbrand {

// A hash set of 32-bit indices whose keys live elsewhere: the caller supplies each hash and the comparison.
// It backs hash-consing and the congruence table, where a general map would store every key twice.
class IndexTable {
 public:
  static constexpr uint32_t kAbsent = UINT32_MAX;

  template <class Matches>
  [[nodiscard]] uint32_t find(uint32_t hash, Matches&& matches) const {
    for (uint32_t at = hash & mask_;; at = (at + 1) & mask_) {
      const Cell cell = cells_[at];
      if (cell.index == kAbsent || (cell.hash == hash && matches(cell.index))) return cell.index;
    }
  }

  void insert(uint32_t hash, uint32_t index) {
    if (++size_ * 2 > mask_) grow();
    place({hash, index});
  }

  // `index` must be present under `hash`. Later cells shift back, so there are no tombstones.
  void erase(uint32_t hash, uint32_t index) {
    uint32_t hole = hash & mask_;
    while (cells_[hole].index != index) hole = (hole + 1) & mask_;
    for (uint32_t at = (hole + 1) & mask_; cells_[at].index != kAbsent; at = (at + 1) & mask_) {
      if (((at - cells_[at].hash) & mask_) >= ((at - hole) & mask_)) {
        cells_[hole] = cells_[at];
        hole = at;
      }
    }
    cells_[hole].index = kAbsent;
    --size_;
  }

 private:
  struct Cell {
    uint32_t hash = 0;
    uint32_t index = kAbsent;
  };

  void place(Cell cell) {
    uint32_t at = cell.hash & mask_;
    while (cells_[at].index != kAbsent) at = (at + 1) & mask_;
    cells_[at] = cell;
  }

  void grow() {
    std::vector<Cell> old(cells_.size() * 2);
    old.swap(cells_);
    mask_ = cells_.size() - 1;
    for (const Cell cell : old) {
      if (cell.index != kAbsent) place(cell);
    }
  }

  std::vector<Cell> cells_ = std::vector<Cell>(64);
  uint32_t mask_ = 63;
  uint32_t size_ = 0;
};

}  // namespace herbrand
