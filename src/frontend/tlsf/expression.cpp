#include "frontend/tlsf/expression.hpp"

#include <algorithm>
#include <charconv>
#include <span>

namespace herbrand::tlsf {
namespace {

using enum Operator;

struct Spelling {
  std::string_view symbol;
  std::string_view word;
  Operator op;
  uint8_t power;
  bool groups_right = false;
};

constexpr uint8_t kLooseUntilPower = 8;
constexpr uint8_t kLogicPower = 9;
constexpr uint8_t kSetPower = 15;
constexpr uint8_t kNumberPower = 19;

// clang-format off
constexpr Spelling kInfixes[] = {
    {"&&", "AND", And, 7}, {"&", "&", And, 7}, {"||", "OR", Or, 6}, {"|", "|", Or, 6},
    {"->", "IMPLIES", Implies, 5, true}, {"<->", "EQUIV", Iff, 5, true},
    {"W", "W", WeakUntil, 4, true}, {"U", "U", Until, 3, true}, {"R", "R", Release, 2}, {"~", "~", Match, 1},
    {"<-", "IN", Member, 10}, {"ELEM", "ELEM", Member, 10},
    {"==", "EQ", Equal, 11}, {"!=", "NEQ", Unequal, 11}, {"/=", "/=", Unequal, 11},
    {"<", "LE", Less, 11}, {"<=", "LEQ", AtMost, 11}, {">", "GE", Greater, 11}, {">=", "GEQ", AtLeast, 11},
    {"(+)", "CUP", Union, 12}, {"(*)", "CAP", Intersection, 13},
    {"(\\)", "SETMINUS", Difference, 14, true}, {"(-)", "(-)", Difference, 14, true},
    {"+", "PLUS", Add, 16}, {"-", "MINUS", Subtract, 16},
    {"/", "DIV", Divide, 17, true}, {"%", "MOD", Remainder, 17, true}, {"*", "MUL", Multiply, 18},
};
constexpr Spelling kPrefixes[] = {
    {"!", "NOT", Not, kLogicPower}, {"~", "~", Not, kLogicPower}, {"X", "X", Next, kLogicPower},
    {"G", "G", Always, kLogicPower}, {"F", "F", Eventually, kLogicPower},
    {"SIZEOF", "SIZEOF", SizeOf, kNumberPower}, {"SIZE", "SIZE", Size, kNumberPower},
    {"MIN", "MIN", Min, kNumberPower}, {"MAX", "MAX", Max, kNumberPower},
};
// Those that have a part in square brackets.
constexpr Spelling kHeads[] = {
    {"X", "X", NextBy, kLogicPower}, {"G", "G", AlwaysWithin, kLogicPower}, {"F", "F", EventuallyWithin, kLogicPower},
    {"&&", "AND", And, kLogicPower}, {"FORALL", "FORALL", And, kLogicPower},
    {"||", "OR", Or, kLogicPower}, {"EXISTS", "EXISTS", Or, kLogicPower},
    {"+", "SUM", Add, kNumberPower}, {"*", "PROD", Multiply, kNumberPower},
    {"(+)", "CUP", Union, kSetPower}, {"(*)", "CAP", Intersection, kSetPower},
};
// clang-format on

const Spelling* find_spelling(std::span<const Spelling> table, std::string_view text) {
  for (const Spelling& row : table) {
    if (row.symbol == text || row.word == text) return &row;
  }
  return nullptr;
}

class ExpressionParser {
 public:
  ExpressionParser(Lexer& lexer, Expressions& expressions, const Notation& notation)
      : lexer_(lexer), expressions_(expressions), notation_(notation) {}

  uint32_t parse() {
    do {
      while (!read_operand()) {
      }
    } while (read_connection());
    return operands_.front();
  }

 private:
  enum class Role : uint8_t { Operator, BigOperator, Parenthesis, Arguments, Head };
  struct Pending {
    Role role;
    Operator op;
    Token token;
    size_t first;  // of its operands
    uint8_t power = 0;
    std::string_view closer{};  // of a bracket that is open
  };

