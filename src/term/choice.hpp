// Hilbert's choice and definite description, as declared symbols with axioms: one of each for a sort, made when first
// used. So a model interprets them, and a printed problem declares them, like any other symbol.
//
//   const Term some = operators.choice(predicate);  // for a predicate of sort A -> Bool, a term of sort A
//   for (const Term axiom : operators.axioms()) solver.add(axiom);
#pragma once

#include <vector>

#include "term/term_store.hpp"

namespace herbrand {

class ChoiceOperators {
 public:
  // With Declared, the symbols are named `$choice_N` and `$description_N`.
  explicit ChoiceOperators(TermStore& terms, SymbolKind kind = SymbolKind::Declared) : terms_(terms), kind_(kind) {}

  // Something of which the predicate holds, if there is any. Neither result is in normal form.
  Term choice(Term predicate) { return select(predicate, false); }
  // The one thing of which the predicate holds, if there is exactly one.
  Term description(Term predicate) { return select(predicate, true); }

  // The symbols made so far, and the axiom of each, which must be asserted.
  [[nodiscard]] const std::vector<Symbol>& symbols() const { return symbols_; }
  [[nodiscard]] const std::vector<Term>& axioms() const { return axioms_; }

 private:
  Term select(Term predicate, bool is_definite);

  TermStore& terms_;
  SymbolKind kind_;
  HashMap<uint64_t, Symbol> by_sort_;
  std::vector<Symbol> symbols_;
  std::vector<Term> axioms_;
};

}  // namespace herbrand
