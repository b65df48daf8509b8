// Replaces each count by an integer: a constant if it is closed, and else a function of its free variables.
//
// The closed counts over one sort form a family of sets, whose Venn regions the search then studies. A count with free
// variables joins the family at the closed terms of the problem, and is otherwise known by axioms of monotonicity.
// Every model of the facts becomes one of the formulas, lemmas and axioms if each integer is given its count.
//
//   forall q. 2 count(member(q)) > n,  with a term a    gives    forall q. 2 f(q) > n,  f(a) = c,  and the set
//   member(a)
#pragma once

#include <vector>

#include "preprocess/problem.hpp"
#include "theory/theory.hpp"

namespace herbrand::counting {

// It is finite.
struct CountedSet {
  Term count;
  Term body;  // Var i is part i of a member
};

struct Family {
  std::vector<Sort> domain;
  std::vector<CountedSet> sets;
  Term size;                // of the domain, if that is finite; it is then the first set
  std::vector<Term> named;  // closed terms, whose values the regions leave out
};

struct Abstraction {
  std::vector<Term> formulas;  // by fact
  std::vector<Term> lemmas;
  std::vector<Term> axioms;  // these have quantifiers, and a monadic problem needs none of them
  std::vector<Family> families;
};

Abstraction abstract_counts(Environment environment, const std::vector<Fact>& facts);

}  // namespace herbrand::counting
