// How many values a sort has. Each sort is looked at once, when first asked for, after the sorts it is made of.
//
// An uninterpreted sort counts as having one element until a size is given, so without sizes a count is a lower bound
// over all models, and "infinite" means infinite in every model.
//
//   Bool: 2     (Array Bool Colour): 9     (Array Int Unit): 1     (List Bool): infinite     (Option U): 2, not fixed
#pragma once

#include <cstdint>
#include <vector>

#include "term/signature.hpp"
#include "util/budget.hpp"

namespace herbrand {

class Cardinalities {
 public:
  static constexpr uint64_t kInfinite = UINT64_MAX;
  // Finite counts saturate here.
  static constexpr uint64_t kHuge = uint64_t{1} << 31;

  Cardinalities(const Signature& signature, Budget& budget) : signature_(signature), budget_(budget) {}

  // Must come before any question about a sort that is made of this one.
  void set_size(Sort uninterpreted, uint32_t size);

  uint64_t count(Sort sort) { return entry(sort).count; }
  bool is_infinite(Sort sort) { return count(sort) == kInfinite; }
  // Whether no uninterpreted sort has a part in it, so that all models agree on its values.
  bool is_fixed(Sort sort) { return entry(sort).is_fixed; }
  // Whether a value of the sort can contain another one.
  bool is_recursive(Sort sort);
  // Higher than that of each sort it is made of, recursion aside.
  uint32_t rank(Sort sort) { return entry(sort).rank; }

 private:
  enum class State : uint8_t { New, Open, Done };
  struct Entry {
    uint64_t count = kInfinite;  // what a sort that is met inside itself must count as
    uint32_t rank = 0;
    State state = State::New;
    bool is_fixed = true;
    bool reaches_cycle = true;
    bool recursion_known = false;
    bool is_recursive = false;
  };

  const Entry& entry(Sort sort) {
    if (sort.id >= entries_.size() || entries_[sort.id].state != State::Done) analyse(sort);
    return entries_[sort.id];
  }
  void analyse(Sort root);
  void finish(Sort sort);
  [[nodiscard]] uint64_t count_from_parts(Sort sort) const;

  const Signature& signature_;
  Budget& budget_;
  std::vector<Entry> entries_;
  uint32_t finished_ = 0;
};

// The index and element sorts of an array, or the sorts of all fields of a datatype.
std::vector<Sort> part_sorts(const Signature& signature, Sort sort);

}  // namespace herbrand
