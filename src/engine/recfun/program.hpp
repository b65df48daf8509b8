// The function definitions among some facts, and the assertions that remain.
//
// The cases of one function must exclude each other; where none applies it equals a fresh uninterpreted function. So
// the defining facts hold exactly if each function equals its body. Nothing here says that such functions exist.
//
//   len(nil) = 0,  forall x, l. len(cons(x, l)) = 1 + len(l)
//   len(l) := ite(is-cons(l), 1 + len(tail(l)), ite(is-nil(l), 0, rest(l)))
#pragma once

#include <span>
#include <vector>

#include "engine/search.hpp"

namespace herbrand::recfun {

struct Function {
  Symbol symbol;
  Term body;           // Var i is argument i; it has no quantifier, and is not in normal form
  uint32_t group = 0;  // shared by functions that call each other
  bool is_recursive = false;
  Symbol rest{};  // what it equals where no case applies, if that can be
};

class Program {
 public:
  explicit Program(const SearchInput& input);

  // By increasing group, which puts a function after those that it calls from other groups.
  [[nodiscard]] std::span<const Function> functions() const { return functions_; }
  // The function that the term calls, if it is a call of a defined one.
  [[nodiscard]] const Function* callee(Term term) const {
    if (terms_.kind(term) != Kind::Apply || terms_.payload(term) >= positions_.size()) return nullptr;
    const uint32_t position = positions_[terms_.payload(term)];
    return position == kUndefined ? nullptr : &functions_[position];
  }
  [[nodiscard]] size_t position(const Function& function) const { return &function - functions_.data(); }
  [[nodiscard]] bool has_recursion() const;

  [[nodiscard]] const std::vector<Term>& defining_facts() const { return defining_facts_; }
  [[nodiscard]] const std::vector<Term>& assertions() const { return assertions_; }

 private:
  static constexpr uint32_t kUndefined = UINT32_MAX;

  void number_functions();
  void find_groups();

  const TermStore& terms_;
  std::vector<Function> functions_;
  std::vector<uint32_t> positions_;  // by symbol
  std::vector<Term> defining_facts_;
  std::vector<Term> assertions_;
};

// The only preprocessing that leaves definitions as they were written: it splits conjunctions, and gives the outermost
// existentials Skolem constants.
Problem open_goals(Environment environment, Derivation& derivation, const std::vector<Fact>& input);

}  // namespace herbrand::recfun
