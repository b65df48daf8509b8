// Clausification: gives each formula a literal and each other term a node, once and for the whole search.
//
// Connectives become gates with Tseitin's clauses in both directions; And is a negated Or. A term `ite(c, a, b)` is a
// node with the clauses `c -> it = a` and `not c -> it = b`. A formula used as an argument has a node too.
//
//   literal(or(p, f(a) = b))  makes nodes a, f(a), b and the equality, and a gate over two atoms
#pragma once

#include <vector>

#include "sat/solver.hpp"
#include "term/linear_sum.hpp"
#include "theory/theory.hpp"

namespace herbrand::ground {

enum class Role : uint8_t {
  Plain,       // a Boolean constant
  Node,        // a predicate, tester or equality: it has a node
  Proxy,       // stands for its one input, so that a formula with no node of its own can be an argument
  Circuit,     // a bit or a gate, which only its theory knows
  Comparison,  // Le
  Quantifier,
  Distinct,
  Or,
  Iff,
  Ite,
};

struct Variable {
  Role role;
  Term term;
  Node node;
  uint32_t generation;
  Lits inputs;  // of a gate or proxy; for Ite the condition and the two branches
};

class Encoding {
 public:
  Encoding(Environment& environment, const Options& options, sat::Solver& sat, EGraph& egraph);

  // What is made anew gets at least this generation.
  Lit literal(Term formula, uint32_t generation = 0);
  Node node(Term term, uint32_t generation = 0);
  Lit fresh_literal() { return add_variable(Role::Plain, Term()); }
  Lit circuit_literal() {
    const Lit lit = add_variable(Role::Circuit, Term());
    sat_.want(lit.var());
    return lit;
  }

  // The literal of a formula that has one already, else none.
  [[nodiscard]] Lit known_literal(Term formula) const {
    const bool negated = terms_.kind(formula) == Kind::Not;
    const Term atom = negated ? terms_.arg(formula, 0) : formula;
    return atom.id < literals_.size() && literals_[atom.id] ? literals_[atom.id] ^ negated : Lit();
  }
  [[nodiscard]] const Variable& variable(BoolVar var) const { return variables_[var]; }
  [[nodiscard]] size_t variable_count() const { return variables_.size(); }
  // The literal that a Boolean node follows; none for other nodes.
  [[nodiscard]] Lit literal_of(Node node) const { return node_links_[node.id].literal; }
  // For an Ite node: the condition, and its equalities with the two branches. Empty for other nodes.
  [[nodiscard]] Lits branches_of(Node node) const {
    const Lit* branches = node_links_[node.id].branches;
    return branches != nullptr ? Lits(branches, 3) : Lits();
  }
  // Calls `visit` on the node of each factor of a comparison's sum.
  template <class Visit>
  void for_each_factor(Term comparison, Visit&& visit) const {
    for (const Term monomial : monomials_of(terms_, terms_.args(comparison)[0])) {
      visit(egraph_.node(factor_of(terms_, monomial)));
    }
  }

 private:
  struct NodeLinks {
    Lit literal;
    const Lit* branches = nullptr;
  };

  [[nodiscard]] bool is_encoded(Term term) const;
  void encode(Term root);
  void encode_formula(Term formula);
  void encode_branches(Term ite, Node node);
  Lit encode_gate(Role role, Term formula, bool negate_inputs);
  Lit encode_atom(Term atom);
  Node argument_node(Term term);
  Node add_node(Term term, Terms args, Term closure = Term());
  Lit add_variable(Role role, Term term, Node node = Node(), Lits inputs = {});
  void set_literal(Term formula, Lit lit);

  TermStore& terms_;
  Rewriter& rewriter_;
  Budget& budget_;
  sat::Solver& sat_;
  EGraph& egraph_;
  std::vector<Lit> literals_;
  std::vector<Variable> variables_;
  std::vector<NodeLinks> node_links_;
  Arena<Lit> inputs_;
  bool newest_first_;
  uint64_t seed_;
  uint32_t generation_ = 0;
  std::vector<std::pair<Term, bool>> stack_;
  std::vector<Lit> literal_scratch_;
  std::vector<Node> node_scratch_;
};

}  // namespace herbrand::ground
