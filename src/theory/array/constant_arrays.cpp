#include "theory/array/constant_arrays.hpp"

#include "theory/array/array_terms.hpp"

namespace herbrand {
namespace {

// Equalities that join the two arrays by as few stores as can be: one more equality than there are stores.
std::vector<NodePair> path_between(const EGraph& egraph, const StoreGraph& graph, Node from, Node to) {
  std::vector<std::vector<NodePair>> crossings(graph.vertices().size());
  for (const Node store : graph.stores()) {
    const Node base = egraph.arg(store, 0);
    crossings[graph.position(store)].push_back({store, base});
    crossings[graph.position(base)].push_back({base, store});
  }
  std::vector<NodePair> arrivals(crossings.size());
  arrivals[graph.position(from)] = {Node(), from};
  std::vector<uint32_t> queue{graph.position(from)};
  for (size_t i = 0; !arrivals[graph.position(to)].b; ++i) {
    for (const NodePair crossing : crossings[queue[i]]) {
      const uint32_t reached = graph.position(crossing.b);
      if (arrivals[reached].b) continue;
      arrivals[reached] = crossing;
      queue.push_back(reached);
    }
  }
  std::vector<NodePair> path;
  for (Node at = to; at; at = arrivals[graph.position(at)].a) path.push_back({at, arrivals[graph.position(at)].b});
  return path;
}

// Where an uninterpreted sort is involved, the model has just the values that the active terms have.
std::vector<Term> all_indices(const EGraph& egraph, Values& values, Sort sort) {
  if (values.cardinalities().is_fixed(sort)) return {values.all(sort).begin(), values.all(sort).end()};
  std::vector<Term> indices;
  for (const Node node : egraph.active_nodes()) {
    if (egraph.root(node) == node && egraph.sort(node) == sort) indices.push_back(egraph.term(node));
  }
  return indices;
}

bool read_everywhere(TheoryHost& host, Values& values, Node array) {
  const EGraph& egraph = host.egraph();
  TermStore& terms = host.environment().terms;
  bool progress = false;
  host.environment().budget.charge(egraph.active_nodes().size());
  for (const Term index : all_indices(egraph, values, terms.index_sort(egraph.sort(array)))) {
    const Term read = read_term(terms, egraph.term(array), index);
    if (const Node node = egraph.node(read); node && egraph.is_matchable(node)) continue;
    host.activate(read);
    progress = true;
  }
  return progress;
}

}  // namespace

bool reconcile_constant_arrays(TheoryHost& host, const StoreGraph& graph, Values& values, Inferences& inferences) {
  const EGraph& egraph = host.egraph();
  Environment& environment = host.environment();
  bool progress = false;
  for (const Node constant : graph.constants()) {
    const Node leader = graph.vertex(constant).component_constant;
    if (egraph.are_equal(egraph.arg(constant, 0), egraph.arg(leader, 0))) continue;
    environment.budget.charge(10 * (graph.vertices().size() + graph.stores().size()));
    const std::vector<NodePair> path = path_between(egraph, graph, leader, constant);
    if (values.cardinalities().count(environment.terms.index_sort(egraph.sort(constant))) >= path.size()) {
      inferences.merge(egraph.arg(constant, 0), egraph.arg(leader, 0), path);
      progress = true;
    } else {
      progress |= read_everywhere(host, values, constant);
      progress |= read_everywhere(host, values, leader);
    }
  }
  return progress;
}

}  // namespace herbrand
