// Incremental SAT on the edges of an and-inverter graph, which may grow meanwhile.
//
// It is for many short calls, whose cost is the number of variables. So, unlike `AigEncoder`, it encodes only the
// direction of a gate that is needed (Plaisted and Greenbaum), and merges a gate that has one reader into that reader.
// Invariant: the literal of an edge implies the edge. A model therefore tells the values of leaves only.
//
//   solver.require(aig.disjoin(a, b));
//   solver.solve(std::array{~a});   // True, and `value(b)`
#pragma once

#include <functional>
#include <vector>

#include "sat/aig.hpp"
#include "sat/pure_solver.hpp"
#include "util/hash.hpp"

namespace herbrand::sat {

class CircuitSolver {
 public:
  // The gates to treat as free, like inputs.
  using IsCut = std::function<bool(uint32_t node)>;

  CircuitSolver(const Aig& aig, Budget& budget, PureSolver::Use use = PureSolver::Use::ManyCalls, IsCut is_cut = {});

  void require(Edge edge);
  void require_any(Edges edges);
  // Decisions on this leaf make the edge true.
  void prefer(Edge leaf) { solver_.prefer(literal(leaf)); }

  // As in `PureSolver`.
  Truth solve(Edges assumptions = {}) { return solver_.solve(literals(assumptions)); }
  Truth solve_within(uint64_t work, Edges assumptions) { return solver_.solve_within(work, literals(assumptions)); }
  // A leaf that nothing mentions is false.
  [[nodiscard]] bool value(Edge leaf) const;
  // Those of the last call's assumptions that its refutation used.
  [[nodiscard]] std::vector<Edge> core(Edges assumptions) const;

  // The edges to leaves whose truth may help to satisfy what was encoded, oldest first.
  [[nodiscard]] const std::vector<Edge>& helpful_leaves() const { return helpful_leaves_; }
  [[nodiscard]] uint32_t variable_count() const { return solver_.variable_count(); }

 private:
  struct Entry {
    Lit lit;
    uint8_t readers = 0;  // up to 2
    uint8_t defined = 0;  // a bit for each sign
    uint8_t required = 0;
  };

  [[nodiscard]] bool is_gate(uint32_t node) const { return aig_.is_and(node) && !(is_cut_ && is_cut_(node)); }
  [[nodiscard]] bool is_mergeable(uint32_t node) const;
  void count_readers(Edge root);
  Lit literal(Edge edge);
  std::vector<Lit> literals(Edges edges);
  Lit request(Edge edge);
  void define_requested();
  void define(Lit guard, Edge edge);
  bool define_choice(Lit guard, Edge edge);
  void gather_operands(uint32_t gate, std::vector<Edge>& operands) const;

  const Aig& aig_;
  Budget& budget_;
  PureSolver solver_;
  IsCut is_cut_;
  HashMap<uint64_t, Entry> entries_;
  std::vector<Edge> requested_;
  std::vector<Edge> helpful_leaves_;
  std::vector<Edge> conjuncts_;
  std::vector<Edge> operands_;
  std::vector<Lit> clause_;
};

}  // namespace herbrand::sat
