// Takes the variables of outer binders out of counts, and turns monadic quantifiers into counts.
//
// In a monadic formula each atom under a count speaks of the counted variable alone, or equates it with an outer one,
// or does not mention it. Splitting on the atoms of the last two kinds leaves only closed counts, and no quantifier.
// What cannot be separated stays as it is.
//
//   count(y. p(y) and y != x)    becomes    count(p) - ite(p(x), 1, 0)
//   forall x. p(x)               becomes    count(not p) <= 0
//
// The second rule also serves a sort that nothing counts, and that may be infinite: its counts are then only compared
// with small numbers, so any large number can stand for the size of an infinite region.
#pragma once

#include "preprocess/problem.hpp"
#include "term/cardinality.hpp"
#include "term/traversal.hpp"
#include "theory/theory.hpp"

namespace herbrand::counting {

// Whether the term is a connective, all of whose arguments are formulas.
bool is_connective(const TermStore& terms, Term term);
// The leaves below the connectives, but for True and False, each once.
std::vector<Term> atoms_below(Environment environment, Term formula);

class Separator {
 public:
  Separator(Environment environment, const std::vector<Fact>& facts);

  // From a normal form to an equivalent one.
  Term separate(Term formula);
  // Whether a predicate of this sort has finitely many members in every model in which it is counted.
  bool has_finite_domain(Sort predicate);
  Cardinalities& cardinalities() { return cardinalities_; }

 private:
  Term separate_count(Term predicate);
  Term eliminate(Term quantifier);
  Term closed_counts(Sort sort, Term body, uint32_t depth);
  Term lift_conditions(Term body);
  [[nodiscard]] Term open_condition(Term atom) const;
  Term assume(Term term, Term part, Term value);
  Term at(Term term, Term value) { return rewriter_.substitute(term, {&value, 1}); }
  bool mentions_counted(Term term);
  Term equated(Term atom);
  bool is_monadic(Term body);

  Environment environment_;
  TermStore& terms_;
  Rewriter& rewriter_;
  Cardinalities cardinalities_;  // with two elements in each uninterpreted sort
  HashSet<Sort> counted_;
  TransformCache cache_;
  uint32_t splits_left_ = 0;
};

}  // namespace herbrand::counting
