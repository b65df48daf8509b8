// A goal of the induction prover, facts to be refuted, and the steps on it that need no induction.
//
// Each step replaces a goal by cases such that any values that satisfy its facts give values that satisfy those of a
// case, with `values` meaning the same.
//
//   not p(ite(c, a, b))   has the cases   c, not p(a)   and   not c, not p(b)
#pragma once

#include <vector>

#include "engine/recfun/probe.hpp"
#include "engine/recfun/simplifier.hpp"

namespace herbrand::recfun {

class GoalSteps {
 public:
  GoalSteps(Vocabulary& vocabulary, Simplifier& simplifier, const Options& options);

  // Simplifies each fact by the others, and removes variables that equal a term. Returns false if it has refuted the
  // goal, and otherwise leaves the simplifier assuming its facts.
  bool normalize(Goal& goal);
  // Appends the normalized cases that remain when every connective has been split. Returns false if they are too many.
  bool expand(Goal goal, std::vector<Goal>& cases);
  // By the constructor of the tested term if the condition is a test, else by its truth.
  std::vector<Goal> split(const Goal& goal, Term condition);
  // The conditions that evaluation of a normalized goal waits for: first tests of variables, the most wanted first.
  std::vector<Term> obstacles(const Goal& goal);
  void assume(const Goal& goal);
  // Whether the facts compute with numbers or arrays, and their theories refute them.
  bool is_refuted_by_theories(const Facts& facts);

 private:
  bool simplify_facts(Goal& goal);
  Term simplify(Term fact);
  bool add_conjuncts(Goal& goal, Term fact);
  bool eliminate_variable(Goal& goal);
  void substitute_variable(Goal& goal, Term variable, Term value);
  Term splitting_condition(const Goal& goal);
  Term first_atom(Term formula);

  Vocabulary& vocabulary_;
  TermStore& terms_;
  Journal& journal_;
  Simplifier& simplifier_;
  Probe probe_;
  HashMap<Facts, bool> theory_verdicts_;
};

}  // namespace herbrand::recfun
