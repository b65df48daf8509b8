// Reads sorts, with a stack of its own.
#pragma once

#include <vector>

#include "frontend/smtlib/lexer.hpp"
#include "frontend/smtlib/types.hpp"

namespace herbrand::smtlib {

class SortParser {
 public:
  SortParser(Lexer& lexer, Types& types) : lexer_(lexer), types_(types) {}

  Type parse_type();
  // Only where no sort parameter is in scope.
  Sort parse_sort() { return types_.sort_of(parse_type()); }

 private:
  struct Frame {
    SortFamilyId family;
    size_t first_argument;
    const char* place;
  };

  SortFamilyId parse_family();
  Sort parse_indexed_sort();

  Lexer& lexer_;
  Types& types_;
  std::vector<Frame> frames_;
  std::vector<Type> arguments_;
};

}  // namespace herbrand::smtlib
