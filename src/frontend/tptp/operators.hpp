// What the connectives, the `$` words and the numbers of TPTP mean, as terms.
#pragma once

#include "frontend/tptp/vocabulary.hpp"

namespace herbrand::tptp {

// `name` lies in the text. With too few arguments the result is a function; further ones are passed to the result.
Term apply_operator(Vocabulary& vocabulary, std::string_view name, Terms args);

// Whether an undeclared symbol in that place is a predicate, given whether one in the operator's place would be.
bool takes_formula(std::string_view name, size_t position, bool is_formula);

// Checks the types. `name` is where the function stands in the text.
Term call_function(Vocabulary& vocabulary, std::string_view name, Term function, Terms args);
void check_arguments(const Vocabulary& vocabulary, std::string_view name, std::span<const Sort> domain, Terms args);

Term read_number(Vocabulary& vocabulary, std::string_view text);

}  // namespace herbrand::tptp
