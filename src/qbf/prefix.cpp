#include "qbf/prefix.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "util/sorting.hpp"

namespace herbrand::qbf {

void Prefix::declare(BoolVar var, Kind kind, uint32_t index) {
  if (var >= variables_.size()) variables_.resize(var + 1);
  variables_[var] = {kind, index, 0};
}

void Prefix::add_universal(BoolVar var) {
  declare(var, Kind::Universal, universals_.size());
  universals_.push_back(var);
}

void Prefix::add_existential(BoolVar var) {
  const auto all = static_cast<uint32_t>(universals_.size());
  if (sets_.empty() || sets_.back().size != all) sets_.push_back({all, {}});
  add_existential(var, sets_.size() - 1);
}

void Prefix::add_existential(BoolVar var, SetId set) {
  declare(var, Kind::Existential, set);
  existentials_.push_back(var);
}

SetId Prefix::add_set(std::vector<BoolVar> universals) {
  sort_distinct(universals, [&](BoolVar a, BoolVar b) { return rank(a) < rank(b); });
  Set set{static_cast<uint32_t>(universals.size()), std::move(universals)};
  if (set.size > 0 && rank(set.listed.back()) + 1 == set.size) set.listed = std::vector<BoolVar>();
  if (sets_.empty() || sets_.back() != set) sets_.push_back(std::move(set));
  return sets_.size() - 1;
}

BoolVar Prefix::new_universal() {
  add_universal(variable_count());
  return variable_count() - 1;
}

BoolVar Prefix::new_existential() {
  add_existential(variable_count());
  return variable_count() - 1;
}

BoolVar Prefix::new_existential(SetId set) {
  add_existential(variable_count(), set);
  return variable_count() - 1;
}

bool Prefix::lists(const Set& set, BoolVar universal) const {
  return std::binary_search(set.listed.begin(), set.listed.end(), universal,
                            [&](BoolVar a, BoolVar b) { return rank(a) < rank(b); });
}

bool Prefix::is_subset(SetId inner, SetId outer) const {
  if (inner == outer || sets_[inner].size == 0) return true;
  if (sets_[inner].size >= sets_[outer].size) return false;
  const Vars small = members(inner);
  if (sets_[outer].listed.empty()) return rank(small.back()) < sets_[outer].size;
  const Vars large = members(outer);
  return std::includes(large.begin(), large.end(), small.begin(), small.end(),
                       [&](BoolVar a, BoolVar b) { return rank(a) < rank(b); });
}

void Prefix::finish() {
  merge_equal_sets();
  std::stable_sort(existentials_.begin(), existentials_.end(),
                   [&](BoolVar a, BoolVar b) { return set_of(a) < set_of(b); });
  linear_ = true;
  for (SetId set = 1; linear_ && set < set_count(); ++set) linear_ = is_subset(set - 1, set);
  blocks_.clear();
  if (!linear_) return;
  order_universals_along_chain();
  make_blocks();
}

void Prefix::merge_equal_sets() {
  std::vector<bool> is_used(sets_.size());
  for (const BoolVar var : existentials_) is_used[set_of(var)] = true;
  std::vector<SetId> used;
  for (SetId set = 0; set < set_count(); ++set) {
    if (is_used[set]) used.push_back(set);
  }
  std::sort(used.begin(), used.end(), [&](SetId a, SetId b) {
    return std::tie(sets_[a].size, sets_[a].listed) < std::tie(sets_[b].size, sets_[b].listed);
  });
  std::vector<Set> merged;
  std::vector<SetId> renamed(sets_.size());
  for (const SetId set : used) {
    if (merged.empty() || merged.back() != sets_[set]) merged.push_back(std::move(sets_[set]));
    renamed[set] = merged.size() - 1;
  }
  sets_ = std::move(merged);
  for (const BoolVar var : existentials_) variables_[var].index = renamed[set_of(var)];
}

void Prefix::order_universals_along_chain() {
  std::vector<BoolVar> order;
  std::vector<bool> placed(variable_count());
  const auto place = [&](Vars vars) {
    for (const BoolVar var : vars) {
      if (!placed[var]) order.push_back(var);
      placed[var] = true;
    }
  };
  uint32_t leading = 0;
  for (SetId set = 0; set < set_count(); ++set) {
    const Vars vars = members(set);
    place(sets_[set].listed.empty() ? vars.subspan(std::exchange(leading, sets_[set].size)) : vars);
  }
  place(universals_);
  universals_ = std::move(order);
  for (uint32_t i = 0; i < universals_.size(); ++i) variables_[universals_[i]].index = i;
  for (Set& set : sets_) set.listed = std::vector<BoolVar>();
}

void Prefix::make_blocks() {
  const auto append = [&](BoolVar var) {
    if (blocks_.empty() || blocks_.back().universal != is_universal(var)) blocks_.push_back({is_universal(var), {}});
    blocks_.back().variables.push_back(var);
    variables_[var].level = blocks_.size() - 1;
  };
  size_t next = 0;
  for (const BoolVar var : existentials_) {
    while (next < sets_[set_of(var)].size) append(universals_[next++]);
    append(var);
  }
  while (next < universals_.size()) append(universals_[next++]);
}

}  // namespace herbrand::qbf
