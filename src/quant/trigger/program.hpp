// A trigger as instructions for a backtracking machine whose registers hold nodes (de Moura and Bjørner).
//
// Register 0 holds the node being matched, and the next ones its arguments. Registers are handed out in order, so
// triggers that begin alike compile to the same first instructions, and share them in the matcher's tree.
//
//   f(x, g(x, y))  is  Descend(r2, g) loading r3 and r4;  Compare(r1, r3);  Yield(x = r1, y = r4)
#pragma once

#include <vector>

#include "quant/strategy.hpp"
#include "quant/trigger/inference.hpp"

namespace herbrand::quant {

using Register = uint32_t;

// A trigger as the machine knows it. One of several terms can match a number of times that is a power of the number of
// terms, so it runs only until it has used up its allowance on this branch.
struct TriggerState {
  Quantifier* quantifier;
  uint32_t allowance;  // UINT32_MAX for no limit
  uint32_t matches = 0;

  [[nodiscard]] bool is_running() const { return quantifier->is_asserted && matches < allowance; }
};

struct Instruction {
  enum class Op : uint8_t {
    Compare,  // `in` and `other` are in one class
    Check,    // `in` is in the class of `node`
    Load,     // out = `node`
    Lookup,   // out = the application of `label` to `registers`
    Descend,  // for each member of the class of `in` with `label`: its arguments from `out` on
    Ascend,   // for each parent with `label` that has `in` as argument `other`: it in `out`, then its arguments
    Scan,     // for each node with `label`: it in `out`, then its arguments
    Solve,    // out = the value of variable `other` that makes `sum` equal to `in`; `registers` has the others
    Equate,   // `sum`, with its variables in `registers`, is in the class of `in`
    Yield,    // `registers` is a binding for `trigger`
  };

  Op op;
  bool is_top = false;        // the node found must be matchable
  bool is_symmetric = false;  // its two arguments may be swapped
  Register in = 0;
  Register out = 0;
  uint32_t other = 0;
  uint32_t arity = 0;
  Label label{};
  Node node{};
  Term sum{};
  TriggerState* trigger = nullptr;
  std::vector<Register> registers{};

  bool operator==(const Instruction&) const = default;
};

inline constexpr Register kNoRegister = UINT32_MAX;

struct Program {
  std::vector<Instruction> instructions;
  uint32_t register_count = 0;
};

// The program that starts from a node for the part `first` of the trigger. Its closed subterms get nodes.
Program compile(const Context& context, TriggerState& state, const Trigger& trigger, size_t first);

inline bool is_symmetric(const TermStore& terms, Term term) {
  return (terms.kind(term) == Kind::Add || terms.kind(term) == Kind::Mul) && terms.arity(term) == 2;
}

}  // namespace herbrand::quant
