// Tseitin's encoding of an and-inverter graph, node by node as they are asked for. The graph may grow meanwhile.
// A choice or an exclusive or, which takes three nodes, gets one variable, and so does a majority.
#pragma once

#include <array>
#include <vector>

#include "sat/aig.hpp"
#include "sat/pure_solver.hpp"

namespace herbrand::sat {

class AigEncoder {
 public:
  AigEncoder(const Aig& aig, ClauseSink& solver) : aig_(aig), solver_(solver) {}

  // Makes `lit` stand for the input with this label, which must not be encoded yet. Others get new variables.
  void bind(uint32_t label, Lit lit);
  // The literal of the input with this label.
  Lit input(uint32_t label);
  // A literal that is equivalent to the edge.
  Lit encode(Edge edge);
  // The same, or "none" if the node has no literal yet.
  [[nodiscard]] Lit encoded(Edge edge) const {
    return edge.node() < lits_.size() && lits_[edge.node()] ? lits_[edge.node()] ^ edge.negated() : Lit{};
  }

 private:
  // The node is the negation of "if condition then first else second".
  struct Choice {
    Edge condition;
    Edge first;
    Edge second;
  };

  [[nodiscard]] Choice as_choice(uint32_t node) const;
  // The three operands, if the node is the negation of their majority. Else the first is "none".
  [[nodiscard]] std::array<Edge, 3> as_majority(uint32_t node) const;
  // Returns false, having pushed them, if some operands have no literal yet.
  bool define(uint32_t node);

  const Aig& aig_;
  ClauseSink& solver_;
  std::vector<Lit> lits_{~kTrueLit};
  std::vector<Lit> inputs_;
  std::vector<uint32_t> stack_;
};

}  // namespace herbrand::sat
