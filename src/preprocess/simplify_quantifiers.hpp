// Brings each quantifier near to a clause over few variables, from the inside out and keeping its meaning: it splits
// conjunctions and independent disjuncts, pulls nested universals in, and eliminates variables. The scope of a
// quantifier with patterns is the user's choice, and stays.
//
//   forall x. q or not p(x) or forall y. r(x, y)    is    q or forall x, y. not p(x) or r(x, y)
#pragma once

#include <vector>

#include "preprocess/eliminate_variables.hpp"
#include "preprocess/workspace.hpp"

namespace herbrand {

class QuantifierSimplifier {
 public:
  explicit QuantifierSimplifier(Workspace& workspace);

  // With `may_copy`, a or (b and forall..) becomes two clauses. Before Skolemization that would copy existentials.
  // Returns whether a fact changed.
  bool run(bool may_copy);

 private:
  Term simplify(Term formula);
  Term simplify_each(Kind junction, Term quantifier, Terms bodies);
  Term pull_universal(Term quantifier, Terms literals);
  Term distribute(Term quantifier, Terms literals);
  std::vector<Term> cases_of(Term formula);
  uint64_t count_clauses(Terms literals, uint64_t limit);
  Term clausify(Term quantifier, Terms literals);
  Term separate(Term quantifier, Terms literals);

  Workspace& workspace_;
  Rewriter& rewriter_;
  TermStore& terms_;
  Equations equations_;
  VariableEliminator eliminator_;
  VariableScan scan_;
  TermSet finished_;  // quantifiers that no later run can improve
  bool may_copy_ = false;
  uint32_t steps_left_ = 0;
};

}  // namespace herbrand
