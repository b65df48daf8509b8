// Evaluates TLSF expressions with a stack of its own. Each call with the same arguments is evaluated once.
#pragma once

#include <optional>

#include "frontend/tlsf/values.hpp"

namespace herbrand::tlsf {

class Evaluator {
 public:
  // The lexer reports the errors.
  Evaluator(const Lexer& lexer, const Expressions& expressions, ValueStore& values, Budget& budget)
      : lexer_(lexer), expressions_(expressions), values_(values), budget_(budget) {}

  // A definition may use later ones.
  void define(const Token& name, std::vector<std::string_view> parameters, uint32_t body);
  void define(const Token& name, Value value);
  [[nodiscard]] bool is_defined(std::string_view name) const { return definitions_.contains(name); }

  Value evaluate(uint32_t expression);

 private:
  static constexpr uint32_t kNoScope = UINT32_MAX;

  struct Definition {
    std::vector<std::string_view> parameters;
    uint32_t body = 0;
    std::optional<Value> value;
  };
  // A scope is its innermost binding.
  struct Binding {
    std::string_view name;
    Value value;
    uint32_t outer;
  };
  struct Frame {
    uint32_t expression;
    uint32_t scope;
    size_t first_result;
    size_t first_binding;
    size_t next_case = 0;
  };

  void add_definition(const Token& name, Definition definition);
  void enter(uint32_t expression, uint32_t scope);
  void finish(Value value);
  uint32_t bind(std::string_view name, Value value, uint32_t outer);
  void step();
  void step_call(const Frame& frame, const Expression& call);
  void step_big(const Frame& frame, const Expression& big);
  void step_cases(const Frame& frame, const Expression& cases);
  bool match(uint32_t pattern, Value value, uint32_t& scope);
  [[nodiscard]] ValueList results_from(size_t first) const { return {results_.begin() + first, results_.end()}; }

  const Lexer& lexer_;
  const Expressions& expressions_;
  ValueStore& values_;
  Budget& budget_;
  HashMap<std::string_view, Definition> definitions_;
  HashMap<std::vector<uint32_t>, Value> calls_;  // by the arguments and the body
  std::vector<Binding> bindings_;
  std::vector<Frame> frames_;
  ValueList results_;
};

}  // namespace herbrand::tlsf
