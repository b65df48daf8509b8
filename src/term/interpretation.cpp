#include "term/interpretation.hpp"

#include <utility>

namespace herbrand {

void Interpretation::set(Term application, Term value) {
  const Terms args = terms_.args(application);
  const uint32_t code = hash(application, args);
  if (const uint32_t found = find(code, application, args); found != IndexTable::kAbsent) {
    points_[found].value = value;
    return;
  }
  uint32_t previous = IndexTable::kAbsent;
  if (terms_.kind(application) == Kind::Apply) {
    previous = std::exchange(functions_[terms_.symbol(application)].last_point, points_.size());
  }
  table_.insert(code, points_.size());
  points_.push_back({application, value, previous});
}

std::vector<Interpretation::Point> Interpretation::points(Symbol symbol) const {
  std::vector<Point> result;
  const auto found = functions_.find(symbol);
  if (found == functions_.end()) return result;
  for (uint32_t at = found->second.last_point; at != IndexTable::kAbsent; at = points_[at].previous) {
    result.push_back(points_[at]);
  }
  return result;
}

}  // namespace herbrand
