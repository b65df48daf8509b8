#include "qbf/engines/tables.hpp"

namespace herbrand::qbf::engines {

uint32_t Tables::point(SetId set, const Assignment& values) {
  const Vars members = prefix_.members(set);
  budget_.charge(3 + members.size() / 8);
  sought_.assign(2 + members.size() / 64, 0);
  sought_[0] = set;
  for (size_t i = 0; i < members.size(); ++i) sought_[1 + i / 64] |= uint64_t{values[members[i]]} << i % 64;
  const auto hash = static_cast<uint32_t>(Hasher{}(sought_));
  const uint32_t known = point_indices_.find(hash, [&](uint32_t index) { return points_[index] == sought_; });
  if (known != IndexTable::kAbsent) return known;
  point_indices_.insert(hash, points_.size());
  points_.push_back(sought_);
  return points_.size() - 1;
}

uint32_t Tables::entry_at(BoolVar var, uint32_t point) {
  const auto [found, is_new] = entry_indices_.try_emplace(pair_key(var, point), entries_.size());
  if (is_new) entries_.push_back({var, point});
  return found->second;
}

Edge Tables::instance(const Aig& source, Edge root, const Assignment& values, Aig& ground) {
  return ground.copy(source, {&root, 1}, budget_, [&](BoolVar var) {
    return prefix_.is_universal(var) ? Edge::constant(values[var]) : ground.input(entry(var, values));
  })[0];
}

}  // namespace herbrand::qbf::engines
