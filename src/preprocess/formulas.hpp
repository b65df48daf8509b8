// Ways to take a formula in normal form apart.
#pragma once

#include <vector>

#include "term/literal.hpp"
#include "term/rewriter.hpp"
#include "term/term_store.hpp"

namespace herbrand {

inline bool is_constant(const TermStore& terms, Term term) {
  return terms.kind(term) == Kind::Apply && terms.arity(term) == 0;
}

inline bool has_patterns(const TermStore& terms, Term quantifier) { return terms.arity(quantifier) > 1; }

// An And or a negated Or.
inline bool is_conjunction(const TermStore& terms, Term formula) {
  const Term atom = atom_of(terms, formula);
  return terms.kind(atom) == (atom == formula ? Kind::And : Kind::Or);
}

// Any formula that is no conjunction is its own single conjunct; so too for disjuncts.
std::vector<Term> conjuncts(TermStore& terms, Term formula);
std::vector<Term> disjuncts(TermStore& terms, Term formula);

// The terms that an Eq can be solved for: its sides, the younger first, and in a sum the factors with an invertible
// coefficient. Such a term may still occur inside another.
std::vector<Term> unknowns_of(const TermStore& terms, Term equality);
// What the equality says that one of its unknowns is.
Term solve_for(Rewriter& rewriter, Term equality, Term unknown);

// Whether the term has at most `limit` different subterms.
bool is_small(const TermStore& terms, Term term, size_t limit);

}  // namespace herbrand
