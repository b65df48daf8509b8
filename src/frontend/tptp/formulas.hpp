// From a syntax tree to a term: names are resolved and types are checked, with an explicit stack.
#pragma once

#include <vector>

#include "frontend/tptp/vocabulary.hpp"

namespace herbrand::tptp {

enum class Dialect : uint8_t { Clauses, Untyped, Typed, HigherOrder };

class FormulaBuilder {
 public:
  explicit FormulaBuilder(Vocabulary& vocabulary) : vocabulary_(vocabulary), terms_(vocabulary.terms) {}

  // A closed formula. Only a clause may have free variables, which are universal.
  Term build(const Syntax& syntax, NodeIndex root, Dialect dialect);

 private:
  static constexpr uint32_t kUnbound = UINT32_MAX;

  // A variable, or a symbol that `$let` defines.
  struct Local {
    std::string_view name;
    bool is_variable;
    Type type;
    uint32_t depth;  // the number of variables outside it
    Term value{};    // of a symbol, at that depth
    uint32_t shadowed = kUnbound;
  };
  struct Frame {
    NodeIndex node;
    NodeIndex next;  // the child to build next
    uint32_t first_result;
    uint32_t first_local;
    bool is_formula;  // whether an undeclared symbol here is a predicate
  };

  [[nodiscard]] const Node& at(NodeIndex index) const { return (*syntax_)[index]; }
  HashMap<std::string_view, uint32_t>& scope_of(bool is_variable) { return is_variable ? variables_ : let_symbols_; }
  const Local* find_local(const Node& node);
  void bind(Local local);
  void bind_variables(std::vector<Local> variables);
  void unbind_from(size_t first);
  [[nodiscard]] std::vector<Sort> sorts_from(size_t first) const;
  Local read_variable(const Node& node);
  void bind_free_variables();

  void open(NodeIndex index, bool is_formula);
  void open_child(Frame frame);
  Term close(const Frame& frame, Terms args);
  Term close_word(const Frame& frame, Terms args);
  Term close_binder(const Frame& frame, Term body);
  void require(const Node& node, Term term, Sort sort) const;

  [[nodiscard]] std::vector<NodeIndex> items_of(NodeIndex list) const;
  Type type_in_let(const Node& let, const Node& name);
  void open_definition(const Frame& let, NodeIndex assignment);
  void bind_definitions(const Frame& let);

  Vocabulary& vocabulary_;
  TermStore& terms_;
  const Syntax* syntax_ = nullptr;
  Dialect dialect_ = Dialect::Clauses;
  std::vector<Frame> frames_;
  std::vector<Term> results_;
  std::vector<Local> locals_;
  uint32_t depth_ = 0;  // the number of variables among the locals
  // By name, the innermost of the locals.
  HashMap<std::string_view, uint32_t> variables_;
  HashMap<std::string_view, uint32_t> let_symbols_;
};

}  // namespace herbrand::tptp
