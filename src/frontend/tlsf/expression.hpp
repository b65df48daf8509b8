// The expressions of TLSF as trees, and their parser, which keeps its own stacks.
//
//   &&[0 <= i < n] g[i]   is   Big{And, "i"}(Interval(0, n), Index(g, i))
#pragma once

#include <functional>
#include <vector>

#include "frontend/tlsf/lexer.hpp"

namespace herbrand::tlsf {

// clang-format off
enum class Operator : uint8_t {
  Number, Name, Wildcard, Call, Index, Set, Range, Interval,
  SizeOf, Size, Min, Max, Multiply, Divide, Remainder, Add, Subtract, Difference, Intersection, Union,
  Equal, Unequal, Less, AtMost, Greater, AtLeast, Member,
  True, False, Not, Next, Always, Eventually, NextBy, AlwaysWithin, EventuallyWithin,
  And, Or, Implies, Iff, WeakUntil, Until, Release,
  Match, Big,
  Cases,  // guards and values in turn
  Signal, Bus, Valuations,  // only of values
};
// clang-format on

inline constexpr int64_t kOpenBelow = 1;
inline constexpr int64_t kOpenAbove = 2;
inline constexpr size_t kDeepestNesting = 1'000'000;

struct Expression {
  Operator op;
  size_t offset = 0;
  std::vector<uint32_t> operands{};
  // Of a Name or a Call, or the variable of a Big.
  std::string_view name{};
  // Of a Number; the open ends of an Interval; the operator of a Big.
  int64_t number = 0;
};

// An operand is a position in this list.
using Expressions = std::vector<Expression>;

// Loose is the notation of most LTL tools: U, W and R bind tighter than &&, and GFp needs no spaces.
struct Notation {
  bool is_loose = false;
  // For a loose one: a name that is declared is never taken for operators.
  std::function<bool(std::string_view)> is_declared{};
};

// Stops before the first token that cannot continue the expression.
uint32_t parse_expression(Lexer& lexer, Expressions& expressions, const Notation& notation = {});

}  // namespace herbrand::tlsf
