// One node for each class of the E-graph, by sort, the simplest first: the terms that a variable may range over.
#pragma once

#include <vector>

#include "quant/strategy.hpp"

namespace herbrand::quant {

class Representatives {
 public:
  explicit Representatives(const Context& context) : context_(context) {}

  // Reads the classes anew, when next asked; with `all`, also those that no relevant formula mentions.
  void refresh(bool all);
  // Never empty: a sort with no class gets a term of its own.
  Nodes of_sort(Sort sort);
  // The node that stands for this one's class, or none if the class was left out.
  Node of_class(Node node);
  // The order in which they are listed.
  [[nodiscard]] bool is_simpler(Node a, Node b) const;

 private:
  void read_classes();
  Node inhabitant(Sort sort);

  const Context& context_;
  bool all_ = false;
  bool is_stale_ = true;
  std::vector<std::vector<Node>> by_sort_;
  std::vector<Node> by_root_;
  std::vector<Node> roots_;
  HashMap<Sort, Node> inhabitants_;
};

}  // namespace herbrand::quant
