#include "frontend/tptp/formulas.hpp"

#include <algorithm>
#include <utility>

#include "frontend/tptp/operators.hpp"
#include "term/substitution.hpp"

namespace herbrand::tptp {
namespace {

bool binds_variables(Tag tag) { return tag >= Tag::Forall && tag <= Tag::Description; }

}  // namespace

Term FormulaBuilder::build(const Syntax& syntax, NodeIndex root, Dialect dialect) {
  syntax_ = &syntax;
  dialect_ = dialect;
  results_.clear();
  if (dialect == Dialect::Clauses) bind_free_variables();
  open(root, true);
  while (!frames_.empty()) {
    const Frame top = frames_.back();
    if (top.next != kNoNode) {
      open_child(top);
      continue;
    }
    frames_.pop_back();
    const Term result = close(top, Terms(results_).subspan(top.first_result));
    unbind_from(top.first_local);
    results_.resize(top.first_result);
    results_.push_back(result);
  }
  require(at(root), results_.back(), kBool);
  const Term formula = locals_.empty() ? results_.back() : terms_.forall({sorts_from(0)}, results_.back());
  unbind_from(0);
  return formula;
}

void FormulaBuilder::require(const Node& node, Term term, Sort sort) const {
  if (terms_.sort(term) == sort) return;
  fail(node.text, {"this has the type ", vocabulary_.spell(terms_.sort(term)), ", not ", vocabulary_.spell(sort)});
}

const FormulaBuilder::Local* FormulaBuilder::find_local(const Node& node) {
  const auto& scope = scope_of(node.tag == Tag::Variable);
  if (scope.empty()) return nullptr;
  const auto found = scope.find(node.text);
  return found == scope.end() || found->second == kUnbound ? nullptr : &locals_[found->second];
}

void FormulaBuilder::bind(Local local) {
  local.depth = depth_;
  if (local.is_variable) ++depth_;
  uint32_t& innermost = scope_of(local.is_variable).try_emplace(local.name, kUnbound).first.value();
  local.shadowed = std::exchange(innermost, locals_.size());
  locals_.push_back(local);
}

// The first variable of a binder has index 0, and so is the innermost. Of two with one name the later counts.
void FormulaBuilder::bind_variables(std::vector<Local> variables) {
  const size_t first = locals_.size();
  for (; !variables.empty(); variables.pop_back()) {
    Local& variable = variables.back();
    const auto known = variables_.find(variable.name);
    if (known != variables_.end() && known->second != kUnbound && known->second >= first) variable.name = {};
    bind(variable);
  }
}

void FormulaBuilder::unbind_from(size_t first) {
  for (; locals_.size() > first; locals_.pop_back()) {
    const Local& local = locals_.back();
    scope_of(local.is_variable)[local.name] = local.shadowed;
    depth_ = local.depth;
  }
}

std::vector<Sort> FormulaBuilder::sorts_from(size_t first) const {
  std::vector<Sort> sorts;
  sorts.reserve(locals_.size() - first);
  for (size_t i = locals_.size(); i > first; --i) sorts.push_back(locals_[i - 1].type.sort);
  return sorts;
}

FormulaBuilder::Local FormulaBuilder::read_variable(const Node& node) {
  const bool is_typed = node.tag == Tag::Typing;
  const Node& name = is_typed ? at(node.first) : node;
  if (name.tag != Tag::Variable || name.child_count > 0) fail(name.text, {"expected a variable"});
  return {name.text, true, is_typed ? vocabulary_.read_type(*syntax_, at(node.last)) : Type{vocabulary_.individuals()},
          0};
}

void FormulaBuilder::bind_free_variables() {
  for (const Node& node : syntax_->nodes()) {
    if (node.tag == Tag::Variable && find_local(node) == nullptr)
      bind({node.text, true, {vocabulary_.individuals()}, 0});
  }
  std::vector<Local> variables = locals_;
  unbind_from(0);
  bind_variables(std::move(variables));
}

void FormulaBuilder::open(NodeIndex index, bool is_formula) {
  const Node& node = at(index);
  Frame frame{index, node.first, static_cast<uint32_t>(results_.size()), static_cast<uint32_t>(locals_.size()),
              is_formula};
  if (binds_variables(node.tag)) {
    std::vector<Local> variables;
    for (const NodeIndex item : items_of(node.first)) variables.push_back(read_variable(at(item)));
    bind_variables(std::move(variables));
    frame.next = node.last;
  } else if (node.tag == Tag::Let) {
    if (node.child_count != 3) fail(node.text, {"$let takes types, definitions and a body"});
    frame.next = items_of(at(node.first).next)[0];
  } else if (node.tag == Tag::List) {
    fail(node.text, {"tuples are not supported"});
  } else if (node.tag >= Tag::Typing && node.tag <= Tag::Product) {
    fail(node.text, {"expected a formula or a term, but found '", node.text, "'"});
  }
  frames_.push_back(frame);
}

void FormulaBuilder::open_child(Frame frame) {
  const Node& node = at(frame.node);
  const size_t position = results_.size() - frame.first_result;
  frames_.back().next = at(frame.next).next;
  bool is_formula = node.tag != Tag::Equality;
  if (node.tag == Tag::Let) {
    if (frame.next != node.last) {
      if (frames_.back().next == kNoNode) frames_.back().next = node.last;
      return open_definition(frame, frame.next);
    }
    bind_definitions(frame);
    is_formula = frame.is_formula;
  } else if (node.tag == Tag::Assign) {
    is_formula = frame.is_formula;
  } else if (node.tag == Tag::Defined) {
    is_formula = takes_formula(node.text, position, frame.is_formula);
  } else if (node.tag == Tag::Word) {
    const Symbol symbol = dialect_ == Dialect::Typed ? vocabulary_.find(node.text) : Symbol();
    is_formula =
        symbol && position < terms_.info(symbol).domain.size() && terms_.info(symbol).domain[position] == kBool;
  }
  open(frame.next, is_formula);
}

Term FormulaBuilder::close(const Frame& frame, Terms args) {
  const Node& node = at(frame.node);
  switch (node.tag) {
    case Tag::Word: return close_word(frame, args);
    case Tag::Variable: {
      const Local* local = find_local(node);
      if (local == nullptr) fail(node.text, {"the variable ", node.text, " is not bound"});
      return call_function(vocabulary_, node.text, terms_.var(depth_ - 1 - local->depth, local->type.sort), args);
    }
    case Tag::Object: return vocabulary_.distinct_object(std::string(node.text));
    case Tag::Number: {
      const Term number = read_number(vocabulary_, node.text);
      return dialect_ >= Dialect::Typed ? number : vocabulary_.distinct_object(terms_.value(number).to_string());
    }
    case Tag::At: return call_function(vocabulary_, node.text, args[0], args.subspan(1));
    case Tag::Let: return args.back();
    case Tag::Assign: return terms_.lambda(sorts_from(frame.first_local), args[0]);
    default:
      return binds_variables(node.tag) ? close_binder(frame, args[0]) : apply_operator(vocabulary_, node.text, args);
  }
}

Term FormulaBuilder::close_word(const Frame& frame, Terms args) {
  const Node& node = at(frame.node);
  if (const Local* local = find_local(node)) {
    check_arguments(vocabulary_, node.text, terms_.domain_of(local->type.sort), args);
    const uint32_t further = depth_ - local->depth;
    if (terms_.kind(local->value) == Kind::Lambda && terms_.binder(local->value).sorts.size() == args.size()) {
      return substitute(terms_, terms_.body(local->value), args, further);
    }
    return terms_.call(shift(terms_, local->value, further), args);
  }
  Symbol symbol = vocabulary_.find(node.text);
  if (!symbol) {
    if (dialect_ == Dialect::HigherOrder) fail(node.text, {"'", node.text, "' is not declared"});
    symbol = vocabulary_.declare_by_use(node.text, args.size(), frame.is_formula);
  }
  check_arguments(vocabulary_, node.text, terms_.info(symbol).domain, args);
  return terms_.apply(symbol, args);
}

Term FormulaBuilder::close_binder(const Frame& frame, Term body) {
  const Node& node = at(frame.node);
  const std::vector<Sort> sorts = sorts_from(frame.first_local);
  if (node.tag != Tag::Lambda) require(at(node.last), body, kBool);
  if (node.tag == Tag::Forall || node.tag == Tag::Exists) {
    if (node.tag == Tag::Exists) body = terms_.negate(body);
    for (size_t i = 0; vocabulary_.guards_rationals && i < sorts.size(); ++i) {
      if (!locals_[locals_.size() - 1 - i].type.is_rational) continue;
      body = terms_.make(Kind::Or, {terms_.negate(vocabulary_.is_rational(terms_.var(i, kReal))), body});
    }
    const Term universal = terms_.forall({sorts}, body);
    return node.tag == Tag::Exists ? terms_.negate(universal) : universal;
  }
  if (dialect_ != Dialect::HigherOrder) fail(node.text, {"'", node.text, "' needs THF"});
  const Term function = terms_.lambda(sorts, body);
  if (terms_.info(terms_.sort(function)).order > kHighestOrder) {
    fail(node.text, {"the order of this type is above the limit of 64"});
  }
  if (node.tag == Tag::Lambda) return function;
  if (sorts.size() > 1) fail(node.text, {"'", node.text, "' binds one variable"});
  return node.tag == Tag::Choice ? vocabulary_.choices.choice(function) : vocabulary_.choices.description(function);
}

// A lone item needs no brackets.
std::vector<NodeIndex> FormulaBuilder::items_of(NodeIndex list) const {
  if (at(list).tag != Tag::List) return {list};
  std::vector<NodeIndex> items;
  for (NodeIndex item = at(list).first; item != kNoNode; item = at(item).next) items.push_back(item);
  return items;
}

Type FormulaBuilder::type_in_let(const Node& let, const Node& name) {
  for (const NodeIndex item : items_of(let.first)) {
    if (at(item).tag != Tag::Typing) fail(at(item).text, {"expected a declaration, as in 'name: type'"});
    if (at(at(item).first).text == name.text) return vocabulary_.read_type(*syntax_, at(at(item).last));
  }
  fail(name.text, {"this $let gives no type to '", name.text, "'"});
}

// The definitions of one `$let` do not see each other.
void FormulaBuilder::open_definition(const Frame& let, NodeIndex assignment) {
  const Node& node = at(assignment);
  if (node.tag != Tag::Assign) fail(node.text, {"expected a definition, as in 'name := term'"});
  const Node& head = at(node.first);
  if (head.tag == Tag::List) fail(head.text, {"tuples are not supported"});
  if (head.tag != Tag::Word) fail(head.text, {"only a plain name can be defined"});
  const Sort sort = type_in_let(at(let.node), head).sort;
  const std::span<const Sort> domain = terms_.domain_of(sort);
  std::vector<Local> parameters;
  for (NodeIndex item = head.first; item != kNoNode; item = at(item).next) {
    if (at(item).tag != Tag::Variable || at(item).child_count > 0) fail(at(item).text, {"expected a variable"});
    if (parameters.size() == domain.size()) fail(at(item).text, {"'", head.text, "' has too many parameters"});
    parameters.push_back({at(item).text, true, {domain[parameters.size()]}, 0});
  }
  frames_.push_back({assignment, node.last, static_cast<uint32_t>(results_.size()),
                     static_cast<uint32_t>(locals_.size()), terms_.range_of(sort) == kBool});
  bind_variables(std::move(parameters));
}

void FormulaBuilder::bind_definitions(const Frame& let) {
  size_t result = let.first_result;
  for (const NodeIndex assignment : items_of(at(at(let.node).first).next)) {
    const Node& head = at(at(assignment).first);
    const Type type = type_in_let(at(let.node), head);
    require(head, results_[result], type.sort);
    bind({head.text, false, type, 0, results_[result++]});
  }
}

}  // namespace herbrand::tptp
