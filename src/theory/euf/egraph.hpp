// Backtrackable congruence closure with explanations, and the term index that instantiation reads.
//
// A node is made once per term and lasts; it is in the congruence table, the parent lists and the index only while it
// is active. Of congruent nodes one, the *canonical* one, is in the table. Equality atoms are nodes too, with
// unordered arguments, so a disequality is an Eq node in the class of False and can be looked up like any term.
// Explanations come from a proof forest (Nieuwenhuis and Oliveras).
//
//   activate f(a), f(b);  merge(a, b, r);  propagate();  // now root(f(a)) == root(f(b)), explained by r
#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "sat/literal.hpp"
#include "term/term_store.hpp"
#include "util/arena.hpp"
#include "util/budget.hpp"
#include "util/index_table.hpp"
#include "util/trail.hpp"

namespace herbrand {

using Node = Handle<struct NodeTag>;
using Nodes = std::span<const Node>;
// An operator at one sort, densely numbered. Two nodes can be congruent only if they have one label.
using Label = Handle<struct LabelTag>;

inline constexpr Node kTrueNode{0};
inline constexpr Node kFalseNode{1};

struct NodePair {
  Node a;
  Node b;
};

// A 64-bit over-approximation of a set of labels.
using LabelSet = uint64_t;
constexpr LabelSet label_bit(Label label) { return LabelSet{1} << (label.id & 63); }

// Why two nodes were merged.
struct MergeReason {
  enum class Type : uint8_t { Literal, Congruence, SwappedCongruence, EqualSides, Theory };
  Type type = Type::Literal;
  uint8_t theory = 0;
  uint32_t data = 0;  // a literal's code, or a theory's cookie

  static MergeReason literal(Lit lit) { return {Type::Literal, 0, lit.code}; }
};

class EGraph {
 public:
  class Listener {
   public:
    virtual ~Listener() = default;
    // Both are still roots of their own classes.
    virtual void before_merge(Node root, Node absorbed) = 0;
    virtual void after_merge(Node root, Node absorbed) = 0;
    // `a` and `b` are different values and have been found equal; `explain` tells why.
    virtual void on_clash(Node a, Node b) = 0;
  };

  EGraph(const TermStore& terms, Trail& trail, Budget& budget, Listener& listener);

  // Makes an inactive node. With no `args` it is opaque, whatever its term looks like.
  // A Lambda has the label and the arguments of its `closure`.
  Node add(Term term, Nodes args, uint32_t generation, Term closure = Term());
  // The arguments must be active. A congruence that this finds is queued.
  void activate(Node node);
  // Queues a merge of two active nodes.
  void merge(Node a, Node b, MergeReason reason) { pending_.push_back({a, b, reason}); }
  [[nodiscard]] bool has_pending() const { return next_pending_ < pending_.size(); }
  // Carries out one queued merge.
  void merge_next();
  // To be called after the trail has been undone.
  void drop_pending();

  // Appends the Literal and Theory reasons of an equality that holds. Reasons given since `begin_explanation` are not
  // given again.
  void explain(Node a, Node b, std::vector<MergeReason>& out);
  void begin_explanation() { ++explanation_stamp_; }

  [[nodiscard]] size_t size() const { return cells_.size(); }
  // The node of a term, or none.
  [[nodiscard]] Node node(Term term) const { return term.id < node_of_.size() ? node_of_[term.id] : Node(); }
  [[nodiscard]] Term term(Node node) const { return cells_[node.id].term; }
  [[nodiscard]] Sort sort(Node node) const { return terms_.sort(term(node)); }
  [[nodiscard]] Kind kind(Node node) const { return terms_.kind(term(node)); }
  [[nodiscard]] Label label(Node node) const { return cells_[node.id].label; }
  [[nodiscard]] Nodes args(Node node) const { return {cells_[node.id].args, cells_[node.id].arity}; }
  [[nodiscard]] Node arg(Node node, size_t index) const { return cells_[node.id].args[index]; }
  [[nodiscard]] bool is_active(Node node) const { return cells_[node.id].active; }
  // Whether it stands for all nodes congruent to it.
  [[nodiscard]] bool is_canonical(Node node) const { return cells_[node.id].canonical; }
  // How many instantiations lie between the input and the term.
  [[nodiscard]] uint32_t generation(Node node) const { return cells_[node.id].generation; }

