// Proves lemmas by induction, from the definitions, the axioms and the lemmas that it has proved.
//
// It supposes a counterexample in which one variable, and then perhaps a second, is as small as can be. So the lemma
// holds for every proper part of that variable that case analysis brings to light, with any values for the others.
// A case that evaluation and these hypotheses leave open is generalised to a new lemma, which gets an induction of its
// own. Nothing here needs the definitions to terminate.
//
//   rev(rev(l)) = l    leaves    rev(append(rev(t), [x])) = cons(x, t),    from    rev(append(m, [x])) = cons(x,
//   rev(m))
#pragma once

#include <vector>

#include "engine/recfun/generalizer.hpp"

namespace herbrand::recfun {

class Prover {
 public:
  Prover(Vocabulary& vocabulary, const Options& options);

  // A closed formula without variables of goals.
  void add_axiom(Term formula);
  // `depth` is how deeply guessed lemmas may nest. What it learns survives running out of work.
  bool prove(Term lemma, uint32_t depth, uint64_t work);
  // The lemma that deserves the most effort.
  void set_goal(Term lemma) { goal_ = lemma; }
  // For one that is worth no effort if it is false or follows by rewriting.
  [[nodiscard]] bool is_interesting(const Facts& facts);
  // Whether instantiation refutes the facts, with the definitions, the axioms and the lemmas.
  bool refutes_by_instantiation(Facts facts, uint64_t work);

  [[nodiscard]] size_t lemma_count() const { return lemmas_.size(); }
  [[nodiscard]] Terms lemmas() const { return lemmas_; }
  [[nodiscard]] Terms axioms() const { return axioms_; }
  [[nodiscard]] bool ran_out_of_work() const { return ran_out_of_work_; }
  // Forgets the failures that new lemmas may turn into proofs.
  void reconsider();

 private:
  struct Induction : Descent {
    Term lemma;
    bool is_false = false;
  };
  struct Effort {
    uint32_t depth;
    uint32_t splits;
  };
  struct Attempt {
    bool is_proved = false;
    uint32_t depths_tried = 0;
    size_t lemmas_known = 0;
  };
  // A true formula, in which Var i may be anything.
  struct Schema {
    Term formula;
    size_t variables;
  };

  bool prove_lemma(Term lemma, uint32_t depth);
  bool try_inductions(Term lemma, Goal& goal, uint32_t depth);
  std::vector<Induction> inductions(Term lemma, const Goal& goal);
  void learn(Term formula);
  bool solve(Induction& induction, Goal goal, Effort effort);
  bool solve_case(Induction& induction, const Goal& goal, Effort effort);
  bool solve_by_cases(Induction& induction, const Goal& goal, Effort effort);
  bool solve_by_lemma(const Goal& goal, uint32_t depth);
  std::vector<Term> hypotheses(const Induction& induction, const Goal& goal);
  bool add_instances(const Induction& induction, Goal& goal);
  bool needs_instantiation(const Goal& goal) const;

  Vocabulary& vocabulary_;
  TermStore& terms_;
  Journal& journal_;
  Simplifier simplifier_;
  GoalSteps steps_;
  Generalizer generalizer_;
  Probe instantiation_;
  Term goal_;
  std::vector<Term> axioms_;
  std::vector<Term> lemmas_;
  std::vector<Schema> schemas_;  // what rewriting cannot use in full
  bool has_hard_axioms_ = false;
  HashMap<Term, Attempt> attempts_;
  std::vector<Term> open_lemmas_;
  size_t lemmas_considered_ = 0;
  bool ran_out_of_work_ = false;
};

}  // namespace herbrand::recfun
