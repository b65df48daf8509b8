#include "sat/aig_encoder.hpp"

namespace herbrand::sat {

void AigEncoder::bind(uint32_t label, Lit lit) {
  if (label >= inputs_.size()) inputs_.resize(label + 1);
  inputs_[label] = lit;
  solver_.reserve_variables(lit.var() + 1);
}

Lit AigEncoder::input(uint32_t label) {
  if (label >= inputs_.size() || !inputs_[label]) bind(label, solver_.new_lit());
  return inputs_[label];
}

Lit AigEncoder::encode(Edge edge) {
  lits_.resize(aig_.size());
  stack_.assign(1, edge.node());
  while (!stack_.empty()) {
    const uint32_t node = stack_.back();
    if (!lits_[node] && aig_.is_input(node)) lits_[node] = input(aig_.label(node));
    if (lits_[node] || define(node)) stack_.pop_back();
  }
  return encoded(edge);
}

AigEncoder::Choice AigEncoder::as_choice(uint32_t node) const {
  const Edge a = aig_.left(node);
  const Edge b = aig_.right(node);
  if (!a.negated() || !b.negated() || !aig_.is_and(a.node()) || !aig_.is_and(b.node())) return {};
  if (encoded(a) && encoded(b)) return {};
  const Edge x = aig_.left(a.node());
  const Edge y = aig_.right(a.node());
  const Edge p = aig_.left(b.node());
  const Edge q = aig_.right(b.node());
  if (x == ~p) return {x, y, q};
  if (x == ~q) return {x, y, p};
  if (y == ~p) return {y, x, q};
  if (y == ~q) return {y, x, p};
  return {};
}

bool AigEncoder::define(uint32_t node) {
  const size_t depth = stack_.size();
  const auto operand = [&](Edge edge) {
    if (!encoded(edge)) stack_.push_back(edge.node());
    return encoded(edge);
  };
  if (const Choice choice = as_choice(node); choice.condition) {
    const Lit condition = operand(choice.condition);
    const Lit first = operand(choice.first);
    const Lit second = operand(choice.second);
    if (stack_.size() > depth) return false;
    const Lit chosen = solver_.new_lit();
    solver_.add_clause({~condition, ~first, chosen});
    solver_.add_clause({~condition, first, ~chosen});
    solver_.add_clause({condition, ~second, chosen});
    solver_.add_clause({condition, second, ~chosen});
    lits_[node] = ~chosen;
    return true;
  }
  const Lit a = operand(aig_.left(node));
  const Lit b = operand(aig_.right(node));
  if (stack_.size() > depth) return false;
  const Lit both = solver_.new_lit();
  solver_.add_clause({~both, a});
  solver_.add_clause({~both, b});
  solver_.add_clause({both, ~a, ~b});
  lits_[node] = both;
  return true;
}

}  // namespace herbrand::sat
