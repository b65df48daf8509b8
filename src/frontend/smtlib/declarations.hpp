// Reads the arguments of the commands that declare and define, and enters the result in the symbol table.
// After an error the caller takes the symbol table back.
#pragma once

#include <vector>

#include "engine/solver.hpp"
#include "frontend/smtlib/term_parser.hpp"

namespace herbrand::smtlib {

class Declarations {
 public:
  Declarations(Lexer& lexer, SymbolTable& symbols, SortParser& sorts, TermParser& parser)
      : lexer_(lexer), symbols_(symbols), terms_(symbols.terms()), sorts_(sorts), parser_(parser) {}

  void declare_sort();
  void define_sort();
  void declare_const();
  void declare_fun();
  void define_const();
  void define_fun();
  std::vector<RecursiveFunction> define_fun_rec();
  std::vector<RecursiveFunction> define_funs_rec();
  // The `define-fun` of a model: it gives a declared function its body. Any other is a macro, and yields no symbol.
  RecursiveFunction interpret_fun();
  // The `define-fun-rec` or `define-funs-rec` of a model, for functions of the problem.
  std::vector<RecursiveFunction> interpret_funs_rec(bool is_group);
  void declare_datatype();
  void declare_datatypes();

 private:
  // What comes before the body of a definition.
  struct Header {
    Name* name = nullptr;
    const char* place = nullptr;
    std::vector<TermParser::Parameter> parameters{};
    Sort range{};
  };

  Header read_name();
  Header read_header();
  Symbol declare(Function::Role role, const Header& header, std::vector<Sort> domain);
  Symbol declare(Function::Role role, const Header& header);
  Symbol interpreted_symbol(const Header& header, bool may_be_recursive);
  Term read_term(const Header& header, bool keep_calls);
  [[nodiscard]] std::vector<Sort> whole_domain(const Header& header) const;
  // A body that is a function is applied to further parameters, as its symbol has them.
  Term read_body(const Header& header, bool keep_calls);
  void define(const Header& header);

  // Reads names up to the closing parenthesis.
  std::vector<Name*> read_parameter_names();
  std::vector<Type> bind_parameters(std::span<Name* const> names);
  std::vector<SortFamilyId> read_datatypes();
  std::vector<SortFamilyId> read_old_datatypes();
  void read_datatype(SortFamilyId datatype);
  void read_constructors(SortFamilyId datatype);
  void finish_datatypes(std::span<const SortFamilyId> group, const char* place);

  Lexer& lexer_;
  SymbolTable& symbols_;
  TermStore& terms_;
  SortParser& sorts_;
  TermParser& parser_;
  std::vector<Sort> domain_;
};

}  // namespace herbrand::smtlib
