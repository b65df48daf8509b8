// Proves the clauses that the search and the rewriter take as valid, in steps that a checker can follow.
//
// Quantified formulas are atoms here, and Choice terms are constants.
#pragma once

#include <memory>

#include "proof/proof.hpp"
#include "util/budget.hpp"

namespace herbrand::proof {

class LemmaProver {
 public:
  LemmaProver(Proof& proof, Budget& budget);
  ~LemmaProver();

  // Each call spends bounded work, and returns none if that does not suffice.
  // A line whose literals are among those of the clause, modulo double negations. It may cite the premises.
  Line prove(Clause clause, Lines premises = {});
  // A line with just the literal (= a b). The two differ near their roots only, as in one step of the rewriter.
  Line equate(Term a, Term b);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace herbrand::proof
