#include "ground/model_builder.hpp"

#include <algorithm>

#include "term/floats/evaluation.hpp"
#include "term/traversal.hpp"
#include "theory/array/store_graph.hpp"

namespace herbrand {
namespace {

class ModelBuilder {
 public:
  ModelBuilder(Environment& environment, const EGraph& egraph, Model& model, std::vector<Term>& value_of_root)
      : terms_(environment.terms),
        budget_(environment.budget),
        egraph_(egraph),
        model_(model),
        values_(model.values()),
        value_of_root_(value_of_root),
        graph_(terms_, egraph, values_.cardinalities(), budget_) {}

  void value_atomic_classes(Arithmetic* arithmetic, BitTheory* bits);
  void value_compound_classes();
  void set_points();

 private:
  [[nodiscard]] Term value(Node node) const { return value_of_root_[egraph_.root(node).id]; }
  [[nodiscard]] bool is_array(Node node) const { return terms_.kind(egraph_.sort(node)) == SortKind::Array; }
  [[nodiscard]] bool is_compound(Node node) const {
    return is_array(node) || terms_.kind(egraph_.sort(node)) == SortKind::Datatype;
  }

  void value_elements(Nodes roots);
  void choose_marks();
  void choose_fallbacks();
  template <class Visit>
  void for_each_read(Node root, Visit&& visit) const;
  template <class Visit>
  void for_each_part(Node root, Visit&& visit) const;
  [[nodiscard]] Node defining_store(Node array) const;
  [[nodiscard]] Node fallback(Node array) const { return fallbacks_[graph_.vertex(array).component]; }
  [[nodiscard]] bool is_inner_link(Node root) const;
  void assign(Node root, Term value);
  Term fresh_value(Sort sort);
  Term array_value(Node root);
  Term on_values(Node node);
  [[nodiscard]] bool is_open_point(Node node) const;

  TermStore& terms_;
  Budget& budget_;
  const EGraph& egraph_;
  Model& model_;
  Values& values_;
  std::vector<Term>& value_of_root_;
  StoreGraph graph_;

