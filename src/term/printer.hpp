// Terms and sorts as SMT-LIB text that reads back.
//
// A large subterm that occurs twice in one quantifier body is bound by `let`, so the text is linear in the size of
// each body's graph. Variables and `let` names get a prefix that no symbol of the term starts with.
//
//   forall{Int}(Le(Var 0, 5))    prints as    (forall ((x!0 Int)) (<= x!0 5))
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "term/term_store.hpp"

namespace herbrand {

std::string to_string(const TermStore& terms, Sort sort);

// Free index i prints as `free_names[i]`, or beyond those as `?i`.
std::string to_string(const TermStore& terms, Term term, std::span<const std::string> free_names = {});

// The `define-fun` command that gives `symbol` this body, in which Var i is argument i.
std::string definition_to_string(const TermStore& terms, Symbol symbol, Term body);

// The `define-fun-rec` or `define-funs-rec` command that gives each symbol its body.
std::string recursive_definitions_to_string(const TermStore& terms, std::span<const Symbol> symbols, Terms bodies);

// The name of an element of an uninterpreted sort, without bars: element 2 of U prints as `(as @U_2 U)`.
std::string element_name(const TermStore& terms, Sort sort, uint32_t index);

// `name` as a symbol: itself if that is simple and not reserved, else between bars.
std::string quote_symbol(std::string_view name);

}  // namespace herbrand
