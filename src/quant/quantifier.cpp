#include "quant/quantifier.hpp"

#include "term/traversal.hpp"

namespace herbrand::quant {

Quantifier::Quantifier(TermStore& terms, EGraph& egraph, Term formula, Lit literal, uint32_t index,
                       uint32_t first_generation)
    : term(formula),
      lit(literal),
      id(index),
      generation(first_generation),
      weight(terms.binder(formula).weight),
      sorts(terms.binder(formula).sorts),
      is_shallow_(terms.depth(formula) < 500) {
  HashMap<Term, SlotId> slot_of(32);
  std::vector<uint32_t> first_argument;
  const auto add = [&](Term part) {
    slot_of.emplace(part, slots.size());
    first_argument.push_back(arguments_.size());
    const bool is_leaf = terms.arity(part) == 0 || terms.is_binder(part);
    const Label label = is_leaf ? Label() : egraph.label_of(part);
    slots.push_back({part, terms.kind(part), terms.is_closed(part), terms.sort(part) == kBool, label, {}});
    if (is_leaf) return;
    for (const Term arg : terms.args(part)) arguments_.push_back(slot_of.at(arg));
  };
  for (uint32_t i = 0; i < sorts.size(); ++i) add(terms.var(i, sorts[i]));
  const auto enter = [&](Term part) {
    if (slot_of.contains(part)) return false;
    if (terms.is_binder(part)) add(part);
    return !terms.is_binder(part);
  };
  walk(terms, terms.body(formula), enter, add);
  body = slot_of.at(terms.body(formula));
  first_argument.push_back(arguments_.size());
  for (size_t i = 0; i < slots.size(); ++i) {
    slots[i].args = {arguments_.data() + first_argument[i], first_argument[i + 1] - first_argument[i]};
  }
}

}  // namespace herbrand::quant
