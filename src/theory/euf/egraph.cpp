#include "theory/euf/egraph.hpp"

#include <algorithm>

#include "term/floats/operators.hpp"

namespace herbrand {
namespace {

uint32_t equality_hash(Node a, Node b) { return hash_step(0, pair_key(std::min(a, b).id, std::max(a, b).id)); }

}  // namespace

EGraph::EGraph(const TermStore& terms, Trail& trail, Budget& budget, Listener& listener)
    : terms_(terms), trail_(trail), budget_(budget), listener_(listener), equality_label_(0), by_label_(1) {
  activate(add(kTrue, {}, 0));
  activate(add(kFalse, {}, 0));
}

Label EGraph::label_of(Term term) {
  const Kind kind = terms_.kind(term);
  if (kind == Kind::Eq) return equality_label_;
  Label* label = nullptr;
  if (kind == Kind::Apply || kind == Kind::Construct || kind == Kind::Field) {
    if (terms_.payload(term) >= symbol_labels_.size()) symbol_labels_.resize(terms_.symbol_count());
    label = &symbol_labels_[terms_.payload(term)];
  } else if (kind == Kind::BitOp || kind == Kind::FloatOp) {
    const uint32_t source = terms_.sort(terms_.args(term).back()).id;
    label = &bit_labels_[{static_cast<uint32_t>(kind), terms_.payload(term), terms_.sort(term).id, source}];
  } else {
    uint32_t detail = terms_.sort(term).id;
    if (kind == Kind::Test || kind == Kind::Closure) detail = terms_.payload(term);
    if (kind == Kind::Select || kind == Kind::Call) detail = terms_.sort(terms_.arg(term, 0)).id;
    label = &operator_labels_[pair_key(static_cast<uint32_t>(kind), detail)];
  }
  if (!*label) {
    *label = Label(by_label_.size());
    by_label_.emplace_back();
  }
  return *label;
}

Node EGraph::add(Term term, Nodes args, uint32_t generation, Term closure) {
  const Node node(cells_.size());
  const Label label = label_of(closure ? closure : term);
  Cell cell{arguments_.copy(args).data(), term, label, node, static_cast<uint32_t>(args.size())};
  cell.generation = std::min<uint32_t>(generation, UINT16_MAX);
  for (const Node arg : args) cell.generation = std::max(cell.generation, cells_[arg.id].generation);
  cells_.push_back(cell);
  roots_.push_back(node);
  proof_.emplace_back();
  Class& alone = classes_.emplace_back();
  alone.member_labels = label_bit(cell.label);
  if (terms_.is_atomic_value(term)) alone.value = node;
  if (terms_.kind(term) == Kind::Construct) alone.constructor = node;
  if (term.id >= node_of_.size()) node_of_.resize(terms_.size() + terms_.size() / 4);
  node_of_[term.id] = node;
  return node;
}

uint32_t EGraph::signature_hash(Node node) const {
  const Cell& cell = cells_[node.id];
  if (cell.label == equality_label_) return equality_hash(root(cell.args[0]), root(cell.args[1]));
  uint64_t hash = uint64_t{cell.label.id} << 32;
  for (const Node arg : args(node)) hash = hash_step(hash, root(arg).id);
  return hash;
}

Node EGraph::find_congruent(Node node, uint32_t hash) const {
  const Cell& cell = cells_[node.id];
  return Node(table_.find(hash, [&](uint32_t index) {
    const Cell& other = cells_[index];
    if (other.label != cell.label || other.arity != cell.arity) return false;
    const auto same_class = [&](Node a, Node b) { return are_equal(a, b); };
    if (std::equal(cell.args, cell.args + cell.arity, other.args, same_class)) return true;
    return cell.label == equality_label_ && are_equal(cell.args[0], other.args[1]) &&
           are_equal(cell.args[1], other.args[0]);
  }));
}

Node EGraph::lookup(Label label, Nodes roots) const {
  const bool is_equality = label == equality_label_;
  uint64_t hash = uint64_t{label.id} << 32;
  if (is_equality) {
    hash = equality_hash(roots[0], roots[1]);
  } else {
    for (const Node arg : roots) hash = hash_step(hash, arg.id);
  }
  return Node(table_.find(hash, [&](uint32_t index) {
    const Cell& other = cells_[index];
    if (other.label != label || other.arity != roots.size()) return false;
    if (std::equal(roots.begin(), roots.end(), other.args, [&](Node a, Node b) { return a == root(b); })) return true;
    return is_equality && roots[0] == root(other.args[1]) && roots[1] == root(other.args[0]);
  }));
}

bool EGraph::are_disequal(Node a, Node b) const {
  const Node roots[] = {root(a), root(b)};
  if (roots[0] == roots[1]) return false;
  const Class& first = classes_[roots[0].id];
  const Class& second = classes_[roots[1].id];
  if (first.value && second.value) return true;
  if (first.constructor && second.constructor && label(first.constructor) != label(second.constructor)) return true;
  if ((first.parent_labels & second.parent_labels & label_bit(equality_label_)) == 0) return false;
  const Node equality = lookup(equality_label_, roots);
  return equality && root(equality) == kFalseNode;
}

bool EGraph::is_shared(Node class_root) const {
  return std::ranges::any_of(parents(class_root), [&](Node parent) {
    switch (kind(parent)) {
      case Kind::Eq:
      case Kind::Add:
      case Kind::Scale:
      case Kind::ToReal:
      case Kind::ToInt:
      case Kind::Field:
      case Kind::Test: return false;
      case Kind::BitOp: return is_numeric(sort(class_root));
      case Kind::FloatOp: return is_partial_float_op(terms_, term(parent)) || is_numeric(sort(class_root));
      case Kind::Select:
      case Kind::Store: return root(arg(parent, 0)) != class_root;
      default: return true;
    }
  });
}

// Returns whether the node has become canonical; if not, the merge that it calls for is queued.
bool EGraph::enter_table(Node node) {
  Cell& cell = cells_[node.id];
  if (cell.label == equality_label_ && are_equal(cell.args[0], cell.args[1])) {
    if (root(node) != kTrueNode) merge(node, kTrueNode, {MergeReason::Type::EqualSides});
    return false;
  }
  const uint32_t hash = signature_hash(node);
  if (const Node twin = find_congruent(node, hash)) {
    if (cell.matchable) mark_matchable(twin);
    const bool swapped = !are_equal(cell.args[0], arg(twin, 0));
    if (!are_equal(node, twin)) {
      merge(node, twin, {swapped ? MergeReason::Type::SwappedCongruence : MergeReason::Type::Congruence});
    }
    return false;
  }
  cell.hash = hash;
  cell.canonical = true;
  table_.insert(hash, node.id);
  return true;
}

void EGraph::leave_table(Node node) {
  table_.erase(cells_[node.id].hash, node.id);
  cells_[node.id].canonical = false;
}

void EGraph::activate(Node node) {
  Cell& cell = cells_[node.id];
  budget_.charge(6 + cell.arity);
  cell.active = true;
  active_.push_back(node);
  by_label_[cell.label.id].push_back(node);
  if (cell.arity == 0) {
    cell.canonical = true;
  } else if (enter_table(node)) {
    for (const Node arg : args(node)) {
      Class& below = classes_[root(arg).id];
      below.parents.push_back(node);
      below.parent_labels |= label_bit(cell.label);
    }
  }
  trail_.record<&EGraph::undo_activation>(this);
}

void EGraph::undo_activation(uint64_t) {
  const Node node = active_.back();
  Cell& cell = cells_[node.id];
  active_.pop_back();
  by_label_[cell.label.id].pop_back();
  cell.active = false;
  if (cell.arity == 0 || !cell.canonical) return;
  leave_table(node);
  for (const Node arg : args(node)) {
    Class& below = classes_[root(arg).id];
    below.parents.pop_back();
    if (below.parents.empty()) below.parent_labels = 0;
  }
}

void EGraph::mark_matchable(Node node) {
  while (node && !is_matchable(node)) {
    cells_[node.id].matchable = true;
    matchable_.push_back(node);
    trail_.record<&EGraph::undo_matchable>(this);
    if (is_canonical(node)) return;
    node = find_congruent(node, signature_hash(node));
  }
}

void EGraph::undo_matchable(uint64_t) {
  cells_[matchable_.back().id].matchable = false;
  matchable_.pop_back();
}

void EGraph::merge_next() {
  auto [a, b, reason] = pending_[next_pending_++];
  if (!has_pending()) drop_pending();
  if (are_equal(a, b)) return;
  // True and False stay roots, so that a truth value is one comparison away.
  const bool a_stays = root(a) <= kFalseNode || (root(b) > kFalseNode && class_size(root(a)) > class_size(root(b)));
  if (a_stays) std::swap(a, b);
  reroot_proof(a);
  proof_[a.id].target = b;
  proof_[a.id].reason = reason;
  if (value(root(a)) && value(root(b))) {
    trail_.record<&EGraph::undo_edge>(this, pair_key(a.id, b.id));
    listener_.on_clash(value(root(a)), value(root(b)));
  } else {
    join(root(b), root(a), {a, b});
  }
}

void EGraph::relabel(Node member, Node root) {
  Node at = member;
  do {
    roots_[at.id] = root;
    at = next_in_class(at);
  } while (at != member);
}

void EGraph::join(Node root, Node absorbed, NodePair edge) {
  ++merge_count_;
  listener_.before_merge(root, absorbed);
  Class& kept = classes_[root.id];
  const Class& lost = classes_[absorbed.id];
  budget_.charge(8 + lost.size + 6 * lost.parents.size());
  const auto first_detached = static_cast<uint32_t>(detached_.size());
  merges_.push_back({absorbed, edge, static_cast<uint32_t>(kept.parents.size()), first_detached, kept.member_labels,
                     kept.parent_labels, kept.value, kept.constructor});
  trail_.record<&EGraph::undo_merge>(this);

  for (const Node parent : lost.parents) {
    if (!is_canonical(parent)) continue;
    leave_table(parent);
    detached_.push_back(parent);
  }
  relabel(absorbed, root);
  std::swap(cells_[root.id].next, cells_[absorbed.id].next);
  kept.size += lost.size;
  kept.member_labels |= lost.member_labels;
  kept.parent_labels |= lost.parent_labels;
  if (!kept.value) kept.value = lost.value;
  if (!kept.constructor) kept.constructor = lost.constructor;
  for (size_t i = first_detached; i < detached_.size(); ++i) {
    if (enter_table(detached_[i])) kept.parents.push_back(detached_[i]);
  }
  listener_.after_merge(root, absorbed);
}

void EGraph::undo_merge(uint64_t) {
  const MergeRecord& record = merges_.back();
  const Node absorbed = record.absorbed;
  const Node old_root = root(absorbed);
  Class& kept = classes_[old_root.id];
  for (size_t i = record.parent_count; i < kept.parents.size(); ++i) leave_table(kept.parents[i]);
  kept.parents.resize(record.parent_count);
  kept.size -= class_size(absorbed);
  kept.member_labels = record.member_labels;
  kept.parent_labels = record.parent_labels;
  kept.value = record.value;
  kept.constructor = record.constructor;
  std::swap(cells_[old_root.id].next, cells_[absorbed.id].next);
  relabel(absorbed, absorbed);
  for (size_t i = record.first_detached; i < detached_.size(); ++i) {
    Cell& parent = cells_[detached_[i].id];
    parent.hash = signature_hash(detached_[i]);
    parent.canonical = true;
    table_.insert(parent.hash, detached_[i].id);
  }
  detached_.resize(record.first_detached);
  undo_edge(pair_key(record.edge.a.id, record.edge.b.id));
  merges_.pop_back();
}

// Later merges may have turned the edge around.
void EGraph::undo_edge(uint64_t ends) {
  const Node a(ends >> 32);
  const Node b(ends & UINT32_MAX);
  proof_[(proof_[a.id].target == b ? a : b).id].target = Node();
}

void EGraph::drop_pending() {
  pending_.clear();
  next_pending_ = 0;
}

void EGraph::reroot_proof(Node node) {
  Node previous;
  MergeReason reason;
  while (node) {
    ProofEdge& edge = proof_[node.id];
    std::swap(edge.reason, reason);
    const Node next = edge.target;
    edge.target = previous;
    previous = node;
    node = next;
  }
}

// Climbs from both ends in turn, so the cost follows the path and not the depth of the tree.
Node EGraph::common_ancestor(Node a, Node b) {
  ++visit_stamp_;
  for (;; std::swap(a, b)) {
    if (!a) continue;
    if (proof_[a.id].visited == visit_stamp_) return a;
    proof_[a.id].visited = visit_stamp_;
    a = proof_[a.id].target;
  }
}

void EGraph::explain(Node a, Node b, std::vector<MergeReason>& out) {
  to_explain_.assign(1, {a, b});
  while (!to_explain_.empty()) {
    const NodePair pair = to_explain_.back();
    to_explain_.pop_back();
    if (pair.a == pair.b) continue;
    const Node ancestor = common_ancestor(pair.a, pair.b);
    explain_upwards(pair.a, ancestor, out);
    explain_upwards(pair.b, ancestor, out);
  }
}

void EGraph::explain_upwards(Node from, Node ancestor, std::vector<MergeReason>& out) {
  for (; from != ancestor; from = proof_[from.id].target) {
    budget_.charge(2);
    ProofEdge& edge = proof_[from.id];
    if (edge.explained == explanation_stamp_) continue;
    edge.explained = explanation_stamp_;
    const Nodes own = args(from);
    const Nodes other = args(edge.target);
    switch (edge.reason.type) {
      case MergeReason::Type::Congruence:
        for (size_t i = 0; i < own.size(); ++i) to_explain_.push_back({own[i], other[i]});
        break;
      case MergeReason::Type::SwappedCongruence:
        to_explain_.push_back({own[0], other[1]});
        to_explain_.push_back({own[1], other[0]});
        break;
      case MergeReason::Type::EqualSides: {
        const Nodes sides = from == kTrueNode ? other : own;
        to_explain_.push_back({sides[0], sides[1]});
        break;
      }
      default: out.push_back(edge.reason);
    }
  }
}

}  // namespace herbrand
