#include "engine/recfun/use_log.hpp"

#include <utility>

namespace herbrand::recfun {

void UseLog::begin(uint32_t epoch) {
  current_.clear();
  if (std::exchange(epoch_, epoch) == epoch || entries_.empty()) return;
  entries_.clear();
  remembered_ = {};
}

void UseLog::add(Use use) {
  current_.push_back(entries_.size());
  entries_.push_back({std::move(use)});
}

void UseLog::remember(uint64_t key, size_t mark) {
  if (current_.size() == mark) return;
  if (current_.size() > mark + 1) {
    entries_.push_back({{}, {current_.begin() + mark, current_.end()}});
    current_.resize(mark);
    current_.push_back(entries_.size() - 1);
  }
  remembered_[key] = current_.back();
}

void UseLog::recall(uint64_t key) {
  if (const auto found = remembered_.find(key); found != remembered_.end()) current_.push_back(found->second);
}

std::vector<Use> UseLog::uses() {
  std::vector<Use> found;
  ++round_;
  for (std::vector<uint32_t> open = current_; !open.empty();) {
    Entry& entry = entries_[open.back()];
    open.pop_back();
    if (std::exchange(entry.seen_in, round_) == round_) continue;
    if (entry.parts.empty()) found.push_back(entry.use);
    open.insert(open.end(), entry.parts.begin(), entry.parts.end());
  }
  return found;
}

}  // namespace herbrand::recfun
