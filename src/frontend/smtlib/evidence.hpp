// The replies that describe the last query: model, values, cores and proof. Each is a CommandError if the query gave
// no such thing, or the assertions have changed since.
#pragma once

#include <span>
#include <string>

#include "frontend/smtlib/assertion_stack.hpp"

namespace herbrand::smtlib {

// Terms together with how the script spelled them.
struct SpelledTerms {
  std::vector<Term> terms;
  std::vector<std::string> texts;
  std::vector<Term> written;
};

class Evidence {
 public:
  Evidence(Solver& solver, SymbolTable& symbols, const AssertionStack& stack)
      : solver_(solver), symbols_(symbols), stack_(stack) {}

  // In the form that the options ask for.
  std::string model();
  // In the standard form.
  std::string definitions();
  std::string values(const SpelledTerms& asked);
  std::string value(Term term, const std::string& text);
  std::string labels();
  // The truth of each named formula.
  std::string assignment();
  [[nodiscard]] std::string unsat_core() const;
  [[nodiscard]] std::string unsat_assumptions(std::span<const std::string> assumptions) const;
  const proof::Certificate& proof();

 private:
  Model& available_model();
  [[nodiscard]] const Core& available_core() const;
  [[nodiscard]] const AssertionStack::Outcome& outcome_for(std::string_view wanted) const;

  Solver& solver_;
  SymbolTable& symbols_;
  const AssertionStack& stack_;
};

}  // namespace herbrand::smtlib
