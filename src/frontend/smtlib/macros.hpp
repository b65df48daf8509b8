// The functions of `define-fun`, expanded by substitution when an assertion or a query first needs them.
//
// In a stored body, a call of another macro is still an application of that macro's symbol. So a prelude costs time
// linear in its text, however large its expansion would be. No such symbol ever reaches the solver.
//
//   f(x) = x + 1,  g(x) = f(f(x))    stores g as written;    call(g, [a])    gives (a + 1) + 1
#pragma once

#include "term/term_store.hpp"
#include "util/hash.hpp"

namespace herbrand::smtlib {

class Macros {
 public:
  explicit Macros(TermStore& terms) : terms_(terms) {}

  // In `body`, Var i is argument i.
  void define(Symbol macro, Term body, bool has_calls);
  // The expansion of a call whose arguments hold no calls.
  Term call(Symbol macro, Terms args);
  // The term with all its calls expanded.
  Term expand(Term term);

 private:
  Term instantiate(Term expanded_body, Terms args);

  TermStore& terms_;
  HashMap<Symbol, Term> bodies_;
  HashMap<Term, Term> expansions_;
};

}  // namespace herbrand::smtlib
