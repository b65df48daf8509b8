// Frequent or long goals whose proof is known without a search.
#pragma once

#include <functional>

#include "proof/lemma/junctions.hpp"
#include "proof/lemma/polynomial.hpp"

namespace herbrand::proof::lemma {

class Shortcuts {
 public:
  // `prove_literal` is for side conditions, and may return none.
  Shortcuts(Context& context, std::function<Line(Term)> prove_literal);

  // Both return none for any other goal.
  Line prove(Clause clause);
  Line equate(Term a, Term b);

 private:
  std::string_view rule_for(Term a, Term b);
  bool is_same_polynomial(Term a, Term b);
  bool lists_all_pairs(Term distinct, Term conjunction);
  Line read_through_stores(Term read, Term result);
  Line separate_all(Term distinct);

  Context& context_;
  Proof& proof_;
  TermStore& terms_;
  std::function<Line(Term)> prove_literal_;
  Junctions junctions_;
  Polynomials polynomials_;
  LinearSum difference_;
};

}  // namespace herbrand::proof::lemma
