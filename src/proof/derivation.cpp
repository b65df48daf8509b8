#include "proof/derivation.hpp"

#include <algorithm>

namespace herbrand {

Step Derivation::input(Term formula, uint32_t position, bool tracked) {
  if (detail_ == Detail::None || (!tracked && !serves_proofs())) return {};
  entries_.push_back({Rule::Input, tracked, position, Term(), formula, {}, {}});
  return Step(entries_.size() - 1);
}

Step Derivation::equate(Rule rule, Term subject, Term conclusion, std::span<const Step> premises, Terms hints) {
  if (detail_ == Detail::None) return {};
  const bool is_tracked = std::ranges::any_of(premises, [&](Step premise) { return rests_on_tracked(premise); });
  entries_.push_back({rule, is_tracked, 0, subject, conclusion, premises_.copy(premises), hints_.copy(hints)});
  return Step(entries_.size() - 1);
}

std::vector<uint32_t> Derivation::inputs_of(std::span<const Step> steps) const {
  std::vector<uint32_t> positions;
  std::vector<bool> seen(entries_.size());
  std::vector<Step> open(steps.begin(), steps.end());
  while (!open.empty()) {
    const Step step = open.back();
    open.pop_back();
    if (!rests_on_tracked(step) || seen[step.id]) continue;
    seen[step.id] = true;
    const Entry& entry = entries_[step.id];
    if (entry.rule == Rule::Input) positions.push_back(entry.position);
    open.insert(open.end(), entry.premises.begin(), entry.premises.end());
  }
  std::sort(positions.begin(), positions.end());
  return positions;
}

}  // namespace herbrand
