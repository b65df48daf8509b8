// Reads the terms of a proof, with the problem's symbols and the frontend's sort checks. Every failure is a
// CommandError.
//
// A name and a sort are one variable wherever they are bound. So a term that is named under one binder can be used
// under another, and each binder takes its variables out of the finished body. What the proof defines is expanded at
// once, and hides any symbol of the problem that has its name.
//
//   (forall ((x U)) (! (p x) :named n))  and then  (exists ((x U)) n)    are    Forall(p(Var 0)) and Exists(p(Var 0))
#pragma once

#include <bit>
#include <vector>

#include "check/alethe/formulas.hpp"
#include "frontend/smtlib/locals.hpp"
#include "frontend/smtlib/resolver.hpp"
#include "frontend/smtlib/sort_parser.hpp"

namespace herbrand::check::alethe {

// For looking a name up, never for ordering.
inline uint64_t key_of(const smtlib::Name& name) { return std::bit_cast<uintptr_t>(&name); }

class TermReader {
 public:
  TermReader(smtlib::Lexer& lexer, smtlib::SymbolTable& symbols, Formulas& formulas, Budget& budget);
  // Leaves the names as they were.
  ~TermReader() { locals_.clear(); }
  TermReader(const TermReader&) = delete;
  TermReader& operator=(const TermReader&) = delete;

  Term read();
  Term read(Sort sort, std::string_view what);
  // Those of an annotated term, up to its closing parenthesis.
  void read_attributes(Term term);
  // Skips a token or a list, which may hold fractions, and returns its text.
  std::string_view skip_value();
  // Forgets the term that an error interrupted.
  void abandon();
  // The arguments of define-fun, or of declare-fun, which leaves the function arbitrary.
  void read_definition();
  void read_declaration();

  // Reads `NAME SORT)`. The name means the variable once it is revealed in the locals.
  Term read_variable();
  smtlib::Locals& locals() { return locals_; }

 private:
  enum class Form : uint8_t { Apply, Call, Indexed, Test, Binder, Annotated };
  struct Frame {
    Form form;
    const char* place;
    size_t first_value;  // the values start with a binder's variables, or an operator's indices
    uint32_t first_local;
    const smtlib::Name* name = nullptr;
    Sort sort{};  // that `as` gave
    Binding binding = Binding::None;
  };
  struct Definition {
    std::vector<Sort> domain;
    Term body;
  };

  Term read_fraction();
  Term read_atom();
  void open_frame();
  void open_identifier(smtlib::Word word, Frame& frame);
  Term close_frame();
  Term close_binder(const Frame& frame, std::span<Term> values);
  Term close_indexed(const smtlib::Name& name, std::span<Term> values);
  Term apply(const smtlib::Name& name, std::span<Term> args, Sort sort = {});
  Term expand(const smtlib::Name& name, const Definition& definition, std::span<Term> args);
  Term call(Term function, Terms args);
  void define(const smtlib::Name& name, Definition definition);
  [[nodiscard]] std::vector<Sort> sorts_of(Terms variables) const;

  smtlib::Lexer& lexer_;
  smtlib::SymbolTable& symbols_;
  TermStore& terms_;
  Formulas& formulas_;
  Budget& budget_;
  smtlib::SortParser sorts_;
  smtlib::Resolver resolver_;
  smtlib::Locals locals_;
  std::vector<Frame> frames_;
  std::vector<Term> values_;
  HashMap<std::vector<uint64_t>, Term> variables_;  // by name and sort
  HashMap<uint64_t, Definition> definitions_;
};

}  // namespace herbrand::check::alethe
