// The tokens of TLSF, and errors that name a place in the text.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace herbrand::tlsf {

struct Token {
  enum class Type : uint8_t { Word, Number, String, Symbol, End };

  Type type = Type::End;
  std::string_view text;
  size_t offset = 0;
};

// The text must outlive the lexer and its tokens. All errors are InputError.
class Lexer {
 public:
  Lexer(std::string_view text, std::string name) : text_(text), name_(std::move(name)) { take(); }

  [[nodiscard]] const Token& peek() const { return next_; }
  Token take();
  // Takes the next token if it is this one.
  bool accept(std::string_view text);
  void expect(std::string_view text);
  Token expect(Token::Type type, const std::string& what);
  // Reads on from this offset.
  void seek(size_t offset);
  // A word of 0, 1 and *, which would otherwise be several tokens.
  Token take_bits();

  [[noreturn]] void fail(size_t offset, const std::string& cause) const;
  [[noreturn]] void fail_expecting(const std::string& what) const;

 private:
  void skip_blanks();
  void skip_comment();
  Token::Type scan();

  std::string_view text_;
  std::string name_;
  size_t at_ = 0;
  Token next_;
};

}  // namespace herbrand::tlsf
