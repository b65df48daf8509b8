// The tokens of TPTP. A token's text lies in the input, so it also tells where the token is.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <stdexcept>
#include <string_view>

namespace herbrand::tptp {

// Something is wrong at `place`, a position in the text that is being read.
class Fault : public std::runtime_error {
 public:
  Fault(const char* at, const std::string& cause) : std::runtime_error(cause), place(at) {}
  const char* place;
};

[[noreturn]] void fail(std::string_view place, std::initializer_list<std::string_view> cause);
[[noreturn]] void fail_polymorphic(std::string_view place);

// Of tokens, and of the nodes of a syntax tree.
enum class Tag : uint8_t {
  End,
  Word,  // its text is without quotes, as 'a' and a are one word
  Variable,
  Defined,  // $word; in a tree also a connective that stands as a term
  Object,   // "distinct"
  Number,
  Open,
  Close,
  OpenList,
  CloseList,
  Comma,
  Period,
  Other,
  // Prefix operators.
  Not,
  Forall,
  Exists,
  Lambda,
  Choice,
  Description,
  // Infix operators, the loosest first.
  Typing,
  Assign,
  Arrow,
  Product,
  Connective,  // one that does not associate
  And,
  Or,
  At,
  Equality,  // = or !=
  // Only in trees.
  List,
  Let,
};

struct Token {
  Tag tag = Tag::End;
  std::string_view text;
};

class Lexer {
 public:
  // A zero byte must follow the text, as it does in a std::string.
  explicit Lexer(std::string_view text) : next_(text.data()), end_(text.data() + text.size()) {}

  const Token& peek() {
    if (!has_peeked_) token_ = scan();
    has_peeked_ = true;
    return token_;
  }
  Token take() {
    peek();
    has_peeked_ = false;
    return token_;
  }
  bool accept(Tag tag) {
    if (peek().tag != tag) return false;
    has_peeked_ = false;
    return true;
  }
  Token expect(Tag tag, std::string_view expected);
  [[noreturn]] static void reject(const Token& found, std::string_view expected);

 private:
  Token scan();
  void skip_blanks();
  Token scan_word(Tag tag);
  Token scan_quoted(Tag tag);
  Token scan_number();
  Token scan_operator();

  const char* next_;
  const char* end_;
  Token token_;
  bool has_peeked_ = false;
};

}  // namespace herbrand::tptp
