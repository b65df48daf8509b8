// The choice terms of a grammar. In a candidate model, one is the first element that fits. In an instance it becomes a
// Skolem function, and a lemma says that this fits if anything does.
//
//   lambda x. choice y. r(x, y)    becomes    h,  with    forall x, y. r(x, y) -> r(x, h(x))
#pragma once

#include "quant/strategy.hpp"
#include "term/choice.hpp"

namespace herbrand::quant {

class ChoiceTerms {
 public:
  explicit ChoiceTerms(const Context& context) : context_(context), operators_(context.terms, SymbolKind::Internal) {}

  ChoiceOperators& operators() { return operators_; }
  // Gives the model those of the operators that it lacks.
  void interpret(Model& model);
  // The term is in normal form. The lemmas that are new are asserted.
  Term skolemize(Term term);

 private:
  Term witness_of(Term predicate);

  const Context& context_;
  ChoiceOperators operators_;
  HashMap<Term, Term> witnesses_;  // by predicate
};

}  // namespace herbrand::quant
