// The ground solver: CDCL(T) over congruence closure, arithmetic, arrays, datatypes, functions and bits.
//
// It treats a quantified formula as an atom and tells an Extension about it. Formulas come in normal form.
//
//   solver.assert_formula(f(a) != f(b));  solver.assert_formula(a <= b and b <= a);
//   solver.search();  // Unsat
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "ground/encoding.hpp"
#include "ground/relevancy.hpp"
#include "term/model.hpp"
#include "theory/arith/arithmetic.hpp"
#include "theory/bits/bit_theory.hpp"

namespace herbrand::ground {

// A clause that the solver knows. It matters only while it is required.
using ClauseId = Handle<struct ClauseTag>;

enum class Outcome : uint8_t {
  Unsat,
  Consistent,  // the theories have a model of the branch, and the extension has nothing to add
  GaveUp,      // as Consistent, but a theory does not vouch for its model
  Paused,
};

// How far the theories have got on a branch that satisfies the formulas.
enum class Stage : uint8_t {
  Unsettled,  // they have been branching for long, and instances get a turn
  Checked,    // each has a model of its own
  Combined,   // the models agree, and `build_model` may be called
};

class Extension {
 public:
  virtual ~Extension() = default;
  // The quantifier is relevant, and `lit`, its literal or the negation, is true.
  virtual void quantifier_assigned(Term quantifier, Lit lit) = 0;
  // Both are still roots.
  virtual void before_merge(Node root, Node absorbed) = 0;
  // Nothing else is left to propagate.
  virtual void propagate() = 0;
  // Returns whether it has given the search more to do.
  virtual bool check(Stage stage) = 0;
};

class Solver final : public TheoryHost, private sat::Hook, private EGraph::Listener, private Relevancy::Listener {
 public:
  // How a clause of the trace came in, unless it is the meaning of a connective or a plain explanation.
  struct Origin {
    Lit guard{};
    Term formula{};     // none for the clause of a theory
    ClauseId clause{};  // none if that only prunes
    NodePair words{};   // if it explains why these two have equal bits
  };

  // `selective` turns relevancy on.
  Solver(Environment environment, const Options& options, bool selective);
  ~Solver() override;

  // Before any formula.
  void keep_trace() { sat_.keep_trace(); }
  [[nodiscard]] const Origin* origin_of(sat::TraceId clause) const;
  // The Distinct for which the atom has been made, if any.
  [[nodiscard]] Term distinct_behind(Term atom) const;
  // The arguments at which two functions differ if their equality is false; none if it never was.
  [[nodiscard]] Terms difference_of(Term equality) const;

  void set_extension(Extension& extension) { extension_ = &extension; }

  // Holds for good, wherever `guard` is true.
  void assert_formula(Term formula, Lit guard = kTrueLit, uint32_t generation = 0) {
    formulas_.push_back(formula);
    keep(add_clause(guard, formula, generation));
  }
  [[nodiscard]] Terms formulas() const { return formulas_; }
  Lit fresh_literal() { return encoding_.fresh_literal(); }
  void assume(Lits assumptions) { sat_.assume(assumptions); }
  // Groups of assumptions form a stack. A formula that is asserted in the last one matters until that is retracted.
  void assume_further(Lits group) { sat_.assume_further(group); }
  void assert_in_group(Term formula, Lit guard);
  // Keeps so many groups. No clause is kept any longer.
  void retract_to(uint32_t groups);
  Outcome search();
  [[nodiscard]] Lits failed_assumptions() const { return sat_.failed_assumptions(); }
  // `values` gets the value of each active root, by node.
  // With `only_relevant`, a Boolean constant that does not matter on this branch gets no point.
  void build_model(Model& model, std::vector<Term>& values, bool only_relevant = false);

  // `guard` implies `formula`. New terms get the generation.
  // With `keep_if_useful`, it is kept once it takes part in a conflict.
  ClauseId add_clause(Lit guard, Term formula, uint32_t generation, bool keep_if_useful = false);
  // Until the search backtracks from here.
  void require(ClauseId clause);
  // On every branch from now on.
  void keep(ClauseId clause);
  [[nodiscard]] bool is_required(ClauseId clause) const { return is_required_[clause.id] != 0; }
  [[nodiscard]] bool is_kept(ClauseId clause) const { return clauses_[clause.id].kept; }
  // Makes the term active, and perhaps matchable, until the search backtracks from here.
  Node introduce(Term term, uint32_t generation, bool matchable);

  [[nodiscard]] const Encoding& encoding() const { return encoding_; }
  Encoding& encoding() { return encoding_; }
  sat::Solver& sat() { return sat_; }
  Arithmetic& arithmetic() { return *arithmetic_; }
  [[nodiscard]] bool is_relevant(Lit lit) const { return relevancy_.is_relevant(lit.var()); }
  void report(Statistics& statistics) const;

