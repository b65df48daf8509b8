// Runs trigger programs on nodes of the E-graph, and offers each match to the gate.
//
// Programs are stored as trees, so that those with a common beginning run it once.
#pragma once

#include <vector>

#include "quant/trigger/program.hpp"

namespace herbrand::quant {

// One instruction, and all that may follow it.
struct Branch {
  Instruction instruction;
  const TriggerState* owner;  // the only trigger that goes this way, or null
  std::vector<Branch> next;
};
using CodeTree = std::vector<Branch>;

class Machine {
 public:
  Machine(const Context& context, uint32_t surcharge)
      : context_(context), egraph_(context.egraph), surcharge_(surcharge) {}

  void insert(CodeTree& tree, const Program& program);
  // The programs in the tree are for nodes with this one's label and arity.
  void run(const CodeTree& tree, Node node);
  // The triggers that have used up their allowance on this branch, some perhaps since renewed.
  [[nodiscard]] const std::vector<TriggerState*>& exhausted() const { return exhausted_; }

 private:
  void run(const CodeTree& tree, uint32_t generation);
  void execute(const Branch& branch, uint32_t generation);
  void try_node(const Branch& branch, Node node, Register first_argument, uint32_t generation);
  void descend(const Branch& branch, uint32_t generation);
  void ascend(const Branch& branch, uint32_t generation);
  void look_up(const Branch& branch, uint32_t generation);
  void yield(const Instruction& instruction, uint32_t generation);
  void match_sum(const Branch& branch, uint32_t generation);
  [[nodiscard]] bool fits(const Instruction& instruction, Node node) const;

  const Context& context_;
  EGraph& egraph_;
  uint32_t surcharge_;
  std::vector<Node> registers_;
  std::vector<Node> nodes_;
  std::vector<TriggerState*> exhausted_;
};

}  // namespace herbrand::quant
