// A function of a dependency set that is learned from its values at some points, and guesses the others.
//
// A leaf whose points disagree is split on the variable that leaves them least mixed (Gini's measure). Splits that
// were made on little evidence go when the tree has doubled, and is grown anew.
// Invariant: at each point the function has the value that it was last given there.
//
//   00 -> 0,  01 -> 0,  10 -> 1   gives the first variable, and so 11 -> 1
#pragma once

#include <array>
#include <vector>

#include "qbf/engines/tables.hpp"

namespace herbrand::qbf::engines {

class DecisionTree {
 public:
  DecisionTree(const Tables& tables, Vars variables, Budget& budget)
      : tables_(tables), variables_(variables), budget_(budget), nodes_(1) {}

  // Returns whether the function changed.
  bool learn(uint32_t point, bool value);
  Edge function(Aig& aig) const;

 private:
  struct Sample {
    uint32_t point;
    bool value;
  };
  // A leaf has no children, and a child comes after its parent.
  struct Node {
    uint32_t position = 0;
    std::array<uint32_t, 2> children{};
    std::vector<Sample> samples;
    [[nodiscard]] bool is_leaf() const { return children[0] == 0; }
    [[nodiscard]] bool value() const { return !samples.empty() && samples[0].value; }
  };

  void grow(uint32_t leaf);
  [[nodiscard]] uint32_t best_position(const std::vector<Sample>& samples) const;

  const Tables& tables_;
  Vars variables_;
  Budget& budget_;
  std::vector<Node> nodes_;
  size_t regrow_at_ = 4;
};

}  // namespace herbrand::qbf::engines
