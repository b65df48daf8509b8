#include "frontend/tlsf/lexer.hpp"

#include <algorithm>
#include <utility>

#include "frontend/input.hpp"

namespace herbrand::tlsf {
namespace {

constexpr std::string_view kLongSymbols[] = {"(+)", "(*)", "(-)", "(\\)", "<->", "->", "<-", "&&",
                                             "||",  "==",  "!=",  "/=",   "<=",  ">=", ".."};
constexpr std::string_view kShortSymbols = "{}[]();,:=<>!&|+-*/%~";
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_word(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '@'; }
bool continues_word(char c) { return starts_word(c) || is_digit(c) || c == '\''; }

}  // namespace

void Lexer::fail(size_t offset, const std::string& cause) const {
  Position position;
  position.advance(text_.substr(0, offset));
  throw InputError(name_ + ":" + std::to_string(position.line) + ":" + std::to_string(position.column) + ": " + cause);
}

void Lexer::fail_expecting(const std::string& what) const {
  std::string found = "'" + std::string(next_.text.substr(0, 40)) + "'";
  if (next_.type == Token::Type::String) found = "a string";
  if (next_.type == Token::Type::End) found = "the end of the input";
  fail(next_.offset, "expected " + what + ", but found " + found);
}

void Lexer::skip_comment() {
  const size_t start = at_;
  size_t depth = 0;
  do {
    if (at_ >= text_.size()) fail(start, "the comment does not end");
    const std::string_view pair = text_.substr(at_, 2);
    if (pair == "/*") ++depth;
    if (pair == "*/") --depth;
    at_ += pair == "/*" || pair == "*/" ? 2 : 1;
  } while (depth > 0);
}

void Lexer::skip_blanks() {
  while (true) {
    at_ = std::min(text_.find_first_not_of(" \t\n\r\f\v", at_), text_.size());
    const std::string_view pair = text_.substr(at_, 2);
    if (pair == "//") {
      at_ = text_.find('\n', at_);
    } else if (pair == "/*") {
      skip_comment();
    } else if (pair == kNoBreakSpace) {
      at_ += pair.size();
    } else {
      return;
    }
  }
}

Token::Type Lexer::scan() {
  if (at_ == text_.size()) return Token::Type::End;
  const size_t start = at_;
  const char first = text_[at_++];
  if (starts_word(first) || is_digit(first)) {
    const auto continues = is_digit(first) ? is_digit : continues_word;
    while (at_ < text_.size() && continues(text_[at_])) ++at_;
    return is_digit(first) ? Token::Type::Number : Token::Type::Word;
  }
  if (first == '"') {
    while (at_ < text_.size() && text_[at_] != '"') at_ += text_[at_] == '\\' ? 2 : 1;
    if (at_++ >= text_.size()) fail(start, "the string does not end");
    return Token::Type::String;
  }
  if (kShortSymbols.find(first) == std::string_view::npos && text_.substr(start, 2) != "..") {
    fail(start, first > ' ' && first <= '~' ? std::string("unexpected character ") + first : "unexpected character");
  }
  for (const std::string_view symbol : kLongSymbols) {
    if (symbol.front() == first && text_.substr(start).starts_with(symbol)) at_ = std::max(at_, start + symbol.size());
  }
  return Token::Type::Symbol;
}

Token Lexer::take() {
  skip_blanks();
  const size_t start = at_;
  const Token::Type type = scan();
  return std::exchange(next_, {type, text_.substr(start, at_ - start), start});
}

bool Lexer::accept(std::string_view text) {
  if (next_.text != text) return false;
  take();
  return true;
}

void Lexer::expect(std::string_view text) {
  if (!accept(text)) fail_expecting("'" + std::string(text) + "'");
}

Token Lexer::expect(Token::Type type, const std::string& what) {
  if (next_.type != type) fail_expecting(what);
  return take();
}

void Lexer::seek(size_t offset) {
  at_ = offset;
  take();
}

Token Lexer::take_bits() {
  const size_t start = next_.offset;
  const size_t end = std::min(text_.find_first_not_of("01*", start), text_.size());
  if (end == start) fail_expecting("a word of 0, 1 and *");
  seek(end);
  return {Token::Type::Word, text_.substr(start, end - start), start};
}

}  // namespace herbrand::tlsf
