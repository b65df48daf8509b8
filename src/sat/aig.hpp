// And-inverter graphs: Boolean functions as shared two-input conjunctions, with negation on the edges.
//
// Node 0 is false, and every node comes after its operands. An input is known by a label of the caller's choice, such
// as a variable. Equal conjunctions are one node, and rules that look two levels down (Brummayer and Biere, 2006)
// never add one. Nodes are not freed: to drop the dead ones, copy the live cones into a new graph.
//
//   const Edge f = aig.conjoin(aig.input(1), ~aig.input(2));
//   aig.cofactor(f, 2, false, budget) == aig.input(1)
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "util/budget.hpp"
#include "util/index_table.hpp"

namespace herbrand::sat {

// A node, perhaps negated, coded as in AIGER. The default value is "none".
struct Edge {
  uint32_t code = UINT32_MAX;

  static constexpr Edge to(uint32_t node) { return {node * 2}; }
  static constexpr Edge constant(bool value) { return {value ? 1U : 0U}; }

  [[nodiscard]] constexpr uint32_t node() const { return code >> 1; }
  [[nodiscard]] constexpr bool negated() const { return (code & 1) != 0; }
  [[nodiscard]] constexpr bool is_constant() const { return code < 2; }
  constexpr Edge operator~() const { return {code ^ 1}; }
  // Negated if `flip`.
  constexpr Edge operator^(bool flip) const { return {code ^ (flip ? 1U : 0U)}; }
  constexpr explicit operator bool() const { return code != UINT32_MAX; }
  constexpr auto operator<=>(const Edge&) const = default;
};

using Edges = std::span<const Edge>;

inline constexpr Edge kFalseEdge = Edge::constant(false);
inline constexpr Edge kTrueEdge = Edge::constant(true);

// Walks use scratch space in the graph, so even a constant one belongs to one thread.
class Aig {
 public:
  // What takes the place of the input with this label; "none" keeps the input.
  using Substitution = std::function<Edge(uint32_t label)>;

  // Labels should be small: they index an array.
  Edge input(uint32_t label);
  Edge conjoin(Edge a, Edge b);
  Edge disjoin(Edge a, Edge b) { return ~conjoin(~a, ~b); }
  Edge exclusive_or(Edge a, Edge b);
  Edge equivalence(Edge a, Edge b) { return ~exclusive_or(a, b); }
  Edge ite(Edge condition, Edge then, Edge otherwise);
  Edge majority(Edge a, Edge b, Edge c);
  // Balanced trees.
  Edge conjoin(Edges operands);
  Edge disjoin(Edges operands);

  // The number of nodes, dead ones included.
  [[nodiscard]] uint32_t size() const { return nodes_.size(); }
  [[nodiscard]] bool is_and(uint32_t node) const { return static_cast<bool>(nodes_[node].left); }
  [[nodiscard]] bool is_input(uint32_t node) const { return node != 0 && !is_and(node); }
  [[nodiscard]] Edge left(uint32_t node) const { return nodes_[node].left; }
  [[nodiscard]] Edge right(uint32_t node) const { return nodes_[node].right; }
  [[nodiscard]] uint32_t label(uint32_t node) const { return nodes_[node].right.code; }

  // The inputs and conjunctions that the roots reach, each after its operands.
  [[nodiscard]] std::vector<uint32_t> cone(Edges roots, Budget& budget) const;
  // The labels of the inputs that the roots reach, in increasing order.
  [[nodiscard]] std::vector<uint32_t> support(Edges roots, Budget& budget) const;

  // Rebuilds here the roots of `source`, which may be this graph. All inputs are replaced at once.
  std::vector<Edge> copy(const Aig& source, Edges roots, Budget& budget, const Substitution& substitution = {});
  Edge compose(Edge root, const Substitution& substitution, Budget& budget);
  Edge cofactor(Edge root, uint32_t label, bool value, Budget& budget);

  // The values of the roots under 64 assignments at once, one in each bit.
  [[nodiscard]] std::vector<uint64_t> simulate(Edges roots, const std::function<uint64_t(uint32_t label)>& inputs,
                                               Budget& budget) const;

 private:
  struct Node {
    Edge left;
    Edge right;
  };

  Edge simplify(Edge& a, Edge& b) const;
  Edge simplify_against(Edge& gate, Edge& other) const;

  std::vector<Node> nodes_ = std::vector<Node>(1);
  std::vector<Edge> inputs_;
  IndexTable table_;

  mutable std::vector<uint32_t> visited_;
  mutable uint32_t walk_ = 0;
  // Of each node in the last cone.
  mutable std::vector<uint32_t> position_;
};

}  // namespace herbrand::sat
