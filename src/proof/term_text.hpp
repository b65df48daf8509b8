// The terms of a proof as text. One that occurs twice is written once, as `(! term :named @p7)`, open or not.
//
// All terms are counted first, and then written in any order. A symbol that the solver made is defined in the proof.
#pragma once

#include <string>
#include <vector>

#include "proof/proof.hpp"
#include "proof/variables.hpp"

namespace herbrand::proof {

class TermText {
 public:
  // `declared` has all the symbols of the problem, used or not.
  TermText(Proof& proof, Variables& variables, const Signature& declared, std::string& out);

  void count(Term term);
  // The `define-fun` commands for the made symbols in what was counted.
  void write_definitions();
  void write(Term term);
  // One that the problem does not have. The stems k, p and v are taken.
  void write_name(char stem, uint32_t number);
  // As `(x S)`.
  void write_declaration(Term variable);

 private:
  struct Usage {
    uint32_t count = 0;
    uint32_t number = 0;  // once it has a name
  };
  struct Frame {
    Term term;
    Terms parts;
    uint32_t next;
  };

  [[nodiscard]] bool is_made(Term term) const;
  [[nodiscard]] bool is_overloaded(Term term) const;
  [[nodiscard]] bool is_worth_naming(Term term) const;
  [[nodiscard]] Term binder_of(Term term) const;
  Terms parts_of(Term term);
  Terms definition_of(Symbol symbol);
  void write_operator(Term term);
  void write_declarations(Terms variables);
  void begin(Term term);

  Proof& proof_;
  TermStore& terms_;
  Variables& variables_;
  std::string& out_;
  std::string prefix_ = "@";              // with which no symbol of the problem starts
  HashSet<std::string_view> overloaded_;  // names whose arguments do not tell which symbol is meant
  TermMap<Usage> usages_;
  TermMap<Term> bodies_;
  HashSet<Symbol> met_;
  std::vector<std::pair<Symbol, Term>> definitions_;  // each after those that it uses
  Arena<Term> lists_;
  std::vector<Frame> stack_;
  uint32_t named_ = 0;
};

}  // namespace herbrand::proof
