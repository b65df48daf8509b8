#include "quant/quantifier.hpp"

#include "term/closure.hpp"

namespace herbrand::quant {

Quantifier::Quantifier(Environment environment, EGraph& egraph, Term formula, Lit literal, uint32_t index,
                       uint32_t first_generation)
    : term(formula),
      lit(literal),
      id(index),
      generation(first_generation),
      weight(environment.terms.binder(formula).weight),
      sorts(environment.terms.binder(formula).sorts),
      is_shallow_(environment.terms.depth(formula) < 500) {
  TermStore& terms = environment.terms;
  HashMap<Term, SlotId> slot_of(32);
  std::vector<uint32_t> first_argument;
  // `form` has the operator and the arguments.
  const auto add = [&](Term part, Term form) {
    slot_of.emplace(part, slots.size());
    first_argument.push_back(arguments_.size());
    const bool is_leaf = terms.arity(form) == 0 || terms.is_binder(form);
    const Label label = is_leaf ? Label() : egraph.label_of(form);
    slots.push_back({part, terms.kind(part), terms.is_closed(part), terms.sort(part) == kBool, label, {}});
    if (is_leaf) return;
    for (const Term arg : terms.args(form)) arguments_.push_back(slot_of.at(arg));
  };
  for (const Term variable : terms.variables(sorts)) add(variable, variable);
  struct Frame {
    Term part;
    Term form;
    uint32_t next;
  };
  std::vector<Frame> stack;
  const auto enter = [&](Term part) {
    if (slot_of.contains(part)) return;
    const bool is_lambda = terms.kind(part) == Kind::Lambda;
    stack.push_back({part, is_lambda ? closure_of(environment.rewriter, environment.budget, part) : part, 0});
  };
  for (enter(terms.body(formula)); !stack.empty();) {
    Frame& top = stack.back();
    if (top.next < terms.arity(top.form) && !terms.is_binder(top.form)) {
      enter(terms.arg(top.form, top.next++));
    } else {
      add(top.part, top.form);
      stack.pop_back();
    }
  }
  body = slot_of.at(terms.body(formula));
  first_argument.push_back(arguments_.size());
  for (size_t i = 0; i < slots.size(); ++i) {
    slots[i].args = {arguments_.data() + first_argument[i], first_argument[i + 1] - first_argument[i]};
  }
}

}  // namespace herbrand::quant
