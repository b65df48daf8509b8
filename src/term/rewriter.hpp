// Brings terms to a normal form, keeping their meaning in every model. Rewriting a normal form changes nothing.
//
// What the rest of the solver relies on, in a normal form:
//  - True and False occur only alone, as arguments of functions, or as values in arrays and constructors.
//  - Not is never doubled. And and Or have two or more arguments, without repeats or complementary pairs.
//  - Eq has two different arguments, the older first; over Bool, neither is a constant or a Not.
//  - Distinct has more than 32 arguments; a smaller one is a conjunction.
//  - A sum is Add(m1, ..., mn [, nonzero Numeral]), or a lone monomial or Numeral. A monomial is a factor or
//    Scale(Numeral other than 0 and 1, factor), and the factors are ordered by age. A factor is a Mul of two or more
//    other factors, or any term but a Numeral, Add or Scale. ToReal is applied to factors only.
//  - A comparison is Le(sum without constant, Numeral), perhaps under Not. Over Int the coefficients are coprime and
//    the first is positive; over Real the first is 1 or -1.
//  - An arithmetic Eq keeps a side that is a lone factor, so that congruence closure can use it.
//  - A Forall uses each of its variables in its body or its patterns.
#pragma once

#include <initializer_list>
#include <vector>

#include "term/term_store.hpp"
#include "util/budget.hpp"

namespace herbrand {

class Rewriter {
 public:
  Rewriter(TermStore& terms, Budget& budget);

  // The normal form of any term, open or closed. Results are cached.
  Term rewrite(Term term);

  // These take arguments in normal form and return a normal form. They are the inner loop of instantiation.
  Term with_args(Term like, Terms args);
  Term make(Kind kind, Terms args);
  Term make(Kind kind, std::initializer_list<Term> args) { return make(kind, Terms(args)); }
  Term apply(Symbol symbol, Terms args);
  Term test(Symbol constructor, Term arg);
  Term negate(Term formula) { return terms_.negate(formula); }
  Term equal(Term a, Term b) { return make(Kind::Eq, {a, b}); }
  Term at_most(Term a, Term b) { return make(Kind::Le, {a, b}); }
  Term less(Term a, Term b) { return negate(at_most(b, a)); }
  Term add(Term a, Term b) { return make(Kind::Add, {a, b}); }
  Term subtract(Term a, Term b) { return add(a, scale(Rational(-1), b)); }
  Term scale(const Rational& factor, Term term) {
    return make(Kind::Scale, {terms_.numeral(factor, terms_.sort(term)), term});
  }

  TermStore& terms() { return terms_; }

 private:
  TermStore& terms_;
  Budget& budget_;
};

}  // namespace herbrand