  Environment& environment() override { return environment_; }
  [[nodiscard]] const Options& options() const override { return options_; }
  Trail& trail() override { return trail_; }
  EGraph& egraph() override { return egraph_; }
  [[nodiscard]] uint32_t decision_level() const override { return sat_.level(); }
  Lit literal(Term formula) override { return encoding_.literal(formula); }
  [[nodiscard]] Truth value(Lit lit) const override { return sat_.value(lit); }
  Lit circuit_literal() override { return encoding_.circuit_literal(); }
  void restart() override { sat_.request_restart(); }
  using TheoryHost::require;
  void require(Terms disjuncts) override;
  void learn(Lits clause) override { add_to_search(clause, 0, {}); }
  void split(Term formula) override;
  void activate(Term term) override { introduce(term, 0, true); }
  void propagate(Lit lit, Theory& theory, uint32_t cookie) override;
  void merge(Node a, Node b, Theory& theory, uint32_t cookie) override;
  void conflict(const Explanation& reasons) override;
  [[nodiscard]] bool in_conflict() const override { return sat_.in_conflict(); }

 private:
  struct Clause {
    Lits literals;
    bool kept = false;
  };
  // Who implied a literal: a theory, or else the E-graph.
  struct Implication {
    Theory* theory = nullptr;
    uint32_t cookie = 0;
  };

  void propagate() override;
  void explain(Lit lit, std::vector<Lit>& out) override;
  Lit choose(BoolVar var) override;
  bool accept() override;
  void clause_used(uint32_t tag) override { keep(ClauseId(tag - 1)); }
  void level_opened() override { trail_marks_.push_back(trail_.size()); }
  void backtracked(uint32_t level) override;

  void before_merge(Node root, Node absorbed) override;
  void after_merge(Node root, Node absorbed) override;
  void on_clash(Node a, Node b) override;

  void node_activated(Node node) override;
  void comparison_activated(BoolVar var) override;
  void atom_assigned(Lit lit) override;

  void add_to_search(Lits clause, uint32_t tag, const Origin& origin);
  ClauseId intern_clause(bool keep_if_useful, Lit guard = {}, Term formula = {});
  void add_disjuncts(Term formula, uint32_t generation);
  void expand_distinct(Term distinct, bool holds);
  void imply(Lit lit, Implication implication);
  void note_equal_words(const Theory& theory, const Explanation& reasons);
  void expand(std::vector<Lit>& out);
  [[nodiscard]] bool has_work() const;
  [[nodiscard]] bool has_grouped_due() const {
    return grouped_required_ < grouped_.size() && grouped_[grouped_required_].second <= sat_.level();
  }
  [[nodiscard]] Theory* theory_of(Sort sort);
  Theory* bit_theory();
  [[nodiscard]] Theory* theory_of_operator(Term term);
  [[nodiscard]] Truth preference(Lit lit);
  [[nodiscard]] Lit choose_among(Lits clause, Lit most_active);
  bool ask_theories(Verdict (Theory::*question)());

  Environment environment_;
  TermStore& terms_;
  const Options& options_;
  const bool follows_theory_;
  Trail trail_;
  std::vector<size_t> trail_marks_;
  sat::Solver sat_;
  EGraph egraph_;
  Encoding encoding_;
  Relevancy relevancy_;
  std::unique_ptr<Arithmetic> arithmetic_;
  std::unique_ptr<Theory> datatypes_;
  std::unique_ptr<Theory> arrays_;
  std::unique_ptr<Theory> functions_;
  std::unique_ptr<BitTheory> bits_;  // made on first use
  std::vector<Theory*> theories_;
  Extension* extension_ = nullptr;

  std::vector<Term> formulas_;
  std::vector<Clause> clauses_;
  std::vector<uint8_t> is_required_;
  IndexTable clause_table_;
  Arena<Lit> clause_literals_;
  std::vector<Lit> new_clause_;
  std::vector<ClauseId> kept_;
  uint32_t kept_required_ = 0;
  std::vector<std::pair<ClauseId, uint32_t>> grouped_;  // with the level of the group
  uint32_t grouped_required_ = 0;
  uint32_t assumptions_marked_ = 0;
  HashMap<Term, Symbol> distinct_tags_;
  HashMap<Symbol, Term> tagged_distincts_;
  HashMap<sat::TraceId, Origin> origins_;
  std::vector<Lit> splits_;

  std::vector<Implication> implications_;
  Explanation reasons_;
  std::vector<MergeReason> merge_reasons_;
  std::vector<Lit> conflict_;
  bool gave_up_ = false;
  uint32_t unsettled_checks_ = 0;
  uint64_t final_checks_ = 0;
};

}  // namespace herbrand::ground
