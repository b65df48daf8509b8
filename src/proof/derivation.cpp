#include "proof/derivation.hpp"

#include <algorithm>

namespace herbrand {

Step Derivation::input(Term formula, uint32_t position) {
  if (!enabled_) return {};
  entries_.push_back({Rule::Input, true, formula, position, {}});
  return Step(entries_.size() - 1);
}

Step Derivation::derive(Rule rule, Term conclusion, std::span<const Step> premises) {
  if (!enabled_) return {};
  const bool has_input = std::ranges::any_of(premises, [&](Step premise) { return rests_on_input(premise); });
  entries_.push_back({rule, has_input, conclusion, 0, premises_.copy(premises)});
  return Step(entries_.size() - 1);
}

std::vector<uint32_t> Derivation::inputs_of(std::span<const Step> steps) const {
  std::vector<uint32_t> positions;
  std::vector<bool> seen(entries_.size());
  std::vector<Step> open(steps.begin(), steps.end());
  while (!open.empty()) {
    const Step step = open.back();
    open.pop_back();
    if (!step || seen[step.id]) continue;
    seen[step.id] = true;
    const Entry& entry = entries_[step.id];
    if (entry.rule == Rule::Input) positions.push_back(entry.position);
    open.insert(open.end(), entry.premises.begin(), entry.premises.end());
  }
  std::sort(positions.begin(), positions.end());
  return positions;
}

}  // namespace herbrand
