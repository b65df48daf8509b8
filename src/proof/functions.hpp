// Proves the steps that only higher-order problems have: special cases, eliminations of function variables, the lemmas
// of extensionality and of closures, and the encoding of functions as first-order values.
//
// An encoded formula needs no translation back: its sorts are printed as those of functions, and its symbols are
// defined.
//
//   app(L(b), a)    is printed with    (define-fun app (f x) (@ f x))    and    (define-fun L (y) (lambda (x) (g x y)))
#pragma once

#include <functional>

#include "proof/derivation.hpp"
#include "proof/rewriting.hpp"

namespace herbrand::proof {

class Functions {
 public:
  // Proves a closed formula from others by a search, or leaves a hole.
  using Search = std::function<Line(Lines, Term)>;

  Functions(Calculus& calculus, Rewriting& rewriting, const Derivation& derivation, Search search)
      : calculus_(calculus),
        rewriting_(rewriting),
        proof_(calculus.proof),
        terms_(calculus.terms),
        derivation_(derivation),
        search_(std::move(search)) {}

  // (cl (not quantifier) result), where the result is the body at the values, with their variables quantified anew.
  Line special_case(Term quantifier, Terms values, Term result);
  // The equalities that the steps Specialize and Choose record.
  Line elimination(const Derivation::Entry& entry, Scope& scope);
  Line elimination_by_choice(const Derivation::Entry& entry, Scope& scope);
  // Of the form: forall x, y. p(x, y) -> p(x, h(x)), for a new h.
  Line choice_lemma(Term lemma);
  // Equates a symbol, at the scope's values, with `body`. The line equates the bare symbol with a function.
  Line application(Line equality, Term body, Scope& scope);
  // The line for an encoded formula, from that for the formula itself; or from none, if it is an axiom.
  Line encoded(Term formula, Line original);
  // A clause of the ground search, or none. `witnesses_of` gives those that the search made for an equality.
  Line lemma(Clause clause, const std::function<Terms(Term)>& witnesses_of);

 private:
  Line generalization(Term quantifier, Term special, Terms values);
  Term closure(List<Term> open, Term body);
  Line instance_of_valid(Term formula, Terms values, Line premise);
  Line witness_axiom(Term universal, Term witness);
  Term decode(Term term);
  Sort decode(Sort sort) const;
  Term meaning_of(Symbol symbol);
  Line difference(Term equality, Terms witnesses);
  Line as_application(Term lambda, std::vector<Term>& captured);

  Calculus& calculus_;
  Rewriting& rewriting_;
  Proof& proof_;
  TermStore& terms_;
  const Derivation& derivation_;
  Search search_;
  TransformCache decoded_;
};

}  // namespace herbrand::proof
