// The names that a proof gives to bound variables. Within an anchor, or under a printed binder, each is a constant.
//
// A variable has a *rank*, and a term has the highest rank of those that are free in it. The variables of a binder
// rank one above the binder. So nothing is captured, and a term has one text wherever it stands, which can be shared.
//
//   forall x. p(x) or forall y. q(x, y)    has the body    p(v1_0) or forall y. q(v1_0, y),    where y is v2_0
#pragma once

#include <vector>

#include "term/notation.hpp"

namespace herbrand::proof {

class Variables {
 public:
  struct Name {
    uint32_t rank = 0;
    uint32_t index = 0;
  };

  explicit Variables(TermStore& terms) : terms_(terms) {}

  // Binders are closed, and a Forall or a Lambda.
  std::vector<Term> of(Term binder) { return of(terms_.binder(binder).sorts, rank(binder) + 1); }
  std::vector<Term> of(std::span<const Sort> sorts, uint32_t rank);
  // At the binder's own variables.
  Term body(Term binder);
  // The universal over these variables of a closed body. Unlike a Forall, it keeps their names.
  Term named(Terms variables, Term body);
  // Likewise for a binder that has this body at these variables; itself if they are its own, and then the body is kept.
  Term renamed(Term binder, Terms variables, Term body);

  uint32_t rank(Term term);
  // Its rank is 0 unless the term is a variable.
  [[nodiscard]] Name name(Term term) const { return names_.get(term); }

 private:
  TermStore& terms_;
  HashMap<std::vector<uint64_t>, Term> by_name_;
  TermMap<Name> names_;
  TermMap<uint32_t> ranks_;  // one more than the rank, once it is known
  TermMap<Term> bodies_;
};

}  // namespace herbrand::proof
