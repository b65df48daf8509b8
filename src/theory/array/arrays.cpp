#include "theory/array/arrays.hpp"

#include "term/cardinality.hpp"
#include "theory/array/constant_arrays.hpp"
#include "theory/array/extensionality.hpp"
#include "theory/array/read_over_write.hpp"
#include "theory/array/store_graph.hpp"
#include "theory/inferences.hpp"

namespace herbrand {
namespace {

class Arrays final : public Theory {
 public:
  explicit Arrays(TheoryHost& host)
      : host_(host),
        terms_(host.environment().terms),
        egraph_(host.egraph()),
        cardinalities_(terms_, host.environment().budget),
        inferences_(host, *this),
        read_over_write_(host, inferences_),
        extensionality_(host, read_over_write_.reads()),
        graph_(terms_, egraph_, cardinalities_, host.environment().budget),
        constant_arrays_(host, graph_, read_over_write_.reads(), cardinalities_, inferences_) {}

  void activate(Node node) override {
    if (!is_array(node)) return;
    if (arrays_.empty()) host_.trail().set(next_matchable_, egraph_.matchable_nodes().size());
    host_.trail().push_back(arrays_, node);
  }

  void assign(Term atom, Lit lit) override {
    if (lit.negative() && egraph_.is_matchable(egraph_.node(atom))) extensionality_.add_disequality(atom, lit);
  }

  void merge(Node root, Node absorbed) override { read_over_write_.merge(root, absorbed); }

  void propagate() override { instantiate_eagerly(); }

  Verdict final_check() override {
    if (instantiate_eagerly() || extensionality_.witness_all()) return Verdict::Changed;
    graph_.build(arrays_);
    for (const Node store : graph_.stores()) {
      if (graph_.vertex(store).is_saturated) read_over_write_.open(store);
    }
    const bool changed = read_over_write_.instantiate() || constant_arrays_.check();
    return changed ? Verdict::Changed : Verdict::Consistent;
  }

  // Nothing has changed since the final check built the graph.
  Verdict combine() override { return extensionality_.split_shared(graph_) ? Verdict::Changed : Verdict::Consistent; }

  void explain(uint32_t cookie, Explanation& out) override { inferences_.explain(cookie, out); }

  void report(Statistics& statistics) const override {
    statistics["array.read-over-write"] += read_over_write_.lemma_count();
    statistics["array.witnesses"] += extensionality_.witness_count();
    statistics["array.splits"] += extensionality_.split_count();
  }

 private:
  [[nodiscard]] bool is_array(Node node) const { return terms_.kind(egraph_.sort(node)) == SortKind::Array; }

  // Tells whether that has asked for a merge or a term.
  bool take_in_matchable() {
    const Nodes matchable = egraph_.matchable_nodes();
    if (next_matchable_ == matchable.size()) return false;
    host_.environment().budget.charge(matchable.size() - next_matchable_);
    const uint64_t requests = inferences_.request_count();
    for (const Node node : matchable.subspan(next_matchable_)) {
      const Kind kind = egraph_.kind(node);
      if (kind == Kind::Select) read_over_write_.add_read(node);
      if (kind == Kind::Store || kind == Kind::ConstArray) read_over_write_.add_write(node);
      if (kind == Kind::Eq && egraph_.are_equal(node, kFalseNode) && !egraph_.args(node).empty() &&
          is_array(egraph_.arg(node, 0))) {
        extensionality_.add_disequality(egraph_.term(node), ~host_.literal(egraph_.term(node)));
      }
    }
    host_.trail().set(next_matchable_, matchable.size());
    return inferences_.request_count() != requests;
  }

  // Merges go first, as they may make lemmas needless.
  bool instantiate_eagerly() {
    if (arrays_.empty()) return false;
    if (inferences_.flush() || take_in_matchable()) return true;
    const bool has_lemmas = read_over_write_.instantiate();
    return extensionality_.witness_urgent() || has_lemmas;
  }

  TheoryHost& host_;
  TermStore& terms_;
  const EGraph& egraph_;
  Cardinalities cardinalities_;
  Inferences inferences_;
  ReadOverWrite read_over_write_;
  Extensionality extensionality_;
  StoreGraph graph_;
  ConstantArrays constant_arrays_;
  std::vector<Node> arrays_;  // all active nodes of array sorts
  size_t next_matchable_ = 0;
};

}  // namespace

std::unique_ptr<Theory> make_array_theory(TheoryHost& host) { return std::make_unique<Arrays>(host); }

}  // namespace herbrand
