// What a theory is to the ground solver (Theory), and what the ground solver is to a theory (TheoryHost).
//
// Nodes and literals are made once and last for the whole search, but a term takes part only while it is *active*.
// It becomes active when a formula that matters on the current branch mentions it, and stops on backtracking. So a
// theory keeps what it derives from a term's shape for good, and what it derives from activity on the trail.
//
// A theory owns the sorts and operators that it is named for; to it, any other term of its sorts is a variable.
// No callback is re-entered: what a theory asks of the host is queued, and happens after the callback returns.
#pragma once

#include <initializer_list>
#include <vector>

#include "sat/literal.hpp"
#include "term/rewriter.hpp"
#include "theory/euf/egraph.hpp"
#include "util/budget.hpp"
#include "util/statistics.hpp"
#include "util/trail.hpp"
#include "util/truth.hpp"

namespace herbrand {

struct Options;

// What all searches of one solver share.
struct Environment {
  TermStore& terms;
  Rewriter& rewriter;
  Budget& budget;
};

// True literals, and equalities that hold in the E-graph, which together imply something.
struct Explanation {
  std::vector<Lit> literals;
  std::vector<NodePair> equalities;

  void clear() {
    literals.clear();
    equalities.clear();
  }
};

enum class Verdict : uint8_t {
  Consistent,  // the theory has a model of what it was told
  Changed,     // it raised a conflict, a lemma, a split or a propagation: search goes on
  GaveUp,      // it has nothing to add, but cannot vouch for a model
};

class Theory {
 public:
  virtual ~Theory() = default;

  // `node` has one of the theory's sorts or operators, and has become active. Its arguments are active already, except
  // for the branches of an Ite, which is a variable to theories. It is alone in its class.
  // An Eq atom goes to the theory of its arguments' sort. Le atoms have no nodes: see `activate_atom`.
  virtual void activate(Node node) = 0;
  // The Le atom has become active, with nodes for the factors of its sum (which has none). It may have a value already.
  virtual void activate_atom(Term /*atom*/, Lit /*lit*/) {}
  // An active atom of the theory has a value; `lit` is the literal that is true. A true Eq also merges.
  virtual void assign(Term atom, Lit lit) = 0;
  // The class of `absorbed` has just been joined to that of `root`. Both were roots, and are of the theory's sort.
  virtual void merge(Node root, Node absorbed) = 0;
  // Called when clauses and congruence have nothing left to propagate, before each decision.
  virtual void propagate() {}
  // Called when every formula that matters is satisfied.
  virtual Verdict final_check() = 0;
  // Called when every theory has passed `final_check`: asks for splits until the theory's model gives different values
  // to any two classes that another function could tell apart (`EGraph::is_shared`).
  virtual Verdict combine() { return Verdict::Consistent; }
  // Adds the reasons for a propagation or merge made with `cookie`; they must all have held when it was made.
  virtual void explain(uint32_t cookie, Explanation& out) = 0;
  // The value that the theory's model gives an active, unassigned atom of its own, as a hint for a decision.
  virtual Truth suggest(Term /*atom*/, Lit /*lit*/) { return Truth::Unknown; }
  // Called after the trail has been undone.
  virtual void backtracked() {}
  virtual void report(Statistics& statistics) const = 0;
};

class TheoryHost {
 public:
  virtual ~TheoryHost() = default;

  virtual Environment& environment() = 0;
  virtual const Options& options() const = 0;
  virtual Trail& trail() = 0;
  virtual EGraph& egraph() = 0;
  virtual uint32_t decision_level() const = 0;

  // The literal of a closed formula in normal form, made if need be. It does not become active by this.
  virtual Lit literal(Term formula) = 0;
  virtual Truth value(Lit lit) const = 0;
  // A new variable for the theory's own clauses. It has a value at every final check.
  virtual Lit circuit_literal() = 0;
  // Has the search take back its decisions, which it made without many new clauses.
  virtual void restart() = 0;

  // The disjunction of these formulas, in normal form, is valid. It is kept as a clause for good, and it matters until
  // the search backtracks from here: a theory that needs it on another branch requires it again, which is cheap.
  virtual void require(Terms disjuncts) = 0;
  void require(std::initializer_list<Term> disjuncts) { require(Terms(disjuncts)); }
  // A valid clause that only prunes: it activates nothing and need not be satisfied.
  virtual void learn(Lits clause) = 0;
  // Makes the formula active and has the search decide it, trying true first. It lasts until backtracking.
  virtual void split(Term formula) = 0;
  // Makes the term active until backtracking.
  virtual void activate(Term term) = 0;

  // The reasons are asked for later, through `Theory::explain`. A false `lit` is a conflict.
  virtual void propagate(Lit lit, Theory& theory, uint32_t cookie) = 0;
  // Likewise for two active nodes.
  virtual void merge(Node a, Node b, Theory& theory, uint32_t cookie) = 0;
  // The reasons cannot all hold. Of several conflicts before backtracking, the first counts.
  virtual void conflict(const Explanation& reasons) = 0;
  virtual bool in_conflict() const = 0;
};

}  // namespace herbrand
