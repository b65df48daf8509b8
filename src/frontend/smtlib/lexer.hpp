// The tokens of SMT-LIB, read on demand from text in memory. A token is a view of that text; none is allocated.
//
// The lexer never looks beyond the token asked for, counts the open parentheses, and keeps the place that an error
// would be reported at: the last token, unless the parser blames another.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "frontend/smtlib/names.hpp"

namespace herbrand::smtlib {

inline constexpr uint32_t kNestingLimit = 1'000'000;

enum class CharacterClass : uint8_t { Other, Blank, Digit, Letter };

inline constexpr auto kCharacterClasses = [] {
  std::array<CharacterClass, 256> classes{};
  // 0x1A ends a file from DOS.
  for (const uint8_t c : std::string_view(" \t\n\v\f\x1A")) classes[c] = CharacterClass::Blank;
  for (const uint8_t c : std::string_view("~!@$%^&*_-+=<>.?/,")) classes[c] = CharacterClass::Letter;
  for (int c = 'a'; c <= 'z'; ++c) classes[c] = classes[c - 'a' + 'A'] = CharacterClass::Letter;
  for (int c = '0'; c <= '9'; ++c) classes[c] = CharacterClass::Digit;
  return classes;
}();

constexpr CharacterClass class_of(char c) { return kCharacterClasses[static_cast<uint8_t>(c)]; }

enum class TokenKind : uint8_t { Open, Close, Symbol, Keyword, Numeral, Decimal, Bits, String, End };

struct Token {
  TokenKind kind;
  Word word = Word::None;  // a symbol between bars is never reserved
  Name* name = nullptr;    // of a Symbol or a Keyword
};

class Lexer {
 public:
  struct Mark {
    const char* at;
    uint32_t depth;
  };

  explicit Lexer(Names& names) : names_(names) {}

  // The string's terminating zero ends every scan, so no loop compares with the end.
  void start(const std::string& text, uint64_t first_line = 1);
  // Quick if the places come in order.
  uint64_t line_of(const char* place);

  // The first character of the next token, or zero at the end.
  char peek() {
    while (class_of(*at_) == CharacterClass::Blank) ++at_;
    if (*at_ == ';') [[unlikely]]
      skip_comments();
    return *at_;
  }
  bool at_end() { return peek() == 0 && at_ == end_; }

  Token next() {
    if (class_of(peek()) != CharacterClass::Letter) return next_other();
    Name& name = scan_name();
    return {TokenKind::Symbol, name.word, &name};
  }

  bool accept_open() {
    if (peek() != '(') return false;
    blamed_ = at_++;
    if (++depth_ > kNestingLimit) fail_too_deep();
    return true;
  }
  bool accept_close() {
    if (peek() != ')') return false;
    blamed_ = at_++;
    --depth_;
    return true;
  }
  // Consumes `(` and the word, if they come next.
  bool accept_open_with(Word word);

  // These throw a SyntaxError that says what was expected.
  void open(std::string_view expected = "'('") {
    if (!accept_open()) reject(next(), expected);
  }
  void close() {
    if (!accept_close()) reject(next(), "')'");
  }
  Name& symbol(std::string_view expected) {
    const Token token = next();
    if (token.kind != TokenKind::Symbol) reject(token, expected);
    return *token.name;
  }
  Name& keyword();
  uint32_t numeral(std::string_view expected);
  [[noreturn]] void reject(Token found, std::string_view expected) const;

  // Skips one token or parenthesised list, and returns its text.
  std::string_view skip_value();
  // Skips until only `depth` parentheses are open.
  void skip_to_depth(uint32_t depth);

  // The last token, unless another place was blamed since.
  [[nodiscard]] std::string_view token_text() const { return {blamed_, at_}; }
  [[nodiscard]] const char* position() const { return at_; }
  [[nodiscard]] Mark mark() const { return {at_, depth_}; }
  void rewind(Mark mark) {
    at_ = mark.at;
    depth_ = mark.depth;
  }

  void blame(const char* place) { blamed_ = place; }
  [[nodiscard]] const char* blamed() const { return blamed_; }

 private:
  Name& scan_name() {
    const char* start = blamed_ = at_;
    const char* end = start;
    uint64_t hash = 0;
    do {
      hash = Names::extend_hash(hash, *end++);
    } while (class_of(*end) >= CharacterClass::Digit);
    at_ = end;
    return names_.intern({start, end}, hash);
  }

  void skip_comments();
  Token next_other();
  Token scan_number();
  Token scan_bits();
  void scan_past(char delimiter, std::string_view what);
  [[noreturn]] void fail_character() const;
  [[noreturn]] static void fail_too_deep();

  Names& names_;
  const char* at_ = "";
  const char* end_ = at_;
  const char* blamed_ = at_;
  uint32_t depth_ = 0;
  const char* counted_ = at_;
  uint64_t line_ = 1;  // of `counted_`
};

// Between the text of a string literal, quotes included, and its characters.
std::string unquote_string(std::string_view literal);
std::string quote_string(std::string_view characters);

// Well-formed source text without comments, and with single spaces between its tokens.
std::string on_one_line(std::string_view source);

}  // namespace herbrand::smtlib
