// The assertion stack as a script sees it: the solver's, with the declarations, names and source texts of each level.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/solver.hpp"
#include "frontend/smtlib/symbol_table.hpp"

namespace herbrand::smtlib {

class AssertionStack {
 public:
  struct Assertion {
    Term formula;
    const Name* name;      // if it can appear in a core
    std::string text;      // if the script may ask for it
    Term written{};        // as a proof assumes it; none for an axiom that the frontend adds
    std::string source{};  // if a proof may quote it
  };

  // The last query, which stands until the assertions change.
  struct Outcome {
    Answer answer;
    std::string reason_unknown{};
  };

  AssertionStack(Solver& solver, SymbolTable& symbols) : solver_(solver), symbols_(symbols) {}

  void add(Assertion assertion);
  void define(std::vector<RecursiveFunction> group);
  // Asserts those of the special relations that the stack lacks.
  void add_axioms();
  void push();
  // With `keep_declarations`, only the assertions go.
  void pop(bool keep_declarations);
  void clear(bool keep_declarations);

  const Outcome& check(Terms assumptions, bool track_assumptions, Terms written = {});
  // After Unsat.
  [[nodiscard]] const proof::Certificate& prove() const;
  // Turns the last answer into Unknown.
  void withdraw(std::string reason) { *outcome_ = {Answer::Unknown, std::move(reason)}; }

  [[nodiscard]] size_t levels() const { return levels_.size(); }
  [[nodiscard]] const std::vector<Assertion>& assertions() const { return assertions_; }
  [[nodiscard]] const std::optional<Outcome>& outcome() const { return outcome_; }
  [[nodiscard]] const std::vector<std::vector<RecursiveFunction>>& recursive_groups() const { return definitions_; }
  [[nodiscard]] bool may_bound_opaque_sort(Terms assumptions) const;

 private:
  struct Level {
    SymbolTable::Mark declarations;
    size_t assertions;
    size_t definitions;
    size_t axioms;
  };

  void return_to(const Level& level, bool keep_declarations);

  Solver& solver_;
  SymbolTable& symbols_;
  std::vector<Assertion> assertions_;
  std::vector<std::vector<RecursiveFunction>> definitions_;
  size_t axioms_ = 0;
  std::vector<Level> levels_;
  std::optional<Outcome> outcome_;
};

}  // namespace herbrand::smtlib