  uint32_t add(Expression expression) {
    expressions_.push_back(std::move(expression));
    return expressions_.size() - 1;
  }

  bool leaf(Operator op, const Token& token, int64_t number = 0) {
    operands_.push_back(add({op, token.offset, {}, token.text, number}));
    return true;
  }

  bool open(Role role, Operator op, const Token& token, uint8_t power, std::string_view closer = {}) {
    if (pending_.size() > 2 * kDeepestNesting) lexer_.fail(token.offset, "the nesting passes the limit of 1,000,000");
    if (!closer.empty()) brackets_.push_back(pending_.size());
    pending_.push_back({role, op, token, operands_.size(), power, closer});
    return false;
  }

  // Returns false after a prefix or an opening bracket.
  bool read_operand() {
    const Token token = lexer_.peek();
    if (token.type == Token::Type::Number) {
      int64_t number = 0;
      if (std::from_chars(token.text.begin(), token.text.end(), number).ec != std::errc()) {
        lexer_.fail(token.offset, "the number is too large");
      }
      lexer_.take();
      return notation_.is_loose && number <= 1 && !is_in("]") ? leaf(number == 1 ? True : False, token)
                                                              : leaf(Number, token, number);
    }
    if (lexer_.accept("(")) return open(Role::Parenthesis, Set, token, 0, ")");
    if (lexer_.accept("|")) return open(Role::Arguments, Size, token, 0, "|");
    if (lexer_.accept("{")) return lexer_.accept("}") ? leaf(Set, token) : open(Role::Arguments, Set, token, 0, "}");
    const Spelling* head = find_spelling(kHeads, token.text);
    const Spelling* prefix = find_spelling(kPrefixes, token.text);
    if (head != nullptr || prefix != nullptr) {
      lexer_.take();
      if (head != nullptr && lexer_.accept("[")) return open(Role::Head, head->op, token, head->power, "]");
      if (prefix == nullptr) lexer_.fail(token.offset, "expected an expression before " + std::string(token.text));
      return open(Role::Operator, prefix->op, token, prefix->power);
    }
    if (token.type != Token::Type::Word || find_spelling(kInfixes, token.text) != nullptr) {
      lexer_.fail_expecting("an expression");
    }
    return read_word(lexer_.take());
  }

  bool read_word(const Token& token) {
    if (token.text == "true" || token.text == "otherwise") return leaf(True, token);
    if (token.text == "false") return leaf(False, token);
    if (token.text == "_") return leaf(Wildcard, token);
    if (const size_t count = glued_operators(token.text); count > 0) {
      for (size_t i = 0; i < count; ++i) {
        open(Role::Operator, find_spelling(kPrefixes, token.text.substr(i, 1))->op, token, kLogicPower);
      }
      lexer_.seek(token.offset + count);
      return false;
    }
    if (lexer_.accept("(")) return lexer_.accept(")") ? leaf(Call, token) : open(Role::Arguments, Call, token, 0, ")");
    if (!lexer_.accept("[")) return leaf(Name, token);
    open(Role::Arguments, Index, token, 0, "]");
    return !leaf(Name, token);
  }

  [[nodiscard]] size_t glued_operators(std::string_view word) const {
    if (!notation_.is_loose) return 0;
    const size_t most = std::min(word.find_first_not_of("XGF"), word.size());
    for (size_t count = 0; count <= most; ++count) {
      if (notation_.is_declared(word.substr(count))) return count;
    }
    return most == word.size() || (word[most] >= 'a' && word[most] <= 'z') ? most : 0;
  }

  [[nodiscard]] bool is_in(std::string_view closer) const {
    return !brackets_.empty() && pending_[brackets_.back()].closer == closer;
  }

