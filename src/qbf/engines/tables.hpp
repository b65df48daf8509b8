// Skolem functions as tables. A point gives values to a dependency set, and an entry is the value of an existential
// at a point. Putting entries for the existentials, and values for the universals, makes an instance of a circuit.
//
//   y(x1) or z(x2)   at x1 = 1, x2 = 0 is   y[1] or z[0]
#pragma once

#include <vector>

#include "qbf/engines/circuit.hpp"
#include "util/hash.hpp"

namespace herbrand::qbf::engines {

class Tables {
 public:
  struct Entry {
    BoolVar var;
    uint32_t point;
  };

  Tables(const Prefix& prefix, Budget& budget) : prefix_(prefix), budget_(budget) {}

  // The index of the existential's entry under these values of the universals. It is made if it is new.
  uint32_t entry(BoolVar var, const Assignment& values) { return entry_at(var, point(prefix_.set_of(var), values)); }
  // In `ground`, where the label of an input is an entry.
  Edge instance(const Aig& source, Edge root, const Assignment& values, Aig& ground);

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  // The value of the set's member at this position.
  [[nodiscard]] bool coordinate(uint32_t point, size_t position) const {
    return (points_[point][1 + position / 64] >> position % 64 & 1) != 0;
  }

 private:
  uint32_t point(SetId set, const Assignment& values);
  uint32_t entry_at(BoolVar var, uint32_t point);

  const Prefix& prefix_;
  Budget& budget_;
  // The set, and then the bits.
  std::vector<std::vector<uint64_t>> points_;
  IndexTable point_indices_;
  std::vector<uint64_t> sought_;
  std::vector<Entry> entries_;
  HashMap<uint64_t, uint32_t> entry_indices_;
};

}  // namespace herbrand::qbf::engines
