// One formula or typing as a tree, by operator precedence with an explicit stack. One grammar serves all dialects.
//
// As the standard has it, `=` binds tighter than negation and quantifiers, and these tighter than `@` and the binary
// connectives, which need parentheses among themselves. The arguments of a name are its children however they are
// given.
//
//   ![X]: f @ X = a & b    is    And(At(Forall(List(X), f), Equality(X, a)), b)          (f @ a) @ b    is    f(a, b)
#pragma once

#include <vector>

#include "frontend/tptp/lexer.hpp"

namespace herbrand::tptp {

using NodeIndex = uint32_t;
inline constexpr NodeIndex kNoNode = UINT32_MAX;

struct Node {
  Tag tag;
  std::string_view text;
  bool is_enclosed = false;  // in parentheses
  uint32_t child_count = 0;
  NodeIndex first = kNoNode;
  NodeIndex last = kNoNode;
  NodeIndex next = kNoNode;  // among the children of its parent
};

class Syntax {
 public:
  // Replaces the tree, and returns its root. It stops before the first token that cannot continue the formula.
  NodeIndex parse(Lexer& lexer);

  const Node& operator[](NodeIndex index) const { return nodes_[index]; }
  // In the order of the text.
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

 private:
  // An operator that awaits its last operand, or an open bracket.
  struct Pending {
    Token token;
    NodeIndex node;  // what is known so far: the left operand, the binder, the name or the list
  };

  NodeIndex add(const Token& token);
  NodeIndex append(NodeIndex parent, NodeIndex child);
  void push(const Token& token, NodeIndex node);
  NodeIndex start_operand(Lexer& lexer);
  NodeIndex reduce(NodeIndex operand, int above);
  NodeIndex combine(const Token& token, NodeIndex left, NodeIndex right);
  NodeIndex continue_bracket(Lexer& lexer, NodeIndex item);

  std::vector<Node> nodes_;
  std::vector<Pending> pending_;
  size_t nesting_ = 0;
};

}  // namespace herbrand::tptp
