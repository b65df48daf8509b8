#include "qbf/engines/decision_tree.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace herbrand::qbf::engines {

bool DecisionTree::learn(uint32_t point, bool value) {
  uint32_t leaf = 0;
  for (; !nodes_[leaf].is_leaf(); budget_.charge()) {
    leaf = nodes_[leaf].children[tables_.coordinate(point, nodes_[leaf].position) ? 1 : 0];
  }
  std::vector<Sample>& samples = nodes_[leaf].samples;
  if (nodes_[leaf].value() == value) {
    samples.push_back({point, value});
    return false;
  }
  budget_.charge(samples.size() / 8);
  std::erase_if(samples, [&](Sample old) { return old.point == point; });
  samples.push_back({point, value});
  if (nodes_.size() < regrow_at_) {
    grow(leaf);
    return true;
  }
  Node root;
  for (const Node& node : nodes_) root.samples.insert(root.samples.end(), node.samples.begin(), node.samples.end());
  nodes_.assign(1, root);
  grow(0);
  regrow_at_ = 2 * nodes_.size();
  return true;
}

void DecisionTree::grow(uint32_t leaf) {
  for (std::vector<uint32_t> open{leaf}; !open.empty();) {
    const uint32_t at = open.back();
    open.pop_back();
    const auto agrees = [&](Sample sample) { return sample.value == nodes_[at].value(); };
    if (std::all_of(nodes_[at].samples.begin(), nodes_[at].samples.end(), agrees)) continue;
    const std::vector<Sample> samples = std::exchange(nodes_[at].samples, {});
    const uint32_t position = best_position(samples);
    const uint32_t first = nodes_.size();
    nodes_[at] = {position, {first, first + 1}, {}};
    nodes_.resize(first + 2);
    for (const Sample sample : samples) {
      nodes_[first + (tables_.coordinate(sample.point, position) ? 1 : 0)].samples.push_back(sample);
    }
    open.insert(open.end(), {first, first + 1});
  }
}

uint32_t DecisionTree::best_position(const std::vector<Sample>& samples) const {
  budget_.charge(10 + variables_.size() * (2 + samples.size()) / 6);
  uint32_t best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (uint32_t position = 0; position < variables_.size(); ++position) {
    std::array<uint32_t, 4> counts{};
    for (const Sample sample : samples) {
      ++counts[(tables_.coordinate(sample.point, position) ? 2 : 0) + (sample.value ? 1 : 0)];
    }
    if (counts[0] + counts[1] == 0 || counts[2] + counts[3] == 0) continue;
    const auto impurity = [](double zeros, double ones) { return zeros * ones / (zeros + ones); };
    if (const double mixed = impurity(counts[0], counts[1]) + impurity(counts[2], counts[3]); mixed < least) {
      least = mixed;
      best = position;
    }
  }
  return best;
}

Edge DecisionTree::function(Aig& aig) const {
  budget_.charge(2 * nodes_.size());
  std::vector<Edge> functions(nodes_.size());
  for (size_t at = nodes_.size(); at-- > 0;) {
    const Node& node = nodes_[at];
    functions[at] = node.is_leaf() ? Edge::constant(node.value())
                                   : aig.ite(aig.input(variables_[node.position]), functions[node.children[1]],
                                             functions[node.children[0]]);
  }
  return functions[0];
}

}  // namespace herbrand::qbf::engines
