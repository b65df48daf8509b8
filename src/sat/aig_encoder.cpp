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

std::array<Edge, 3> AigEncoder::as_majority(uint32_t node) const {
  const auto is_negated_and = [&](Edge edge) { return edge.negated() && aig_.is_and(edge.node()); };
  const Edge sides[] = {aig_.left(node), aig_.right(node)};
  if (!is_negated_and(sides[0]) || !is_negated_and(sides[1])) return {};
  for (const size_t side : {0, 1}) {
    const Edge a = aig_.left(sides[side].node());
    const Edge b = aig_.right(sides[side].node());
    const Edge rest[] = {aig_.left(sides[1 - side].node()), aig_.right(sides[1 - side].node())};
    for (const size_t i : {0, 1}) {
      if (is_negated_and(rest[i]) && aig_.left(rest[i].node()) == ~a && aig_.right(rest[i].node()) == ~b) {
        return {a, b, rest[1 - i]};
      }
    }
  }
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
  if (const std::array<Edge, 3> voters = as_majority(node); voters[0]) {
    const Lit votes[] = {operand(voters[0]), operand(voters[1]), operand(voters[2])};
    if (stack_.size() > depth) return false;
    const Lit most = solver_.new_lit();
    for (size_t i = 0; i < 3; ++i) {
      solver_.add_clause({~votes[i], ~votes[(i + 1) % 3], most});
      solver_.add_clause({votes[i], votes[(i + 1) % 3], ~most});
    }
    lits_[node] = ~most;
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
