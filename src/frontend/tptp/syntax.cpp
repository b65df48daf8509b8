#include "frontend/tptp/syntax.hpp"

namespace herbrand::tptp {
namespace {

constexpr size_t kDeepestNesting = 1'000'000;

bool is_infix(Tag tag) { return tag >= Tag::Typing && tag <= Tag::Equality; }
bool is_prefix(Tag tag) { return tag >= Tag::Not && tag <= Tag::Description; }
bool is_bracket(Tag tag) { return tag == Tag::Open || tag == Tag::OpenList; }
bool is_binary_connective(Tag tag) { return tag >= Tag::Connective && tag <= Tag::Or; }
bool takes_arguments(Tag tag) { return tag >= Tag::Word && tag <= Tag::Defined; }

int precedence(Tag tag) {
  switch (tag) {
    case Tag::Typing:
    case Tag::Assign: return 1;
    case Tag::Arrow: return 2;
    case Tag::Product: return 3;
    case Tag::Connective:
    case Tag::And:
    case Tag::Or: return 4;
    case Tag::At: return 5;
    case Tag::Equality: return 7;
    default: return is_prefix(tag) ? 6 : 0;
  }
}

}  // namespace

NodeIndex Syntax::add(const Token& token) {
  nodes_.push_back({token.tag, token.text});
  return nodes_.size() - 1;
}

NodeIndex Syntax::append(NodeIndex parent, NodeIndex child) {
  Node& node = nodes_[parent];
  (node.child_count++ == 0 ? node.first : nodes_[node.last].next) = child;
  node.last = child;
  return parent;
}

void Syntax::push(const Token& token, NodeIndex node) {
  if (is_bracket(token.tag) && ++nesting_ > kDeepestNesting) {
    fail(token.text, {"the nesting is deeper than the limit of 1000000"});
  }
  pending_.push_back({token, node});
}

NodeIndex Syntax::parse(Lexer& lexer) {
  nodes_.clear();
  pending_.clear();
  nesting_ = 0;
  NodeIndex operand = kNoNode;
  while (true) {
    if (operand == kNoNode) {
      operand = start_operand(lexer);
    } else if (const Tag tag = lexer.peek().tag; is_infix(tag)) {
      const NodeIndex left = reduce(operand, precedence(tag) - 1);
      push(lexer.take(), left);
      operand = kNoNode;
    } else {
      operand = reduce(operand, 0);
      if (pending_.empty()) return operand;
      operand = continue_bracket(lexer, operand);
    }
  }
}

// Returns the operand if one token is all of it.
NodeIndex Syntax::start_operand(Lexer& lexer) {
  const Token token = lexer.take();
  const Tag following = lexer.peek().tag;
  const bool is_operator = token.tag == Tag::Not || token.tag == Tag::Equality || is_binary_connective(token.tag);
  const bool is_after_open = !pending_.empty() && pending_.back().token.tag == Tag::Open;
  if (is_operator && is_after_open && (following == Tag::Close || following == Tag::At)) {
    return add({Tag::Defined, token.text});
  }
  if (token.tag == Tag::Object || token.tag == Tag::Number) return add(token);
  if (takes_arguments(token.tag)) {
    const NodeIndex name = add({token.tag == Tag::Defined && token.text == "$let" ? Tag::Let : token.tag, token.text});
    if (following != Tag::Open) return name;
    push(lexer.take(), name);
  } else if (token.tag == Tag::Open) {
    push(token, kNoNode);
  } else if (token.tag == Tag::OpenList) {
    push(token, add({Tag::List, token.text}));
  } else if (is_prefix(token.tag)) {
    push(token, add(token));
    if (token.tag != Tag::Not) {
      const Token bracket = lexer.expect(Tag::OpenList, "'[' and variables");
      push(bracket, add({Tag::List, bracket.text}));
    }
  } else {
    Lexer::reject(token, "a formula or a term");
  }
  return kNoNode;
}

NodeIndex Syntax::reduce(NodeIndex operand, int above) {
  while (!pending_.empty() && precedence(pending_.back().token.tag) > above) {
    const Pending top = pending_.back();
    pending_.pop_back();
    operand = is_prefix(top.token.tag) ? append(top.node, operand) : combine(top.token, top.node, operand);
  }
  return operand;
}

NodeIndex Syntax::combine(const Token& token, NodeIndex left, NodeIndex right) {
  const Tag before = nodes_[left].tag;
  const bool is_bare = !nodes_[left].is_enclosed;
  bool continues = false;
  switch (token.tag) {
    case Tag::At: continues = before == Tag::At || takes_arguments(before); break;
    case Tag::And:
    case Tag::Or:
    case Tag::Product: continues = before == token.tag; break;
    case Tag::Arrow: continues = before == Tag::Arrow && is_bare; break;
    default: break;
  }
  if (continues) {
    nodes_[left].is_enclosed = false;
    return append(left, right);
  }
  if (is_bare && is_infix(before) && precedence(before) == precedence(token.tag)) {
    fail(token.text, {"parentheses must say how '", nodes_[left].text, "' and '", token.text, "' are grouped"});
  }
  return append(append(add(token), left), right);
}

// Takes the comma or the closing bracket after an item. Returns the operand that this completes, if any.
NodeIndex Syntax::continue_bracket(Lexer& lexer, NodeIndex item) {
  const Pending open = pending_.back();
  if (open.node == kNoNode) {
    lexer.expect(Tag::Close, "')'");
    nodes_[item].is_enclosed = true;
  } else {
    item = append(open.node, item);
    if (lexer.accept(Tag::Comma)) return kNoNode;
    const bool is_list = open.token.tag == Tag::OpenList;
    lexer.expect(is_list ? Tag::CloseList : Tag::Close, is_list ? "',' or ']'" : "',' or ')'");
  }
  pending_.pop_back();
  --nesting_;
  if (pending_.empty()) return item;
  const Pending& outer = pending_.back();
  if (!is_prefix(outer.token.tag) || outer.token.tag == Tag::Not || nodes_[outer.node].child_count > 0) return item;
  append(outer.node, item);
  lexer.expect(Tag::Typing, "':' after the variables");
  return kNoNode;
}

}  // namespace herbrand::tptp
