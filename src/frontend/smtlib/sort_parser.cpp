#include "frontend/smtlib/sort_parser.hpp"

#include "frontend/smtlib/error.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {

SortFamilyId SortParser::parse_family() {
  const Token token = lexer_.next();
  if (token.kind != TokenKind::Symbol) lexer_.reject(token, "a sort");
  const bool is_indexed = token.word == Word::Indexed;
  const Name& name = is_indexed ? lexer_.symbol("a sort") : *token.name;
  if (name.sort && !is_indexed) return name.sort;
  if (const std::string_view theory = foreign_theory_of_sort(name.text); !theory.empty()) fail_unsupported(theory);
  fail({is_indexed ? "unknown indexed sort " : "unknown sort ", quote_symbol(name.text)});
}

Type SortParser::parse_type() {
  frames_.clear();
  arguments_.clear();
  while (true) {
    if (lexer_.accept_open()) {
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
