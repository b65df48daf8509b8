// Literals that are true in a model and together imply some quantifier-free formulas.
//
// A subformula without variables stays whole, and counts as a literal. In the other literals no Ite, no formula as an
// argument and no read of a store hides a variable: the model picks the case, and its condition becomes a literal.
//
//   (p or q) and (x < ite(r, y, 0) or x = 7),  with variable x,  at r, x = 1, y = 2
//   gives  p or q,  r,  x < y
#pragma once

#include <vector>

#include "quant/projection/dependence.hpp"
#include "term/model.hpp"
#include "theory/theory.hpp"

namespace herbrand::projection {

class Implicant {
 public:
  Implicant(Environment environment, Model& model, Dependence& dependence)
      : terms_(environment.terms),
        rewriter_(environment.rewriter),
        budget_(environment.budget),
        model_(model),
        dependence_(dependence) {}

  // The formulas must be true in the model. Literals are only ever appended.
  void add(Terms formulas);
  [[nodiscard]] const std::vector<Term>& literals() const { return literals_; }

 private:
  bool holds(Term formula) { return model_.evaluate(formula) == kTrue; }
  // Requires the formula or its negation, whichever is true, and returns its value.
  bool follow(Term formula);
  void expand(Term formula);
  void expand_distinct(Terms args, bool negated);
  void choose_disjunct(Term formula);
  Term resolve_cases(Term atom);
  Term resolve_read(Term array, Term index);

  TermStore& terms_;
  Rewriter& rewriter_;
  Budget& budget_;
  Model& model_;
  Dependence& dependence_;
  std::vector<Term> literals_;
  std::vector<Term> pending_;
  std::vector<Term> disjunctions_;
  HashSet<Term> implied_;
  TransformCache resolved_;
};

}  // namespace herbrand::projection
