#include "quant/entailment.hpp"

#include <algorithm>

namespace herbrand::quant {

Entailment::Entailment(ground::Solver& ground)
    : ground_(ground),
      terms_(ground.environment().terms),
      budget_(ground.environment().budget),
      egraph_(ground.egraph()) {}

Truth Entailment::evaluate(const Quantifier& quantifier, Nodes binding) {
  if (!quantifier.is_shallow()) return Truth::Unknown;
  quantifier_ = &quantifier;
  binding_ = binding;
  ++stamp_;
  congruence_steps_ = 0;
  if (memos_.size() < quantifier.slots.size()) memos_.resize(quantifier.slots.size());
  return truth_of(class_of(quantifier.body));
}

Node Entailment::class_of(SlotId id) {
  if (id < binding_.size()) return binding_[id] ? egraph_.root(binding_[id]) : Node();
  if (memos_[id].stamp != stamp_) memos_[id] = {stamp_, compute(quantifier_->slots[id])};
  return memos_[id].value;
}

Node Entailment::closed_class(const Slot& slot) const {
  if (const Node node = egraph_.node(slot.term); node && egraph_.is_active(node)) return egraph_.root(node);
  // An irrelevant atom may have a value that no theory has been told, and that the model will not keep.
  const Lit lit = slot.is_formula ? ground_.encoding().known_literal(slot.term) : Lit();
  return lit && ground_.is_relevant(lit) ? node_of(ground_.value(lit)) : Node();
}

Node Entailment::compute(const Slot& slot) {
  budget_.charge(2);
  if (slot.is_closed) {
    if (const Node known = closed_class(slot)) return known;
  }
  if (slot.args.empty()) return {};
  switch (slot.kind) {
    case Kind::Not: return node_of(!truth_of(class_of(slot.args[0])));
    case Kind::And:
    case Kind::Or: return compute_junction(slot);
    case Kind::Eq: return compute_equality(slot.args[0], slot.args[1]);
    case Kind::Le: return node_of(decide_comparison(*quantifier_, slot, [&](SlotId id) { return class_of(id); }));
    case Kind::Ite: {
      const Truth condition = truth_of(class_of(slot.args[0]));
      if (condition != Truth::Unknown) return class_of(slot.args[condition == Truth::True ? 1 : 2]);
      return class_of(slot.args[1]) == class_of(slot.args[2]) ? class_of(slot.args[1]) : Node();
    }
    default: break;
  }
  for (const SlotId arg : slot.args) {
    if (!class_of(arg) && quantifier_->slots[arg].kind != Kind::Numeral) return {};
  }
  arguments_.clear();
  for (const SlotId arg : slot.args) arguments_.push_back(class_of(arg));
  return apply(slot, arguments_);
}

Node Entailment::apply(const Slot& slot, Nodes args) {
  if (std::ranges::find(args, Node()) != args.end()) return {};
  if (const Node found = egraph_.lookup(slot.label, args)) return egraph_.root(found);
  if (slot.kind == Kind::Test || slot.kind == Kind::Field) {
    const Node made = egraph_.constructor(args[0]);
    if (!made) return {};
    const Symbol constructor = terms_.symbol(egraph_.term(made));
    const Symbol symbol = terms_.symbol(slot.term);
    if (slot.kind == Kind::Test) return constructor == symbol ? kTrueNode : kFalseNode;
    const SymbolInfo& selector = terms_.info(symbol);
    return selector.constructor == constructor ? egraph_.root(egraph_.arg(made, selector.position)) : Node();
  }
  return slot.kind == Kind::Add || slot.kind == Kind::Scale || slot.kind == Kind::Mul ? fold(slot, args) : Node();
}

// Arithmetic on classes that all have values.
Node Entailment::fold(const Slot& slot, Nodes args) {
  Rational result(slot.kind == Kind::Add ? 0 : 1);
  for (const Node arg : args) {
    if (!egraph_.value(arg)) return {};
    const Rational& operand = terms_.value(egraph_.term(egraph_.value(arg)));
    result = slot.kind == Kind::Add ? result + operand : result * operand;
  }
  const Node node = egraph_.node(terms_.numeral(result, terms_.sort(slot.term)));
  return node && egraph_.is_active(node) ? egraph_.root(node) : Node();
}

Node Entailment::compute_junction(const Slot& slot) {
  const Node absorbing = slot.kind == Kind::Or ? kTrueNode : kFalseNode;
  Node result = slot.kind == Kind::Or ? kFalseNode : kTrueNode;
  for (const SlotId arg : slot.args) {
    const Node value = class_of(arg);
    if (value == absorbing) return absorbing;
    if (value != result) result = Node();
  }
  return result;
}

Truth Entailment::compare(Node a, Node b) const {
  if (!a || !b) return Truth::Unknown;
  if (a == b) return Truth::True;
  return egraph_.are_disequal(a, b) ? Truth::False : Truth::Unknown;
}

Node Entailment::compute_equality(SlotId a, SlotId b) {
  const Truth truth = compare(class_of(a), class_of(b));
  return truth == Truth::Unknown && are_congruent(a, b) ? kTrueNode : node_of(truth);
}

// Two applications that are not in the E-graph are still equal if their arguments are.
bool Entailment::are_congruent(SlotId a, SlotId b) {
  constexpr uint32_t kMostSteps = 200;
  if (a == b) return true;
  if (class_of(a) || class_of(b)) return class_of(a) == class_of(b);
  const Slot& first = quantifier_->slots[a];
  const Slot& second = quantifier_->slots[b];
  return first.label && first.label == second.label && ++congruence_steps_ < kMostSteps &&
         std::ranges::equal(first.args, second.args, [&](SlotId x, SlotId y) { return are_congruent(x, y); });
}

// Folds values and repeated classes itself, which also serves for nodes that are not active.
Truth Entailment::decide_sum(const Rational& limit) {
  budget_.charge(6 * sum_.size());
  Rational rest = limit;
  for (size_t i = 0; i < sum_.size(); ++i) {
    Arithmetic::Summand& summand = sum_[i];
    const auto same =
        std::find_if(sum_.begin(), sum_.begin() + i, [&](auto& other) { return other.node == summand.node; });
    if (const Node value = egraph_.value(summand.node)) {
      rest -= summand.coefficient * terms_.value(egraph_.term(value));
    } else if (same != sum_.begin() + i) {
      same->coefficient += summand.coefficient;
    } else {
      continue;
    }
    summand.coefficient = 0;
  }
  std::erase_if(sum_, [](const auto& summand) { return summand.coefficient.is_zero(); });
  if (sum_.empty()) return herbrand::truth_of(rest.sign() >= 0);
  if (!std::ranges::all_of(sum_, [&](const auto& summand) { return egraph_.is_active(summand.node); })) {
    return Truth::Unknown;
  }
  return ground_.arithmetic().bounds_decide(sum_, rest);
}

}  // namespace herbrand::quant
