#include "sat/circuit_solver.hpp"

#include <utility>

namespace herbrand::sat {
namespace {

// Sets the bit of the edge's sign, and returns whether it was clear.
bool mark_sign(uint8_t& signs, Edge edge) {
  const uint8_t bit = edge.negated() ? 2 : 1;
  return (std::exchange(signs, signs | bit) & bit) == 0;
}

}  // namespace

CircuitSolver::CircuitSolver(const Aig& aig, Budget& budget, PureSolver::Use use, IsCut is_cut)
    : aig_(aig), budget_(budget), solver_(budget, use), is_cut_(std::move(is_cut)) {
  entries_[0] = {~kTrueLit, 2, 3, 0};
}

void CircuitSolver::require(Edge edge) {
  count_readers(edge);
  for (std::vector<Edge> stack{edge}; !stack.empty();) {
    const Edge next = stack.back();
    stack.pop_back();
    if (!mark_sign(entries_[next.node()].required, next)) continue;
    if (!next.negated() && is_gate(next.node())) {
      stack.push_back(aig_.right(next.node()));
      stack.push_back(aig_.left(next.node()));
    } else if (is_mergeable(next.node())) {
      define(kTrueLit, next);
    } else {
      solver_.add_clause({request(next)});
    }
  }
  define_requested();
}

void CircuitSolver::require_any(Edges edges) { solver_.add_clause(literals(edges)); }

bool CircuitSolver::value(Edge leaf) const {
  const auto found = entries_.find(leaf.node());
  return (found != entries_.end() && found->second.lit && solver_.value(found->second.lit)) != leaf.negated();
}

std::vector<Edge> CircuitSolver::core(Edges assumptions) const {
  std::vector<Edge> used(assumptions.begin(), assumptions.end());
  std::erase_if(used, [&](Edge edge) { return !solver_.failed(entries_.at(edge.node()).lit ^ edge.negated()); });
  return used;
}

bool CircuitSolver::is_mergeable(uint32_t node) const {
  if (!is_gate(node)) return false;
  const Entry& entry = entries_.at(node);
  return entry.readers < 2 && !entry.lit;
}

void CircuitSolver::count_readers(Edge root) {
  for (operands_.assign(1, root); !operands_.empty();) {
    budget_.charge(2);
    const uint32_t node = operands_.back().node();
    operands_.pop_back();
    uint8_t& readers = entries_[node].readers;
    if (readers == 2 || ++readers == 2 || !is_gate(node)) continue;
    operands_.push_back(aig_.left(node));
    operands_.push_back(aig_.right(node));
  }
}

Lit CircuitSolver::literal(Edge edge) { return literals({&edge, 1})[0]; }

std::vector<Lit> CircuitSolver::literals(Edges edges) {
  std::vector<Lit> lits;
  lits.reserve(edges.size());
  for (const Edge edge : edges) {
    count_readers(edge);
    lits.push_back(request(edge));
  }
  define_requested();
  return lits;
}

Lit CircuitSolver::request(Edge edge) {
  Entry& entry = entries_[edge.node()];
  if (!entry.lit) entry.lit = solver_.new_lit();
  if (mark_sign(entry.defined, edge)) (is_gate(edge.node()) ? requested_ : helpful_leaves_).push_back(edge);
  return entry.lit ^ edge.negated();
}

void CircuitSolver::define_requested() {
  while (!requested_.empty()) {
    const Edge edge = requested_.back();
    requested_.pop_back();
    define(request(edge), edge);
  }
}

// Adds clauses by which the guard implies this edge to a gate.
void CircuitSolver::define(Lit guard, Edge edge) {
  if (define_choice(guard, edge)) return;
  conjuncts_.assign(1, edge);
  if (!edge.negated()) gather_operands(edge.node(), conjuncts_);
  for (const Edge conjunct : conjuncts_) {
    operands_.assign(1, ~conjunct);
    if (conjunct == edge || is_mergeable(conjunct.node())) gather_operands(conjunct.node(), operands_);
    clause_.assign(1, ~guard);
    for (const Edge operand : operands_) clause_.push_back(request(~operand));
    solver_.add_clause(clause_);
  }
}

// "(c and x) or (not c and y)" takes two clauses and no variable.
bool CircuitSolver::define_choice(Lit guard, Edge edge) {
  const Edge a = aig_.left(edge.node());
  const Edge b = aig_.right(edge.node());
  if (!edge.negated() || !a.negated() || !b.negated() || !is_mergeable(a.node()) || !is_mergeable(b.node())) {
    return false;
  }
  const Edge first = aig_.left(a.node());
  const Edge second = aig_.right(a.node());
  for (const auto& [condition, then] : {std::pair(first, second), std::pair(second, first)}) {
    if (aig_.left(b.node()) != ~condition && aig_.right(b.node()) != ~condition) continue;
    const Edge otherwise = aig_.left(b.node()) == ~condition ? aig_.right(b.node()) : aig_.left(b.node());
    solver_.add_clause({~guard, request(~condition), request(then)});
    solver_.add_clause({~guard, request(condition), request(otherwise)});
    return true;
  }
  return false;
}

void CircuitSolver::gather_operands(uint32_t gate, std::vector<Edge>& operands) const {
  operands = {aig_.left(gate), aig_.right(gate)};
  for (size_t i = 0; i < operands.size(); ++i) {
    while (!operands[i].negated() && is_mergeable(operands[i].node())) {
      operands.push_back(aig_.right(operands[i].node()));
      operands[i] = aig_.left(operands[i].node());
    }
  }
  budget_.charge(2 * operands.size());
}

}  // namespace herbrand::sat
