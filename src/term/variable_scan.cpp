#include "term/variable_scan.hpp"

namespace herbrand {

void VariableScan::start(uint32_t limit) {
  for (const uint32_t index : found_) is_found_[index] = 0;
  found_.clear();
  if (is_found_.size() < limit) is_found_.resize(limit);
  limit_ = limit;
  seen_.clear();
  if (!seen_under_binders_.empty()) seen_under_binders_ = HashSet<uint64_t>();
}

void VariableScan::add(Term term, uint32_t bound) {
  queue_.clear();
  reach(term, bound);
  for (size_t next = 0; next < queue_.size() && !has_all(); ++next) {
    Place place = queue_[next];
    budget_.charge(terms_.arity(place.term));
    if (terms_.is_binder(place.term)) place.bound += terms_.binder(place.term).sorts.size();
    for (const Term arg : terms_.args(place.term)) reach(arg, place.bound);
  }
}

void VariableScan::reach(Term term, uint32_t bound) {
  if (terms_.free_limit(term) <= bound) return;
  if (terms_.kind(term) == Kind::Var) {
    const uint32_t index = terms_.payload(term) - bound;
    if (index >= limit_ || has(index)) return;
    is_found_[index] = 1;
    found_.push_back(index);
  } else if (bound == 0 ? seen_.insert(term) : seen_under_binders_.insert(pair_key(term.id, bound)).second) {
    queue_.push_back({term, bound});
  }
}

}  // namespace herbrand
