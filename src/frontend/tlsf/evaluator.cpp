#include "frontend/tlsf/evaluator.hpp"

namespace herbrand::tlsf {

void Evaluator::add_definition(const Token& name, Definition definition) {
  if (!definitions_.emplace(name.text, std::move(definition)).second) {
    lexer_.fail(name.offset, std::string(name.text) + " is declared twice");
  }
}

void Evaluator::define(const Token& name, std::vector<std::string_view> parameters, uint32_t body) {
  add_definition(name, {std::move(parameters), body, {}});
}

void Evaluator::define(const Token& name, Value value) { add_definition(name, {{}, 0, value}); }

Value Evaluator::evaluate(uint32_t expression) {
  results_.clear();
  enter(expression, kNoScope);
  try {
    while (!frames_.empty()) step();
  } catch (const ValueError& error) {
    lexer_.fail(expressions_[frames_.back().expression].offset, error.what());
  }
  return results_.back();
}

void Evaluator::enter(uint32_t expression, uint32_t scope) {
  if (frames_.size() > 2 * kDeepestNesting) throw ValueError("the nesting or recursion passes the limit of 1,000,000");
  frames_.push_back({expression, scope, results_.size(), bindings_.size()});
}

void Evaluator::finish(Value value) {
  results_.resize(frames_.back().first_result);
  bindings_.resize(frames_.back().first_binding);
  results_.push_back(value);
  frames_.pop_back();
}

uint32_t Evaluator::bind(std::string_view name, Value value, uint32_t outer) {
  bindings_.push_back({name, value, outer});
  return bindings_.size() - 1;
}

void Evaluator::step() {
  budget_.charge(3);
  const Frame frame = frames_.back();
  const Expression& expression = expressions_[frame.expression];
  const size_t done = results_.size() - frame.first_result;
  if (expression.op == Operator::Number) return finish(values_.number(expression.number));
  if (expression.op == Operator::Big) return step_big(frame, expression);
  if (expression.op == Operator::Cases) return step_cases(frame, expression);
  if (done < expression.operands.size()) return enter(expression.operands[done], frame.scope);
  if (expression.op == Operator::Name || expression.op == Operator::Call) return step_call(frame, expression);
  finish(values_.apply(expression.op, results_from(frame.first_result), expression.number));
}

void Evaluator::step_call(const Frame& frame, const Expression& call) {
  for (uint32_t at = frame.scope; at != kNoScope && call.op == Operator::Name; at = bindings_[at].outer) {
    budget_.charge();
    if (bindings_[at].name == call.name) return finish(bindings_[at].value);
  }
  const auto found = definitions_.find(call.name);
  if (found == definitions_.end()) throw ValueError(std::string(call.name) + " is not declared");
  const Definition& definition = found->second;
  const size_t arity = definition.parameters.size();
  if (arity != call.operands.size()) {
    throw ValueError(std::string(call.name) + " takes " + std::to_string(arity) + " arguments");
  }
  if (definition.value) return finish(*definition.value);
  ValueList key = results_from(frame.first_result);
  const bool has_returned = key.size() > arity;
  key.resize(arity);
  key.push_back(definition.body);
  if (has_returned) calls_[key] = results_.back();
  if (const auto known = calls_.find(key); known != calls_.end()) return finish(known->second);
  uint32_t scope = kNoScope;
  for (size_t i = 0; i < arity; ++i) scope = bind(definition.parameters[i], key[i], scope);
  enter(definition.body, scope);
}

// The results are the set, and then the body for each member.
void Evaluator::step_big(const Frame& frame, const Expression& big) {
  const size_t done = results_.size() - frame.first_result;
  if (done == 0) return enter(big.operands[0], frame.scope);
  const ValueList& members = values_.as_set(results_[frame.first_result]);
  if (done <= members.size()) return enter(big.operands[1], bind(big.name, members[done - 1], frame.scope));
  finish(values_.apply(static_cast<Operator>(big.number), results_from(frame.first_result + 1)));
}

// The results are the present guard, or what it matches, and then the value.
void Evaluator::step_cases(const Frame& frame, const Expression& cases) {
  const size_t done = results_.size() - frame.first_result;
  if (done == 2) return finish(results_.back());
  if (frame.next_case == cases.operands.size()) throw ValueError("none of the cases applies");
  const Expression& guard = expressions_[cases.operands[frame.next_case]];
  const bool is_match = guard.op == Operator::Match;
  if (done == 0) return enter(is_match ? guard.operands[0] : cases.operands[frame.next_case], frame.scope);
  const synth::Formula truth = values_.as_formula(results_.back());
  if (!is_match && truth != synth::kTruth && truth != synth::kFalsity) {
    lexer_.fail(guard.offset, "a guard must not depend on signals");
  }
  uint32_t scope = frame.scope;
  if (is_match ? match(guard.operands[1], results_.back(), scope) : truth == synth::kTruth) {
    return enter(cases.operands[frame.next_case + 1], scope);
  }
  results_.pop_back();
  frames_.back().next_case += 2;
}

bool Evaluator::match(uint32_t pattern, Value value, uint32_t& scope) {
  for (std::vector<std::pair<uint32_t, Value>> open{{pattern, value}}; !open.empty();) {
    budget_.charge(3);
    const Expression& part = expressions_[open.back().first];
    const Value subject = open.back().second;
    open.pop_back();
    if (part.op == Operator::Name) scope = bind(part.name, subject, scope);
    if (part.op == Operator::Name || part.op == Operator::Wildcard) continue;
    if (part.op < Operator::True || part.op > Operator::Release) lexer_.fail(part.offset, "expected a pattern");
    const ValueList& operands = values_.operands(subject);
    if (part.op != values_.op(subject) || part.operands.size() != operands.size()) return false;
    for (size_t i = 0; i < operands.size(); ++i) open.emplace_back(part.operands[i], operands[i]);
  }
  return true;
}

}  // namespace herbrand::tlsf
