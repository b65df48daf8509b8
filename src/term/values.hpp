// The values of each sort in one model: a default, all of a finite sort, ever new ones of an infinite sort, and arrays.
//
// Equal values are one term. For arrays that takes a canonical form: a constant array of the most frequent element (of
// equally frequent ones the oldest term), under stores of other elements, the oldest index innermost.
//
//   over Int:   store(store(const 0, 5, 1), 5, 0)          is   const 0
//   over Bool:  store(store(const 0, true, 1), false, 1)   is   const 1
#pragma once

#include <vector>

#include "term/cardinality.hpp"
#include "term/term_store.hpp"

namespace herbrand {

struct ArrayEntry {
  Term index;
  Term element;
};

class Values {
 public:
  Values(TermStore& terms, Budget& budget) : terms_(terms), budget_(budget), cardinalities_(terms, budget) {}

  // Gives the sort the Elements below `size`, instead of just the first. Canonical forms depend on it, so it must come
  // before any value of a sort that is made of this one.
  void set_universe_size(Sort uninterpreted, uint32_t size) { cardinalities_.set_size(uninterpreted, size); }
  Cardinalities& cardinalities() { return cardinalities_; }

  // A smallest value.
  Term default_value(Sort sort);
  // A value other than the default; the sort must have two.
  Term other_value(Sort sort);
  // Of an infinite sort: a value that no earlier call has returned.
  Term next_value(Sort sort);
  // Of a sort that is small enough to be listed. The span lasts as long as this object.
  Terms all(Sort sort);

  // The array `base`, a canonical one, with these entries written; of two at one index the earlier in the list counts.
  Term store(Term base, std::vector<ArrayEntry> entries);
  Term select(Term array, Term index);

 private:
  // A sort, and the one part of it in which a value is to differ from the default.
  struct Hole {
    Sort sort;
    Sort part;
    Symbol constructor{};
    uint32_t position = 0;  // of the field, or 0 for an array's index and 1 for its element
  };
  struct SortValues {
    Term default_value;
    Term deepest;  // the last value that `next_value` made by recursion
    int64_t numbers_used = 0;
    std::vector<Term> all;
  };

  SortValues& of(Sort sort);
  Term default_from_parts(Sort sort);
  Term construct_from_defaults(Symbol constructor, uint32_t position = 0, Term field = Term());
  Hole growing_hole(Sort sort);
  Term fill(const Hole& hole, Term part);
  std::vector<Term> list_from_parts(Sort sort);
  std::vector<Term> list_functions(Sort sort);
  Term most_frequent(Sort index_sort, Term fallback, std::vector<ArrayEntry>& entries);

  TermStore& terms_;
  Budget& budget_;
  Cardinalities cardinalities_;
  std::vector<SortValues> sorts_;
};

}  // namespace herbrand
