// A universal formula as the strategies read it: its body is a flat array of slots, arguments before parents, with
// variable i in slot i. A nested quantifier is one opaque slot. A Lambda has the label and arguments of its closure.
#pragma once

#include <span>
#include <vector>

#include "theory/theory.hpp"

namespace herbrand::quant {

using SlotId = uint32_t;

struct Slot {
  Term term;
  Kind kind;
  bool is_closed;
  bool is_formula;
  Label label;
  std::span<const SlotId> args;
};

class Quantifier {
 public:
  Quantifier(Environment environment, EGraph& egraph, Term formula, Lit literal, uint32_t index,
             uint32_t first_generation);

  [[nodiscard]] uint32_t variable_count() const { return sorts.size(); }
  // Whether the body may be walked by recursion. One that is not is still instantiated, but never evaluated.
  [[nodiscard]] bool is_shallow() const { return is_shallow_; }

  const Term term;
  const Lit lit;
  const uint32_t id;
  const uint32_t generation;
  const uint32_t weight;
  const std::span<const Sort> sorts;
  std::vector<Slot> slots;
  SlotId body = 0;

  // These two follow the branch.
  bool is_asserted = false;
  uint32_t instances_on_branch = 0;

 private:
  std::vector<SlotId> arguments_;
  bool is_shallow_;
};

}  // namespace herbrand::quant
