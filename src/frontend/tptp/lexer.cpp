#include "frontend/tptp/lexer.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace herbrand::tptp {
namespace {

constexpr size_t kLongestQuotation = 40;

// One that starts with another comes before it.
constexpr Token kOperators[] = {
    {Tag::Typing, ":"},       {Tag::And, "&"},          {Tag::Or, "|"},          {Tag::Arrow, ">"},
    {Tag::Connective, "=>"},  {Tag::Equality, "="},     {Tag::Equality, "!="},   {Tag::Defined, "!!"},
    {Tag::Other, "!>"},       {Tag::Forall, "!"},       {Tag::Defined, "??"},    {Tag::Other, "?*"},
    {Tag::Exists, "?"},       {Tag::Connective, "~&"},  {Tag::Connective, "~|"}, {Tag::Not, "~"},
    {Tag::Defined, "@@+"},    {Tag::Defined, "@@-"},    {Tag::Defined, "@="},    {Tag::Choice, "@+"},
    {Tag::Description, "@-"}, {Tag::At, "@"},           {Tag::Lambda, "^"},      {Tag::Product, "*"},
    {Tag::Connective, "<=>"}, {Tag::Connective, "<~>"}, {Tag::Connective, "<="},
};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool is_word_character(char c) { return is_lower(c) || is_upper(c) || is_digit(c) || c == '_'; }

}  // namespace

void fail(std::string_view place, std::initializer_list<std::string_view> cause) {
  std::string text;
  for (const std::string_view part : cause) text += part;
  throw Fault(place.data(), text);
}

void fail_polymorphic(std::string_view place) {
  fail(place, {"polymorphic types (TF1 and TH1) are not supported; the problem must be monomorphic"});
}

Token Lexer::expect(Tag tag, std::string_view expected) {
  if (peek().tag != tag) reject(token_, expected);
  return take();
}

void Lexer::reject(const Token& found, std::string_view expected) {
  if (found.tag == Tag::End) fail(found.text, {"expected ", expected, ", but the input ends"});
  if (found.tag == Tag::Other) {
    if (found.text == "!>" || found.text == "?*") fail_polymorphic(found.text);
    if (found.text == "{") fail(found.text, {"non-classical connectives are not supported"});
    if (found.text[0] < ' ' || found.text[0] > '~') {
      fail(found.text, {"expected ", expected, ", but found a character that is not printable ASCII"});
    }
  }
  fail(found.text, {"expected ", expected, ", but found '", found.text.substr(0, kLongestQuotation), "'"});
}

void Lexer::skip_blanks() {
  while (true) {
    const char c = *next_;
    if (c == ' ' || (c >= '\t' && c <= '\r')) {
      ++next_;
    } else if (c == '%') {
      const std::string_view rest(next_, end_);
      next_ += std::min(rest.find('\n'), rest.size());
    } else if (c == '/' && next_[1] == '*') {
      const std::string_view rest(next_, end_);
      const size_t close = rest.find("*/", 2);
      if (close == std::string_view::npos) fail(rest, {"this comment is never closed"});
      next_ += close + 2;
    } else {
      return;
    }
  }
}

Token Lexer::scan() {
  skip_blanks();
  if (next_ == end_) return {Tag::End, {next_, next_}};
  const char c = *next_;
  if (is_lower(c)) return scan_word(Tag::Word);
  if (is_upper(c)) return scan_word(Tag::Variable);
  if (is_digit(c) || ((c == '-' || c == '+') && is_digit(next_[1]))) return scan_number();
  switch (c) {
    case '(': return {Tag::Open, {next_++, 1}};
    case ')': return {Tag::Close, {next_++, 1}};
    case '[': return {Tag::OpenList, {next_++, 1}};
    case ']': return {Tag::CloseList, {next_++, 1}};
    case ',': return {Tag::Comma, {next_++, 1}};
    case '.': return {Tag::Period, {next_++, 1}};
    case '$': return scan_word(Tag::Defined);
    case '\'': return scan_quoted(Tag::Word);
    case '"': return scan_quoted(Tag::Object);
    default: return scan_operator();
  }
}

Token Lexer::scan_word(Tag tag) {
  const char* start = next_;
  while (*next_ == '$') ++next_;
  while (is_word_character(*next_)) ++next_;
  return {tag, {start, next_}};
}

Token Lexer::scan_quoted(Tag tag) {
  const char* start = next_;
  for (++next_; next_ != end_ && *next_ != *start && *next_ != '\n'; ++next_) {
    if (*next_ == '\\' && (next_[1] == '\\' || next_[1] == *start)) ++next_;
  }
  if (*next_ != *start) fail({start, 1}, {"this quote is not closed on its line"});
  ++next_;
  return {tag, tag == Tag::Word ? std::string_view(start + 1, next_ - 1) : std::string_view(start, next_)};
}

Token Lexer::scan_number() {
  const char* start = next_;
  const auto skip_digits = [&](size_t after) {
    for (next_ += after; is_digit(*next_);) ++next_;
  };
  skip_digits(1);
  if (*next_ == '/' && is_digit(next_[1])) {
    skip_digits(1);
    return {Tag::Number, {start, next_}};
  }
  if (*next_ == '.' && is_digit(next_[1])) skip_digits(1);
  if (*next_ == 'e' || *next_ == 'E') {
    const size_t marks = next_[1] == '-' || next_[1] == '+' ? 2 : 1;
    if (is_digit(next_[marks])) skip_digits(marks);
  }
  return {Tag::Number, {start, next_}};
}

Token Lexer::scan_operator() {
  const std::string_view rest(next_, end_);
  Token found{Tag::Other, rest.substr(0, 1)};
  if (rest.starts_with(":=")) {
    found = {Tag::Assign, rest.substr(0, 2)};
  } else {
    const Token* known = std::ranges::find_if(
        kOperators, [&](const Token& row) { return row.text[0] == rest[0] && rest.starts_with(row.text); });
    if (known != std::end(kOperators)) found = {known->tag, rest.substr(0, known->text.size())};
  }
  next_ += found.text.size();
  return found;
}

}  // namespace herbrand::tptp
