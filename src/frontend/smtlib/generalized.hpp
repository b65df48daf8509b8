// The symbols `gq.*`. All but `gq.count` are closed lambdas over counts and ordinary quantifiers, so the rest of the
// solver knows only that one.
//
//   (gq.most A B)    is    (lambda (P Q) (> (* 2 (gq.count (and P Q))) (gq.count P)))  applied to A and B
#pragma once

#include <array>
#include <string_view>

#include "frontend/smtlib/lexer.hpp"
#include "frontend/smtlib/symbol_table.hpp"

namespace herbrand::smtlib {

// A built-in quantifier that takes a restriction and a scope.
struct Determiner {
  enum class Form : uint8_t { Every, Some, No, Even, AtLeast, AtMost, Exactly, MoreThan };

  std::string_view name;  // without `gq.`
  Form form;
  uint32_t written_indices;
  std::array<uint32_t, 2> indices{};
};

// Null if there is none of this name, given without `gq.`.
const Determiner* find_determiner(std::string_view name);

// Every failure is a CommandError.
class GeneralizedQuantifiers {
 public:
  explicit GeneralizedQuantifiers(SymbolTable& symbols) : symbols_(symbols), terms_(symbols.terms()) {}

  // Whether the name is one of these symbols. If so, predicates may stand as arguments from now on, in any logic.
  bool admit(const Name& name);
  // The symbol, which has no indices, applied.
  Term apply(const Name& name, Arguments args);
  // After `_` and the name: reads the indices.
  Term read_indexed(const Name& name, Lexer& lexer);

  // A determiner without arguments has no sort yet, and stands as the one over Bool. These give it the sort that it
  // needs, to stand where `wanted` does or to take this predicate. They leave any other term as it is.
  Term adapt(Term term, Sort wanted);
  Term adapt_to_predicate(Term term, Sort predicate);

 private:
  Term stand_in(const Determiner& determiner);
  Term define(const Determiner& determiner, Sort predicate);
  void check_countable(Sort predicate);
  Sort predicate_sort(Arguments args, size_t index, std::string_view function, size_t arity = 0);
  Term polyadic(std::string_view name, Arguments args);
  Term henkin(std::string_view name, Arguments args);
  Term call_definition(Term definition, std::string_view name, Arguments args);

  SymbolTable& symbols_;
  TermStore& terms_;
  HashMap<Term, Determiner> stand_ins_;
};

}  // namespace herbrand::smtlib
