#include "quant/saturation/subsumer.hpp"

namespace herbrand::saturation {
namespace {

constexpr uint32_t kMostSubsumptionSteps = 30'000;

}  // namespace

Subsumption Subsumer::find(Cells clause) {
  result_ = {};
  if (trie_.empty()) return result_;
  partners_.clear();
  swapped_.clear();
  for (const Flat literal : Row(clause)) {
    partners_.push_back({literal, static_cast<uint32_t>(swapped_.cells().size()), false});
    if (!literal->is_equation()) continue;
    swapped_.append(cells_of(right_of(literal)));
    swapped_.append(cells_of(left_of(literal)));
  }
  tries_ = 0;
  extend(trie_.root());
  budget_.charge(2 + tries_ / 2 + trie_.take_steps() * 2 / 3);
  return result_;
}

// `node` ends a literal. Returns whether the search is over.
bool Subsumer::extend(const Trie::Node& node) {
  if (!trie_.values(node).empty()) {
    result_.by = ClauseId(trie_.values(node).front().key);
    return true;
  }
  if ((tries_ += partners_.size()) + trie_.steps() > kMostSubsumptionSteps) return true;
  for (Partner& partner : partners_) {
    if (partner.is_taken) continue;
    partner.is_taken = true;
    const Head head = partner.literal->head();
    if (const Trie::Node* next = trie_.follow(node, head); next != nullptr && match_arguments(*next, partner)) {
      return true;
    }
    if (const Trie::Node* next = result_.cut == nullptr ? trie_.follow(node, head ^ kNegated) : nullptr) {
      result_.cut = partner.literal;
      if (match_arguments(*next, partner)) return true;
      result_.cut = nullptr;
    }
    partner.is_taken = false;
  }
  return false;
}

bool Subsumer::match_arguments(const Trie::Node& node, const Partner& partner) {
  auto go_on = [this](const Trie::Node& end) { return extend(end); };
  if (trie_.match(node, partner.literal + 1, after(partner.literal), go_on)) return true;
  if (!partner.literal->is_equation()) return false;
  const Flat sides = swapped_.begin() + partner.swapped;
  return trie_.match(node, sides, sides + partner.literal->size() - 1, go_on);
}

}  // namespace herbrand::saturation
