// Proves the steps of preprocessing that move quantifiers, remove their variables or draw on their instances.
//
// Where Alethe has a rule for the move, that is used. Otherwise each direction takes witnesses for one side,
// instantiates the other with them, and leaves a ground lemma.
//
//   forall x. x != t or p(x)    gives p(t) as an instance, and follows from it at its witness, which equals t
#pragma once

#include "proof/derivation.hpp"
#include "proof/rewriting.hpp"

namespace herbrand::proof {

class QuantifierMoves {
 public:
  using Entry = Derivation::Entry;

  QuantifierMoves(Calculus& calculus, Rewriting& rewriting)
      : calculus_(calculus), rewriting_(rewriting), proof_(calculus.proof), terms_(calculus.terms) {}

  // These give the equality that the step of this name records.
  Line reshape(const Entry& entry, Scope& scope);
  Line split(Term quantifier, Term halves, Scope& scope);
  Line pull(const Entry& entry, Scope& scope);
  Line assign(const Entry& entry, Scope& scope);
  Line project(const Entry& entry, Scope& scope);

  // These give the conclusion, from the lines of the premises.
  Line invert(const Entry& entry, Line injectivity);
  Line unify(const Entry& entry, Line host, Line unit);

 private:
  Term with_body(Term quantifier, Term body) { return terms_.with_args(quantifier, {&body, 1}); }
  Line replace_body(Term quantifier, Term body, Scope& scope);
  Line split_disjunction(Term whole, Terms parts, Scope& scope);

  // elimination.cpp
  Line isolate(Term quantifier, Term variable, Term inner, Scope& scope);
  Line remove_variable(Term quantifier, Term result, Terms candidates, Term decider);
  Rewriting::Image eliminate(Term quantifier, Term variable, Term result, Terms candidates, Term decider, Scope& scope);
  std::vector<Term> test_points(Term variable, Terms literals);

  Calculus& calculus_;
  Rewriting& rewriting_;
  Proof& proof_;
  TermStore& terms_;
};

}  // namespace herbrand::proof
