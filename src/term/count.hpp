// The symbol `gq.count`: how many tuples satisfy a predicate.
//
// Each uninterpreted sort that has a part in a counted sort is finite. Of a predicate with infinitely many members the
// count is some natural number, on which no answer may depend; evaluation leaves it undecided.
//
//   over {u, v}:    count(p)    is    ite(p(u), 1, 0) + ite(p(v), 1, 0)
#pragma once

#include "term/rewriter.hpp"
#include "term/values.hpp"

namespace herbrand {

inline bool is_count(const TermStore& terms, Term term) {
  return terms.kind(term) == Kind::Apply && terms.info(terms.symbol(term)).kind == SymbolKind::Count;
}

inline Term make_count(TermStore& terms, Term predicate) {
  return terms.apply(terms.count_symbol(terms.sort(predicate)), {predicate});
}

// All below take normal forms, which may be open, and return normal forms.

// 1 if the formula is true, and else 0.
Term indicator(Rewriter& rewriter, Term formula);

// The count as a sum over all tuples of values, or none if they are too many.
Term expand_count(Rewriter& rewriter, Values& values, Term predicate);

// The ends are included.
struct IntegerRange {
  Term low;
  Term high;
};

// Of a predicate on one integer: the range to which its conjuncts confine the members. Both ends are none otherwise.
IntegerRange range_of_members(Rewriter& rewriter, Budget& budget, Cardinalities& cardinalities, Term predicate);

// How many of `width` integers, from `low` upwards, satisfy the predicate.
Term count_in_window(Rewriter& rewriter, Term predicate, Term low, uint64_t width);

}  // namespace herbrand
