#include "theory/array/extensionality.hpp"

#include <algorithm>

#include "theory/array/array_terms.hpp"

namespace herbrand {

Extensionality::Extensionality(TheoryHost& host, const ClassLists& reads)
    : host_(host), environment_(host.environment()), egraph_(host.egraph()), trail_(host.trail()), reads_(reads) {}

void Extensionality::add_disequality(Term atom, Lit lit) {
  trail_.push_back(disequalities_, {atom, lit});
  if (host_.decision_level() == 0 || witness_numbers_.contains(atom)) urgent_.push_back({atom, lit});
}

bool Extensionality::witness_urgent() {
  bool progress = false;
  for (const Disequality disequality : urgent_) {
    const bool holds =
        host_.value(disequality.lit) == Truth::True && egraph_.is_matchable(egraph_.node(disequality.atom));
    if (holds) progress |= witness(disequality);
  }
  urgent_.clear();
  return progress;
}

bool Extensionality::witness_all() {
  if (next_disequality_ == disequalities_.size()) return false;
  bool progress = false;
  HashSet<uint64_t> class_pairs;
  for (size_t i = next_disequality_; i < disequalities_.size(); ++i) {
    const Terms sides = environment_.terms.args(disequalities_[i].atom);
    const Node a = egraph_.root(egraph_.node(sides[0]));
    const Node b = egraph_.root(egraph_.node(sides[1]));
    const bool is_new = class_pairs.insert(pair_key(std::min(a, b).id, std::max(a, b).id)).second;
    if (is_new) progress |= witness(disequalities_[i]);
  }
  trail_.set(next_disequality_, disequalities_.size());
  return progress;
}

// A false equality of arrays is taken care of only if it is matchable.
bool Extensionality::are_kept_apart(Node a, Node b) const {
  if (!egraph_.are_disequal(a, b)) return false;
  if (environment_.terms.kind(egraph_.sort(a)) != SortKind::Array) return true;
  return egraph_.is_matchable(egraph_.lookup(egraph_.equality_label(), std::array{egraph_.root(a), egraph_.root(b)}));
}

template <class Differ>
bool Extensionality::have_different_reads(Node a, Node b, Differ&& differ) const {
  if (!reads_.first(egraph_.root(b))) return false;
  for (const Node read : reads_.of(egraph_.root(a))) {
    environment_.budget.charge(4);
    const Node other = same_read_of(egraph_, b, read);
    if (other && !egraph_.are_equal(read, other) && differ(read, other)) return true;
  }
  return false;
}

bool Extensionality::witness(Disequality disequality) {
  TermStore& terms = environment_.terms;
  const Term a = terms.arg(disequality.atom, 0);
  const Term b = terms.arg(disequality.atom, 1);
  environment_.budget.charge(4);
  if (have_different_reads(egraph_.node(a), egraph_.node(b),
                           [&](Node read, Node other) { return are_kept_apart(read, other); })) {
    return false;
  }
  const auto [found, is_new] = witness_numbers_.emplace(disequality.atom, witnesses_.size());
  if (is_new) {
    const Term index = terms.fresh_constant(SymbolKind::Skolem, "diff", terms.index_sort(terms.sort(a)));
    const Term same = equality_term(environment_.rewriter, read_term(terms, a, index), read_term(terms, b, index));
    witnesses_.push_back({disequality, terms.negate(same)});
  }
  Witness& witness = witnesses_[found->second];
  if (witness.is_required) return false;
  witness.is_required = true;
  trail_.record<&Extensionality::undo_requirement>(this, found->second);
  host_.require({disequality.atom, witness.differ});
  return true;
}

void Extensionality::undo_requirement(uint64_t number) {
  witnesses_[number].is_required = false;
  urgent_.push_back(witnesses_[number].disequality);
}

// Of two different classes, in the model that would be built once no theory has more to split on.
bool Extensionality::get_different_values(Node a, Node b) const {
  const Sort sort = egraph_.sort(a);
  const bool is_separated = is_numeric(sort) || environment_.terms.has_bits(sort);
  if (is_separated && egraph_.is_shared(egraph_.root(a)) && egraph_.is_shared(egraph_.root(b))) return true;
  const SortKind kind = environment_.terms.kind(sort);
  return kind == SortKind::Uninterpreted || kind == SortKind::Datatype || are_kept_apart(a, b);
}

bool Extensionality::split_shared(const StoreGraph& graph) {
  struct Shared {
    uint64_t group;  // classes of different groups get different values
    Node root;
    uint64_t places;
  };
  std::vector<Shared> shared;
  for (const StoreGraph::Vertex& vertex : graph.vertices()) {
    const uint64_t places = graph.places(vertex.root);
    if (places == 0) continue;
    const uint32_t mark = graph.can_be_marked(vertex) ? vertex.component + 1 : 0;
    shared.push_back({pair_key(egraph_.sort(vertex.root).id, mark), vertex.root, places});
  }
  std::ranges::stable_sort(shared, {}, &Shared::group);

  const uint64_t splits_before = split_count_;
  const auto differ = [&](Node read, Node other) { return get_different_values(read, other); };
  for (size_t i = 0; i < shared.size(); ++i) {
    for (size_t j = i; j-- > 0 && shared[j].group == shared[i].group;) {
      environment_.budget.charge(2);
      const Node a = shared[i].root;
      const Node b = shared[j].root;
      if ((shared[i].places & shared[j].places) == 0) continue;
      if (are_kept_apart(a, b) || have_different_reads(a, b, differ)) continue;
      ++split_count_;
      host_.split(equality_term(environment_.rewriter, egraph_.term(a), egraph_.term(b)));
      // If this equality is accepted, it settles the other pairs of the class too.
      break;
    }
  }
  return split_count_ != splits_before;
}

}  // namespace herbrand
