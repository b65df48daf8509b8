#include "frontend/smtlib/lexer.hpp"

#include <algorithm>
#include <charconv>

#include "frontend/smtlib/error.hpp"

namespace herbrand::smtlib {
namespace {

constexpr size_t kLongestQuotedToken = 60;

const char* find(const char* from, const char* end, char wanted) {
  const std::string_view text(from, end);
  return from + std::min(text.find(wanted), text.size());
}

}  // namespace

uint64_t Lexer::line_of(const char* place) {
  line_ += place < counted_ ? -std::count(place, counted_, '\n') : std::count(counted_, place, '\n');
  counted_ = place;
  return line_;
}

void Lexer::start(const std::string& text, uint64_t first_line) {
  at_ = blamed_ = counted_ = text.c_str();
  line_ = first_line;
  end_ = at_ + text.size();
  depth_ = 0;
}

void Lexer::skip_comments() {
  while (*at_ == ';') {
    at_ = find(at_, end_, '\n');
    while (class_of(*at_) == CharacterClass::Blank) ++at_;
  }
}

Token Lexer::next_other() {
  if (accept_open()) return {TokenKind::Open};
  if (accept_close()) return {TokenKind::Close};
  blamed_ = at_;
  if (class_of(*at_) == CharacterClass::Digit) return scan_number();
  switch (*at_) {
    case '|':
      scan_past('|', "quoted symbol");
      return {TokenKind::Symbol, Word::None, &names_.intern({blamed_ + 1, at_ - 1})};
    case '"':
      while (*at_ == '"') scan_past('"', "string");
      return {TokenKind::String};
    case ':': {
      Name& name = scan_name();
      return {TokenKind::Keyword, name.word, &name};
    }
    case '#': return scan_bits();
    default:
      if (at_ != end_) fail_character();
      return {TokenKind::End};
  }
}

Token Lexer::scan_number() {
  while (class_of(*at_) == CharacterClass::Digit) ++at_;
  const bool has_point = *at_ == '.';
  if (has_point) ++at_;
  while (class_of(*at_) == CharacterClass::Digit) ++at_;
  const Token number{has_point ? TokenKind::Decimal : TokenKind::Numeral};
  if (class_of(*at_) != CharacterClass::Letter) return number;
  while (class_of(*at_) >= CharacterClass::Digit) ++at_;
  reject(number, "a number such as 12 or 0.5, or a symbol that starts with no digit");
}

Token Lexer::scan_bits() {
  ++at_;
  while (class_of(*at_) >= CharacterClass::Digit) ++at_;
  const std::string_view text = token_text();
  const char* digits = text.starts_with("#x") ? "0123456789abcdefABCDEF" : text.starts_with("#b") ? "01" : "";
  if (text.size() < 3 || text.find_first_not_of(digits, 2) != std::string_view::npos) {
    reject({TokenKind::Bits}, "a literal such as #b01 or #xFF");
  }
  return {TokenKind::Bits};
}

void Lexer::scan_past(char delimiter, std::string_view what) {
  at_ = find(at_ + 1, end_, delimiter);
  if (at_ == end_) throw SyntaxError(join({"this ", what, " is never closed"}));
  ++at_;
}

void Lexer::fail_character() const {
  if (const auto code = static_cast<uint8_t>(*at_); code < ' ' || code == 0x7F) {
    throw SyntaxError(join({"unexpected control character with code ", std::to_string(code)}));
  }
  const char* end = at_ + 1;
  while ((*end & 0xC0) == 0x80) ++end;
  throw SyntaxError(join({"unexpected character '", {at_, end}, "'; a symbol may hold it only between bars"}));
}

void Lexer::fail_too_deep() { throw SyntaxError("nesting is deeper than the limit of 1,000,000 levels"); }

void Lexer::reject(Token found, std::string_view expected) const {
  if (found.kind == TokenKind::End) {
    const std::string unclosed = depth_ == 0 ? "" : " with " + count_of(depth_, "unclosed '('");
    throw SyntaxError(join({"unexpected end of input", unclosed, ": expected ", expected}));
  }
  const std::string_view text = token_text();
  size_t shown = std::min(text.size(), kLongestQuotedToken);
  while (shown < text.size() && (text[shown] & 0xC0) == 0x80) ++shown;
  throw SyntaxError(
      join({"expected ", expected, ", found '", text.substr(0, shown), shown < text.size() ? "...'" : "'"}));
}

bool Lexer::accept_open_with(Word word) {
  const Mark before = mark();
  if (accept_open() && next().word == word) return true;
  rewind(before);
  return false;
}

Name& Lexer::keyword() {
  const Token token = next();
  if (token.kind != TokenKind::Keyword) reject(token, "a keyword such as :name");
  return *token.name;
}

uint32_t Lexer::numeral(std::string_view expected) {
  const Token token = next();
  if (token.kind != TokenKind::Numeral) reject(token, expected);
  uint32_t value = 0;
  if (std::from_chars(blamed_, at_, value).ec != std::errc()) fail({"the number is too large for ", expected});
  return value;
}

std::string_view Lexer::skip_value() {
  const uint32_t depth = depth_;
  const Token first = next();
  if (first.kind == TokenKind::Close || first.kind == TokenKind::End) reject(first, "a value");
  const char* start = blamed_;
  skip_to_depth(depth);
  return {start, at_};
}

void Lexer::skip_to_depth(uint32_t depth) {
  while (depth_ > depth) {
    if (const Token token = next(); token.kind == TokenKind::End) reject(token, "')'");
  }
}

std::string unquote_string(std::string_view literal) {
  std::string characters;
  for (size_t at = 1; at + 1 < literal.size(); at += literal[at] == '"' ? 2 : 1) characters += literal[at];
  return characters;
}

std::string quote_string(std::string_view characters) {
  std::string literal = "\"";
  for (const char c : characters) literal.append(c == '"' ? 2 : 1, c);
  return literal + '"';
}

std::string on_one_line(std::string_view source) {
  std::string line;
  bool is_after_gap = false;
  const char* end = source.data() + source.size();
  for (const char* at = source.data(); at < end;) {
    if (*at == ';' || class_of(*at) == CharacterClass::Blank) {
      at = *at == ';' ? find(at, end, '\n') : at + 1;
      is_after_gap = true;
      continue;
    }
    if (is_after_gap && !line.empty() && line.back() != '(' && *at != ')') line += ' ';
    is_after_gap = false;
    const char* last = *at == '|' || *at == '"' ? find(at + 1, end, *at) : at;
    line.append(at, last + 1);
    at = last + 1;
  }
  return line;
}

}  // namespace herbrand::smtlib