  // Reads up to the next operand. Returns false at the end of the expression.
  bool read_connection() {
    while (true) {
      const Token token = lexer_.peek();
      if (const Spelling* infix = is_in(token.text) ? nullptr : find_spelling(kInfixes, token.text)) {
        const bool is_loose = notation_.is_loose && infix->op >= WeakUntil && infix->op <= Release;
        const uint8_t power = is_loose ? kLooseUntilPower : infix->power;
        reduce_from(power + (infix->groups_right || is_loose ? 1 : 0));
        open(Role::Operator, infix->op, lexer_.take(), power);
        --pending_.back().first;
        return true;
      }
      reduce_from(0);
      if (pending_.empty()) return false;
      Pending& bracket = pending_.back();
      if (accept_separator(bracket)) return true;
      lexer_.expect(std::exchange(bracket.closer, {}));
      brackets_.pop_back();
      if (bracket.role == Role::Head) {
        bracket.role = bracket.op >= NextBy && bracket.op <= EventuallyWithin ? Role::Operator : Role::BigOperator;
        return true;
      }
      reduce();
    }
  }

  bool accept_separator(Pending& bracket) {
    const size_t count = operands_.size() - bracket.first;
    if (bracket.role == Role::Parenthesis) return false;
    switch (bracket.op) {
      case Index:
      case Size:
      case Range:
      case NextBy: return false;
      case AlwaysWithin:
      case EventuallyWithin:
        if (count == 1) lexer_.expect(":");
        return count == 1;
      default:
        if (bracket.op != Set || count != 2 || !lexer_.accept("..")) return lexer_.accept(",");
        bracket.op = Range;
        return true;
    }
  }

  void reduce_from(uint8_t power) {
    while (!pending_.empty() && pending_.back().closer.empty() && pending_.back().power >= power) reduce();
  }

  void reduce() {
    const Pending top = pending_.back();
    pending_.pop_back();
    if (top.role == Role::Parenthesis) return;
    std::vector<uint32_t> operands(operands_.begin() + top.first, operands_.end());
    operands_.resize(top.first);
    if (top.role != Role::BigOperator) {
      operands_.push_back(add({top.op, top.token.offset, std::move(operands), top.token.text}));
      return;
    }
    uint32_t body = operands.back();
    for (size_t i = operands.size() - 1; i-- > 0;) body = big(top.op, operands[i], body);
    operands_.push_back(body);
  }

  uint32_t big(Operator op, uint32_t binding, uint32_t body) {
    const Expression outer = expressions_[binding];
    const auto is_order = [](const Expression& e) { return e.op == Less || e.op == AtMost; };
    const auto over = [&](uint32_t variable, uint32_t set) {
      if (expressions_[variable].op != Name) lexer_.fail(expressions_[variable].offset, "expected a variable");
      return add({Big, outer.offset, {set, body}, expressions_[variable].name, static_cast<int64_t>(op)});
    };
    if (outer.op == Member) return over(outer.operands[0], outer.operands[1]);
    if (!is_order(outer) || !is_order(expressions_[outer.operands[0]])) {
      lexer_.fail(outer.offset, "expected a range such as 0 <= i < n, or i IN set");
    }
    const Expression inner = expressions_[outer.operands[0]];
    const int64_t ends = (inner.op == Less ? kOpenBelow : 0) | (outer.op == Less ? kOpenAbove : 0);
    return over(inner.operands[1], add({Interval, outer.offset, {inner.operands[0], outer.operands[1]}, {}, ends}));
  }

  Lexer& lexer_;
  Expressions& expressions_;
  const Notation& notation_;
  std::vector<uint32_t> operands_;
  std::vector<Pending> pending_;
  std::vector<size_t> brackets_;  // positions in `pending_`
};

}  // namespace

uint32_t parse_expression(Lexer& lexer, Expressions& expressions, const Notation& notation) {
  return ExpressionParser(lexer, expressions, notation).parse();
}

}  // namespace herbrand::tlsf
