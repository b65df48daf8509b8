#include "check/play_diagrams.hpp"

#include <algorithm>

namespace herbrand::check {

PlayDiagrams::PlayDiagrams(const sat::Aig& aig, sat::Edges roots, std::span<const uint32_t> ranks, Budget& budget)
    : aig_(aig), budget_(budget), bdds_(budget), images_(aig.size()), readers_(aig.size()) {
  images_[0] = bdds_.constant(false);
  std::vector<uint32_t> inputs;
  for (const sat::Edge root : roots) ++readers_[root.node()];
  for (const uint32_t node : aig.cone(roots, budget)) {
    if (aig.is_input(node)) {
      inputs.push_back(node);
      continue;
    }
    waiting_.push_back(node);
    ++readers_[aig.left(node).node()];
    ++readers_[aig.right(node).node()];
  }
  std::reverse(waiting_.begin(), waiting_.end());
  if (inputs.size() > sat::Bdds::kMaxVariables) {
    waiting_.clear();
    return;
  }
  const auto is_earlier = [&](uint32_t a, uint32_t b) { return ranks[aig.label(a)] < ranks[aig.label(b)]; };
  std::stable_sort(inputs.begin(), inputs.end(), is_earlier);
  bdds_.keep_order();
  for (uint32_t place = 0; place < inputs.size(); ++place) images_[inputs[place]] = bdds_.variable(place);
}

void PlayDiagrams::run(uint64_t work) {
  bdds_.pause_at(budget_.work() + work);
  try {
    for (; !waiting_.empty(); waiting_.pop_back()) translate(waiting_.back());
  } catch (const sat::Bdds::Paused&) {
    return;
  } catch (const sat::Bdds::TooLarge&) {
    waiting_.clear();
  }
}

bool PlayDiagrams::is_never_true(sat::Edge root) const {
  const sat::Bdd& image = images_[root.node()];
  return image && image.negated_if(root.negated()).is_false();
}

void PlayDiagrams::translate(uint32_t node) {
  const auto image = [&](sat::Edge edge) { return images_[edge.node()].negated_if(edge.negated()); };
  images_[node] = image(aig_.left(node)) & image(aig_.right(node));
  for (const sat::Edge operand : {aig_.left(node), aig_.right(node)}) {
    if (--readers_[operand.node()] == 0) images_[operand.node()] = {};
  }
}

}  // namespace herbrand::check
