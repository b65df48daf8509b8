#include "theory/array/constant_arrays.hpp"

#include "term/traversal.hpp"
#include "term/values.hpp"
#include "theory/array/array_terms.hpp"

namespace herbrand {
namespace {

// Beyond this many indices the check of the model has the last word.
constexpr uint64_t kMostIndices = 1 << 16;

}  // namespace

ConstantArrays::ConstantArrays(TheoryHost& host, const StoreGraph& graph, const ClassLists& reads,
                               Cardinalities& cardinalities, Inferences& inferences)
    : host_(host),
      terms_(host.environment().terms),
      budget_(host.environment().budget),
      egraph_(host.egraph()),
      graph_(graph),
      reads_(reads),
      cardinalities_(cardinalities),
      inferences_(inferences) {}

bool ConstantArrays::check() {
  bool progress = false;
  for (const Node constant : graph_.constants()) {
    progress |= reconcile(constant, graph_.vertex(constant).component_constant);
    if (cardinalities_.is_recursive(egraph_.sort(constant))) progress |= read_outside_stores(constant);
  }
  return progress;
}

bool ConstantArrays::reconcile(Node constant, Node other) {
  if (egraph_.are_equal(egraph_.arg(constant, 0), egraph_.arg(other, 0))) return false;
  const std::vector<NodePair> path = path_between(other, constant);
  if (cardinalities_.count(terms_.index_sort(egraph_.sort(constant))) >= path.size()) {
    inferences_.merge(egraph_.arg(constant, 0), egraph_.arg(other, 0), path);
    return true;
  }
  const bool progress = read_everywhere(constant, path.size());
  return read_everywhere(other, path.size()) || progress;
}

// Such a read travels to every connected array, where the search for cycles sees it.
bool ConstantArrays::read_outside_stores(Node constant) {
  std::vector<Term> key{egraph_.term(constant)};
  HashSet<Node> written;
  budget_.charge(3 * graph_.stores().size());
  for (const Node store : graph_.stores()) {
    if (graph_.vertex(store).component != graph_.vertex(constant).component) continue;
    if (written.insert(egraph_.root(egraph_.arg(store, 1))).second) key.push_back(egraph_.term(egraph_.arg(store, 1)));
  }
  for (const Node read : reads_.of(egraph_.root(constant))) {
    if (!written.contains(egraph_.root(egraph_.arg(read, 1)))) return false;
  }
  const Sort index_sort = terms_.index_sort(egraph_.sort(constant));
  if (cardinalities_.count(index_sort) <= written.size()) return read_everywhere(constant, written.size() + 1);
  Term& outsider = outsiders_[key];
  if (!outsider) outsider = terms_.fresh_constant(SymbolKind::Skolem, "outside", index_sort);
  for (const Term index : Terms(key).subspan(1)) {
    host_.require({terms_.negate(equality_term(host_.environment().rewriter, index, outsider))});
  }
  read_at(constant, outsider);
  return true;
}

bool ConstantArrays::read_everywhere(Node constant, size_t enough) {
  const Sort sort = terms_.index_sort(egraph_.sort(constant));
  bool progress = false;
  for (const Term index : all_indices(sort, enough)) progress |= read_at(constant, index);
  return progress;
}

bool ConstantArrays::read_at(Node constant, Term index) {
  const Term read = read_term(terms_, egraph_.term(constant), index);
  if (const Node node = egraph_.node(read); node && egraph_.is_matchable(node)) return false;
  host_.activate(read);
  return true;
}

// Equalities that join the two arrays by as few stores as can be: one more equality than there are stores.
std::vector<NodePair> ConstantArrays::path_between(Node from, Node to) const {
  budget_.charge(10 * (graph_.vertices().size() + graph_.stores().size()));
  std::vector<std::vector<NodePair>> crossings(graph_.vertices().size());
  for (const Node store : graph_.stores()) {
    const Node base = egraph_.arg(store, 0);
    crossings[graph_.position(store)].push_back({store, base});
    crossings[graph_.position(base)].push_back({base, store});
  }
  std::vector<NodePair> arrivals(crossings.size());
  arrivals[graph_.position(from)] = {Node(), from};
  std::vector<uint32_t> queue{graph_.position(from)};
  for (size_t i = 0; !arrivals[graph_.position(to)].b; ++i) {
    for (const NodePair crossing : crossings[queue[i]]) {
      const uint32_t reached = graph_.position(crossing.b);
      if (arrivals[reached].b) continue;
      arrivals[reached] = crossing;
      queue.push_back(reached);
    }
  }
  std::vector<NodePair> path;
  for (Node at = to; at; at = arrivals[graph_.position(at)].a) path.push_back({at, arrivals[graph_.position(at)].b});
  return path;
}

// A term for each value of the sort in the model to come, whose elements will be the active classes. If that makes the
// sort infinite, `enough` values do as well.
std::vector<Term> ConstantArrays::all_indices(Sort sort, size_t enough) const {
  Values values(terms_, budget_);
  HashMap<Sort, std::vector<Term>> universes;
  budget_.charge(egraph_.active_nodes().size());
  for (const Node node : egraph_.active_nodes()) {
    if (egraph_.root(node) != node || terms_.kind(egraph_.sort(node)) != SortKind::Uninterpreted) continue;
    std::vector<Term>& universe = universes[egraph_.sort(node)];
    universe.push_back(egraph_.term(node));
    values.set_universe_size(egraph_.sort(node), universe.size());
  }
  std::vector<Term> indices;
  if (values.cardinalities().is_infinite(sort)) {
    while (indices.size() < enough) indices.push_back(values.next_value(sort));
  } else if (values.cardinalities().count(sort) <= kMostIndices) {
    indices.assign(values.all(sort).begin(), values.all(sort).end());
  }
  const auto member = [&](Term part, uint32_t) {
    const bool is_member = terms_.kind(part) == Kind::Element && universes.contains(terms_.sort(part));
    return is_member ? universes.at(terms_.sort(part))[terms_.payload(part)] : Term();
  };
  TransformCache cache;
  for (Term& index : indices) {
    index = transform(
        terms_, index, 0, cache, member, [](Term, uint32_t, uint32_t) { return 0U; },
        [&](Term part, uint32_t, Terms args) { return terms_.with_args(part, args); });
  }
  return indices;
}

}  // namespace herbrand
