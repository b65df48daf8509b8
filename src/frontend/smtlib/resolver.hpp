// Turns a name and its arguments into a term: picks among overloads, instantiates parametric datatypes, checks and
// coerces sorts, and expands macros. Every failure is a CommandError.
#pragma once

#include "frontend/smtlib/generalized.hpp"
#include "frontend/smtlib/symbol_table.hpp"

namespace herbrand::smtlib {

class Resolver {
 public:
  explicit Resolver(SymbolTable& symbols) : symbols_(symbols), terms_(symbols.terms()), generalized_(symbols) {}

  // `result` is the sort that `as` gave, or none.
  Term apply(const Name& name, Arguments args, Sort result = {});
  // The first of `operands` applied to the others.
  Term call(Arguments operands);
  GeneralizedQuantifiers& generalized() { return generalized_; }
  // The tester of the constructor.
  Term test(const Name& constructor, Arguments args);
  // The constructor of that name in the sort, or none.
  Symbol constructor_in(Sort sort, const Name& name);
  // Throws if `apply` would not know the name whatever the arguments, so that the first fault in the text is named.
  void check_known(const Name& name);
  [[nodiscard]] bool needs_arguments(const Name& name) const;

  // In the body of a definition, calls of macros stay unexpanded; `has_calls` says whether there was one since.
  void keep_calls(bool keeps) {
    keeps_calls_ = keeps;
    has_calls_ = false;
  }
  [[nodiscard]] bool has_calls() const { return has_calls_; }

  // From now on operators stay as they are written: see term/notation.hpp.
  void keep_notation() { keeps_notation_ = true; }
  [[nodiscard]] bool keeps_notation() const { return keeps_notation_; }

 private:
  enum class Fit : uint8_t { None, Coerced, Exact };

  Term apply_unqualified(const Name& name, Arguments args, Sort result);
  Term apply_undeclared(const Name& name, Arguments args, Sort result);
  Term apply_function(const Function& function, Arguments args, Sort result);
  const Function* choose_overload(const Name& name, Arguments args, Sort result);
  Fit fit(const Function& function, Arguments args, Sort result);
  // The symbol in the instance of a parametric datatype that the sorts call for, or none.
  Symbol instantiate(const Function& function, Arguments args, Sort result);
  Type infer_datatype(const Function& constructor, Arguments args);
  Term element(const Name& name, Sort sort);
  const Name* tested_constructor(const Name& name);
  [[noreturn]] static void fail_unknown(const Name& name);

  SymbolTable& symbols_;
  TermStore& terms_;
  GeneralizedQuantifiers generalized_;
  bool keeps_calls_ = false;
  bool has_calls_ = false;
  bool keeps_notation_ = false;
};

}  // namespace herbrand::smtlib