  [[nodiscard]] Node root(Node node) const { return roots_[node.id]; }
  [[nodiscard]] bool are_equal(Node a, Node b) const { return root(a) == root(b); }
  // By different values or constructors, or by a false equality.
  [[nodiscard]] bool are_disequal(Node a, Node b) const;
  // The members of a class form a ring.
  [[nodiscard]] Node next_in_class(Node node) const { return cells_[node.id].next; }
  [[nodiscard]] uint32_t class_size(Node root) const { return classes_[root.id].size; }
  // The member that is True, False, a Numeral or an Element, or none.
  [[nodiscard]] Node value(Node root) const { return classes_[root.id].value; }
  // Some member that is a Construct, or none.
  [[nodiscard]] Node constructor(Node root) const { return classes_[root.id].constructor; }
  // Active nodes with an argument in the class: every canonical one, and perhaps others and repeats.
  // The span lasts until the next merge or activation.
  [[nodiscard]] Nodes parents(Node root) const { return classes_[root.id].parents; }
  [[nodiscard]] LabelSet member_labels(Node root) const { return classes_[root.id].member_labels; }
  [[nodiscard]] LabelSet parent_labels(Node root) const { return classes_[root.id].parent_labels; }
  // Whether a function can tell this class from another of the same value: it is an argument of anything but an
  // equality, a linear operator, a selector or tester, or the array of a Select or Store.
  [[nodiscard]] bool is_shared(Node root) const;

  // All active nodes, oldest activation first, so arguments before their parents.
  [[nodiscard]] Nodes active_nodes() const { return active_; }
  [[nodiscard]] Nodes active_with(Label label) const { return by_label_[label.id]; }
  // Instantiation starts only from matchable nodes. The mark passes on to the canonical node of a congruence.
  void mark_matchable(Node node);
  [[nodiscard]] bool is_matchable(Node node) const { return cells_[node.id].matchable; }
  [[nodiscard]] Nodes matchable_nodes() const { return matchable_; }
  // The label that a node of this term, open or closed, has or would have.
  Label label_of(Term term);
  [[nodiscard]] size_t label_count() const { return by_label_.size(); }
  [[nodiscard]] Label equality_label() const { return equality_label_; }
  // The canonical active node with this label whose arguments are in the classes of these roots, or none.
  [[nodiscard]] Node lookup(Label label, Nodes roots) const;

  // The two nodes whose equality caused the latest merge.
  [[nodiscard]] NodePair last_edge() const { return merges_.back().edge; }
  [[nodiscard]] uint64_t merge_count() const { return merge_count_; }

 private:
  struct Cell {
    const Node* args;
    Term term;
    Label label;
    Node next;
    uint32_t arity;
    uint32_t hash = 0;  // under which a canonical node is in the table
    uint16_t generation = 0;
    bool active : 1 = false;
    bool canonical : 1 = false;
    bool matchable : 1 = false;
  };
  struct Class {
    std::vector<Node> parents;
    LabelSet member_labels = 0;
    LabelSet parent_labels = 0;
    uint32_t size = 1;
    Node value;
    Node constructor;
  };
  struct ProofEdge {
    Node target;
    MergeReason reason;
    uint32_t explained = 0;
    uint32_t visited = 0;
  };
  struct Pending {
    Node a;
    Node b;
    MergeReason reason;
  };
  struct MergeRecord {
    Node absorbed;
    NodePair edge;
    uint32_t parent_count;
    uint32_t first_detached;
    LabelSet member_labels;
    LabelSet parent_labels;
    Node value;
    Node constructor;
  };

  [[nodiscard]] uint32_t signature_hash(Node node) const;
  [[nodiscard]] Node find_congruent(Node node, uint32_t hash) const;
  bool enter_table(Node node);
  void leave_table(Node node);
  void join(Node root, Node absorbed, NodePair edge);
  void relabel(Node member, Node root);
  void reroot_proof(Node node);
  Node common_ancestor(Node a, Node b);
  void explain_upwards(Node from, Node ancestor, std::vector<MergeReason>& out);
  void undo_activation(uint64_t);
  void undo_matchable(uint64_t);
  void undo_merge(uint64_t);
  void undo_edge(uint64_t ends);

  const TermStore& terms_;
  Trail& trail_;
  Budget& budget_;
  Listener& listener_;

  std::vector<Node> roots_;
  std::vector<Cell> cells_;
  std::vector<Class> classes_;
  std::vector<ProofEdge> proof_;
  std::vector<Node> node_of_;
  Arena<Node> arguments_;
  IndexTable table_;

  std::vector<Label> symbol_labels_;
  HashMap<uint64_t, Label> operator_labels_;
  std::map<std::array<uint32_t, 4>, Label> bit_labels_;
  Label equality_label_;
  std::vector<Node> active_;
  std::vector<Node> matchable_;
  std::vector<std::vector<Node>> by_label_;

  std::vector<Pending> pending_;
  size_t next_pending_ = 0;
  std::vector<MergeRecord> merges_;
  std::vector<Node> detached_;  // the parents that each merge took out of the table
  std::vector<NodePair> to_explain_;
  uint32_t explanation_stamp_ = 1;
  uint32_t visit_stamp_ = 0;
  uint64_t merge_count_ = 0;
};

}  // namespace herbrand
