// Congruence closure over the literals that the search has made true, with proofs.
//
// Nodes last for one call of the prover, and classes for one `close`. A node is a leaf until it is opened, which
// happens breadth first, so that huge terms are not walked. Formulas that are arguments are equal if their values are.
//
//   a = b,  f(a) != f(b)    gives the line    (cl (not (= a b)) (= (f a) (f b))) by eq_congruent
#pragma once

#include "proof/lemma/search.hpp"

namespace herbrand::proof::lemma {

class Closure {
 public:
  using Node = uint32_t;

  Closure(Context& context, Search& search)
      : context_(context), terms_(context.terms), search_(search), chain_(context.proof) {}

  // Up to `allowance` nodes are opened even beyond the horizon.
  void clear(uint32_t allowance);
  void widen() { allowance_ = std::min(2 * allowance_, kLargestAllowance); }
  // Returns a clause that the assignment falsifies, if it finds one.
  Line close();
  // Adds to the chain what derives an equality of two nodes of one class from the assignment.
  void derive(Term equality, Chain& chain);

  // The equalities of numbers that congruence has added.
  void append_numeric_equalities(std::vector<Term>& out);
  [[nodiscard]] bool is_cut_short() const { return is_cut_short_; }

  [[nodiscard]] uint32_t size() const { return nodes_.size(); }
  // Or kAbsent.
  [[nodiscard]] Node node(Term term) const { return numbers_.find(term); }
  [[nodiscard]] Term term(Node node) const { return numbers_[node]; }
  [[nodiscard]] Node root(Node node) const { return nodes_[node].root; }
  // The members of a class form a ring.
  [[nodiscard]] Node next(Node node) const { return nodes_[node].next; }
  [[nodiscard]] uint32_t distance(Node node) const { return nodes_[node].distance; }
  // None, unless it is open.
  [[nodiscard]] std::span<const Node> args(Node node) const {
    return std::span(arguments_).subspan(nodes_[node].first_arg, nodes_[node].arity);
  }
  [[nodiscard]] bool have_same_operator(Node a, Node b) const;

 private:
  static constexpr uint32_t kLargestAllowance = 1 << 20;

  enum class Cause : uint8_t { Equality, Congruence, SameValue };
  struct Edge {
    Node target = kAbsent;
    Cause cause = Cause::Congruence;
    Term equality{};
  };
  struct Entry {
    uint32_t distance;
    bool is_openable;
    bool is_argument = false;
    uint32_t first_arg = 0;
    uint32_t arity = 0;
    Node root = 0;
    Node next = 0;
    uint32_t class_size = 1;
    Edge edge{};  // toward the root of its tree of proofs
    uint32_t stamp = 0;
  };

  Node add(Term term, uint32_t distance);
  void add_nodes();
  void merge(Node a, Node b, Cause cause, Term equality = Term());
  void merge_formulas();
  bool merge_congruent();
  Line find_conflict();
  Line check_distinct(Term distinct);
  Line refute(Line line, Term equality);

  void find_path(Node from, Node to);
  Term link(Node a, Node b, Chain& chain);
  void derive_edge(Term equality, Cause cause, Chain& chain);

  Context& context_;
  TermStore& terms_;
  Search& search_;
  Numbering numbers_;
  std::vector<Entry> nodes_;
  std::vector<Node> arguments_;
  uint32_t allowance_ = 0;
  bool is_cut_short_ = false;

  Chain chain_;
  std::vector<Node> table_;
  uint32_t stamp_ = 0;
  std::vector<Node> path_;
  std::vector<Term> goals_;
  std::vector<Term> literals_;
};

}  // namespace herbrand::proof::lemma