  std::vector<Node> compound_;   // the roots of array and datatype sorts
  HashSet<Term> used_;           // the numbers of all classes, and all parts of compound values
  std::vector<Term> marks_;      // by component of the store graph: the index that sets it apart, or none
  std::vector<Node> fallbacks_;  // likewise: the element wherever an array is not read, or none if any will do
  std::vector<Term> arguments_;
};

void ModelBuilder::value_atomic_classes(Arithmetic* arithmetic, BitTheory* bits) {
  if (arithmetic != nullptr) arithmetic->build_model();
  value_of_root_.assign(egraph_.size(), Term());
  value_of_root_[egraph_.root(kTrueNode).id] = kTrue;
  value_of_root_[egraph_.root(kFalseNode).id] = kFalse;
  budget_.charge(4 * egraph_.active_nodes().size());
  std::vector<Node> uninterpreted;
  for (const Node node : egraph_.active_nodes()) {
    if (egraph_.root(node) != node) continue;
    const Sort sort = egraph_.sort(node);
    if (is_numeric(sort)) value_of_root_[node.id] = terms_.numeral(arithmetic->model_value(node), sort);
    if (terms_.has_bits(sort)) value_of_root_[node.id] = bits->model_value(node);
    if (terms_.kind(sort) == SortKind::Uninterpreted) uninterpreted.push_back(node);
    if (is_compound(node)) compound_.push_back(node);
  }
  value_elements(uninterpreted);
}

void ModelBuilder::value_elements(Nodes roots) {
  struct Universe {
    uint32_t size = 0;
    uint32_t next = 0;
  };
  HashMap<Sort, Universe> universes;
  HashSet<Term> taken;
  for (const Node root : roots) {
    if (const Node element = egraph_.value(root)) taken.insert(value_of_root_[root.id] = egraph_.term(element));
  }
  for (const Node root : roots) {
    const Sort sort = egraph_.sort(root);
    Universe& universe = universes[sort];
    Term& element = value_of_root_[root.id];
    while (!element) {
      const Term candidate = terms_.element(universe.next++, sort);
      if (!taken.contains(candidate)) element = candidate;
    }
    universe.size = std::max(universe.size, terms_.payload(element) + 1);
    values_.set_universe_size(sort, universe.size);
  }
}

void ModelBuilder::value_compound_classes() {
  if (compound_.empty()) return;
  std::vector<Node> arrays;
  for (const Node node : egraph_.active_nodes()) {
    if (is_array(node)) arrays.push_back(node);
    if (is_numeric(egraph_.sort(node))) used_.insert(value(node));
  }
  graph_.build(arrays);
  choose_marks();
  choose_fallbacks();

  HashMap<Node, std::vector<Node>> wholes;
  std::vector<uint32_t> missing_parts(egraph_.size());
  std::vector<Node> ready;
  std::vector<Node> unconstrained;
  for (const Node root : compound_) {
    for_each_part(root, [&](Node part) {
      budget_.charge(3);
      if (!is_compound(part)) return;
      wholes[egraph_.root(part)].push_back(root);
      ++missing_parts[root.id];
    });
    if (missing_parts[root.id] == 0)
      (is_array(root) || egraph_.constructor(root) ? ready : unconstrained).push_back(root);
  }
  // Inner sorts are taken first, from the back: a value may lose a part by a store, and then be no longer new.
  std::ranges::stable_sort(unconstrained, std::greater(),
                           [&](Node root) { return values_.cardinalities().rank(egraph_.sort(root)); });
  while (!ready.empty() || !unconstrained.empty()) {
    std::vector<Node>& source = ready.empty() ? unconstrained : ready;
    const Node root = source.back();
    source.pop_back();
    if (!is_array(root)) {
      const Node constructor = egraph_.constructor(root);
      assign(root, constructor ? on_values(constructor) : fresh_value(egraph_.sort(root)));
    } else if (!is_inner_link(root)) {
      assign(root, array_value(root));
    }
    for (const Node whole : wholes[root]) {
      if (--missing_parts[whole.id] == 0) ready.push_back(whole);
    }
  }
  // What is left contains itself in a way that the theories do not see. The check of the model decides if that matters.
  for (const Node root : compound_) {
    if (missing_parts[root.id] != 0) value_of_root_[root.id] = values_.default_value(egraph_.sort(root));
  }
}

// Marks the components that have a class in some argument place, if there are several such of their sort.
void ModelBuilder::choose_marks() {
  marks_.resize(graph_.vertices().size());
  std::vector<const StoreGraph::Vertex*> shared;
  HashMap<Sort, uint32_t> counts;
  for (const StoreGraph::Vertex& vertex : graph_.vertices()) {
    if (graph_.places(vertex.root) == 0) continue;
    shared.push_back(&vertex);
    ++counts[egraph_.sort(vertex.root)];
  }
  for (const StoreGraph::Vertex* vertex : shared) {
    const Sort sort = egraph_.sort(vertex->root);
    if (counts[sort] > 1 && !marks_[vertex->component] && graph_.can_be_marked(*vertex)) {
      marks_[vertex->component] = fresh_value(terms_.index_sort(sort));
    }
  }
}

template <class Visit>
void ModelBuilder::for_each_read(Node root, Visit&& visit) const {
  for (const Node parent : egraph_.parents(root)) {
    if (egraph_.kind(parent) != Kind::Select || !egraph_.is_matchable(parent)) continue;
    if (egraph_.root(egraph_.arg(parent, 0)) == root) visit(parent);
  }
}

// The nodes from whose values that of the class is made.
template <class Visit>
void ModelBuilder::for_each_part(Node root, Visit&& visit) const {
  if (const Node definition = is_array(root) ? defining_store(root) : egraph_.constructor(root)) {
    for (const Node arg : egraph_.args(definition)) visit(arg);
  } else if (is_array(root)) {
    if (const Node element = fallback(root)) visit(element);
    for_each_read(root, [&](Node read) {
      visit(egraph_.arg(read, 1));
      visit(read);
    });
  }
}

Node ModelBuilder::defining_store(Node array) const {
  const StoreGraph::Vertex& vertex = graph_.vertex(array);
  return vertex.is_saturated ? Node() : vertex.store;
}

// A constant array that is read at every index does not pass its element on: that might contain a connected array.
void ModelBuilder::choose_fallbacks() {
  fallbacks_.resize(graph_.vertices().size());
  for (const Node constant : graph_.constants()) {
    HashSet<Node> indices;
    for_each_read(egraph_.root(constant), [&](Node read) { indices.insert(egraph_.root(egraph_.arg(read, 1))); });
    if (indices.size() < values_.cardinalities().count(terms_.index_sort(egraph_.sort(constant)))) {
      fallbacks_[graph_.vertex(constant).component] = egraph_.arg(constant, 0);
    }
  }
}

bool ModelBuilder::is_inner_link(Node root) const {
  if (egraph_.class_size(root) > 1 || !defining_store(root)) return false;
  return std::ranges::all_of(egraph_.parents(root), [&](Node parent) {
    const Kind kind = egraph_.kind(parent);
    return (kind == Kind::Select || kind == Kind::Store) && egraph_.arg(parent, 0) == root;
  });
}

void ModelBuilder::assign(Node root, Term value) {
  value_of_root_[root.id] = value;
  for_each_subterm(terms_, value, used_, [&](Term) { budget_.charge(3); });
}

Term ModelBuilder::fresh_value(Sort sort) {
  Term candidate = values_.default_value(sort);
  while (!used_.insert(candidate).second) candidate = values_.next_value(sort);
  // Its parts have not been entered yet.
  for (const Term part : terms_.args(candidate)) for_each_subterm(terms_, part, used_, [](Term) {});
  return candidate;
}

Term ModelBuilder::array_value(Node root) {
  std::vector<ArrayEntry> entries;
  if (defining_store(root)) {
    Node link = root;
    while (!value(link)) {
      const Node store = defining_store(link);
      entries.push_back({value(egraph_.arg(store, 1)), value(egraph_.arg(store, 2))});
      link = egraph_.arg(store, 0);
    }
    return values_.store(value(link), std::move(entries));
  }
  for_each_read(root, [&](Node read) {
    if (value(read)) entries.push_back({value(egraph_.arg(read, 1)), value(read)});
  });
  const Sort sort = egraph_.sort(root);
  if (const Term mark = marks_[graph_.vertex(root).component]) {
    entries.push_back({mark, values_.other_value(terms_.element_sort(sort))});
  }
  const Node element = fallback(root);
  return values_.store(element ? terms_.const_array(sort, value(element)) : values_.default_value(sort),
                       std::move(entries));
}

// The operator of the node on the values of its arguments.
Term ModelBuilder::on_values(Node node) {
  arguments_.clear();
  for (const Node arg : egraph_.args(node)) arguments_.push_back(value(arg));
  budget_.charge(5 + arguments_.size());
  return terms_.with_args(egraph_.term(node), arguments_);
}

// Whether the node's value may not follow from those of its arguments.
bool ModelBuilder::is_open_point(Node node) const {
  switch (egraph_.kind(node)) {
    case Kind::Apply:
      return std::ranges::none_of(egraph_.args(node), [&](Node arg) { return terms_.is_function(egraph_.sort(arg)); });
    case Kind::Field:
      return terms_.info(terms_.symbol(egraph_.term(node))).constructor != terms_.symbol(value(egraph_.arg(node, 0)));
    case Kind::RealDiv:
    case Kind::IntDiv:
    case Kind::Mod: return terms_.value(value(egraph_.arg(node, 1))).is_zero();
    case Kind::FloatOp: return is_partial_float_op(terms_, egraph_.term(node));
    default: return false;
  }
}

void ModelBuilder::set_points() {
  for (const Node node : egraph_.active_nodes()) {
    if (!value(node) || !is_open_point(node)) continue;
    const Term point = on_values(node);
    if (egraph_.kind(node) == Kind::FloatOp && evaluate_float_op(terms_, point, terms_.args(point))) continue;
    model_.set(point, value(node));
  }
}

}  // namespace

void build_model(Environment& environment, const EGraph& egraph, Arithmetic* arithmetic, BitTheory* bits, Model& model,
                 std::vector<Term>& value_of_root) {
  ModelBuilder builder(environment, egraph, model, value_of_root);
  builder.value_atomic_classes(arithmetic, bits);
  builder.value_compound_classes();
  builder.set_points();
}

}  // namespace herbrand
