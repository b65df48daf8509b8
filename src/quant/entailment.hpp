// What the current branch says about an instance, found by lookups in the E-graph without building the instance.
//
// The answer is True or False only if the asserted literals entail it. A variable may be left unbound.
//
//   with f(a) = b:  the body `f(x) = b or p(y)` is True for x = a, whatever y is
#pragma once

#include <vector>

#include "ground/solver.hpp"
#include "quant/quantifier.hpp"

namespace herbrand::quant {

class Entailment {
 public:
  explicit Entailment(ground::Solver& ground);

  Truth evaluate(const Quantifier& quantifier, Nodes binding);

  // The pieces, for a caller that has the classes of the arguments itself. Each takes roots, or none for unknown.
  Node closed_class(const Slot& slot) const;
  Node apply(const Slot& slot, Nodes args);
  Truth compare(Node a, Node b) const;
  template <class ClassOf>
  Truth decide_comparison(const Quantifier& quantifier, const Slot& comparison, ClassOf&& class_of);

  // Calls `visit(factor, coefficient term or none)` on each monomial of a comparison.
  template <class Visit>
  static void for_each_monomial(const Quantifier& quantifier, const Slot& comparison, Visit&& visit) {
    const Slot& sum = quantifier.slots[comparison.args[0]];
    for (const SlotId monomial : sum.kind == Kind::Add ? sum.args : comparison.args.first(1)) {
      const Slot& slot = quantifier.slots[monomial];
      if (slot.kind == Kind::Scale) {
        visit(slot.args[1], quantifier.slots[slot.args[0]].term);
      } else {
        visit(monomial, Term());
      }
    }
  }

 private:
  struct Memo {
    uint64_t stamp = 0;
    Node value;
  };

  Node class_of(SlotId id);
  Node compute(const Slot& slot);
  Node compute_junction(const Slot& slot);
  Node compute_equality(SlotId a, SlotId b);
  bool are_congruent(SlotId a, SlotId b);
  Node fold(const Slot& slot, Nodes args);
  Truth decide_sum(const Rational& limit);

  ground::Solver& ground_;
  TermStore& terms_;
  Budget& budget_;
  EGraph& egraph_;
  const Quantifier* quantifier_ = nullptr;
  Nodes binding_;
  std::vector<Memo> memos_;
  uint64_t stamp_ = 0;
  uint32_t congruence_steps_ = 0;
  std::vector<Node> arguments_;
  std::vector<Arithmetic::Summand> sum_;
};

inline Node node_of(Truth truth) {
  if (truth == Truth::Unknown) return {};
  return truth == Truth::True ? kTrueNode : kFalseNode;
}

inline Truth truth_of(Node root) { return root <= kFalseNode ? herbrand::truth_of(root == kTrueNode) : Truth::Unknown; }

template <class ClassOf>
Truth Entailment::decide_comparison(const Quantifier& quantifier, const Slot& comparison, ClassOf&& class_of) {
  bool is_known = true;
  for_each_monomial(quantifier, comparison, [&](SlotId factor, Term) { is_known = is_known && class_of(factor); });
  if (!is_known) return Truth::Unknown;
  sum_.clear();
  for_each_monomial(quantifier, comparison, [&](SlotId factor, Term coefficient) {
    sum_.push_back({coefficient ? terms_.value(coefficient) : Rational(1), class_of(factor)});
  });
  return decide_sum(terms_.value(quantifier.slots[comparison.args[1]].term));
}

}  // namespace herbrand::quant
