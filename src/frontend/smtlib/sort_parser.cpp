#include "frontend/smtlib/sort_parser.hpp"

#include "frontend/smtlib/bit_operators.hpp"
#include "frontend/smtlib/error.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {

namespace {

[[noreturn]] void fail_unknown_sort(std::string_view complaint, const Name& name) {
  if (const std::string_view theory = foreign_theory_of_sort(name.text); !theory.empty()) fail_unsupported(theory);
  fail({complaint, quote_symbol(name.text)});
}

}  // namespace

SortFamilyId SortParser::parse_family() {
  const Token token = lexer_.next();
  if (token.kind != TokenKind::Symbol) lexer_.reject(token, "a sort");
  if (!token.name->sort) fail_unknown_sort("unknown sort ", *token.name);
  return token.name->sort;
}

// After `(_`.
Sort SortParser::parse_indexed_sort() {
  const Name& name = lexer_.symbol("a sort");
  if (name.text != "BitVec" && name.text != "FloatingPoint") fail_unknown_sort("unknown indexed sort ", name);
  const uint32_t first = lexer_.numeral("a width");
  const Sort sort = name.text == "BitVec" ? bit_vector_sort(types_.terms(), first)
                                          : float_sort(types_.terms(), first, lexer_.numeral("a width"));
  lexer_.close();
  return sort;
}

Type SortParser::parse_type() {
  frames_.clear();
  arguments_.clear();
  while (true) {
    if (lexer_.accept_open_with(Word::Indexed)) {
      arguments_.push_back(types_.type_of(parse_indexed_sort()));
    } else if (lexer_.accept_open()) {
      const char* place = lexer_.blamed();
      frames_.push_back({parse_family(), arguments_.size(), place});
    } else {
      arguments_.push_back(types_.apply(parse_family(), {}));
    }
    for (; !frames_.empty() && lexer_.accept_close(); frames_.pop_back()) {
      const Frame& frame = frames_.back();
      lexer_.blame(frame.place);
      const Type type = types_.apply(frame.family, std::span(arguments_).subspan(frame.first_argument));
      arguments_.resize(frame.first_argument);
      arguments_.push_back(type);
    }
    if (frames_.empty()) return arguments_[0];
  }
}

}  // namespace herbrand::smtlib
