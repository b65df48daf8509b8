// A model as `get-model` prints it, in both directions.
//
// The reply may hold only definitions. What they cannot say goes on lines that start with `;!`, which are comments to
// any other reader: the size of a universe with elements that no definition names, and open points.
//
//   (  (define-fun c () Int 1)     ;! (cardinality U 3)     ;! (= (div 1 0) 5)  )
#pragma once

#include <string>
#include <vector>

#include "frontend/smtlib/declarations.hpp"

namespace herbrand::smtlib {

struct ModelText {
  struct Universe {
    Sort sort;
    uint32_t size;
  };

  std::vector<Universe> universes;
  // A body uses only the symbols defined before it.
  std::vector<RecursiveFunction> definitions;
  // These may use each other too, but the others may not use them.
  std::vector<RecursiveFunction> recursive_definitions;
  std::vector<Term> open_points;  // equations
};

std::string print_model(TermStore& terms, std::span<const Symbol> declared, Model& model);

// Makes the lines that start with `;!` visible to the lexer.
void reveal_model_comments(std::string& text);

// Reads the whole of the lexer's text, which may start with the answer `sat`. Throws a CommandError.
ModelText read_model(Lexer& lexer, SymbolTable& symbols, SortParser& sorts, TermParser& parser,
                     Declarations& declarations);

}  // namespace herbrand::smtlib
