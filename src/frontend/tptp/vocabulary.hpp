// The types and symbols of a problem, by their TPTP names, and the axioms that some of them come with.
//
// The term store has them under names that are safe in SMT-LIB: `and` is `tptp.and` there.
//
// `$rat` is the sort Real. No linear reasoning tells the two apart. Where more than that could, the rationals are
// "guarded": each variable and symbol of that type is restricted to the quotients of integers.
#pragma once

#include <string>
#include <vector>

#include "frontend/tptp/syntax.hpp"
#include "term/choice.hpp"
#include "term/term_store.hpp"

namespace herbrand::tptp {

struct Type {
  Sort sort;
  bool is_rational = false;  // or, of a function, its values are
};

// What the text has shown so far.
struct Usage {
  bool types = false;  // a dialect that has them
  bool higher_order = false;
  bool integers = false;
  bool rationals = false;
  bool reals = false;
  bool nonlinear_fractions = false;

  [[nodiscard]] bool has_numbers() const { return integers || rationals || reals; }
  [[nodiscard]] bool needs_guards() const { return rationals && (reals || nonlinear_fractions); }
};

class Vocabulary {
 public:
  template <class Thing>
  struct Entry {
    std::string spelling;  // in TPTP; empty for a symbol that the text does not name
    Thing thing;
  };

  Vocabulary(TermStore& store, bool guarded) : terms(store), guards_rationals(guarded), choices(store) {}

  // A Typing node, of a type or a symbol. It may repeat an earlier one.
  void declare(const Syntax& syntax, const Node& typing);
  Type read_type(const Syntax& syntax, const Node& node, uint32_t depth = 0);
  Sort individuals();

  // Symbol() if it is not known.
  [[nodiscard]] Symbol find(std::string_view word) const;
  // With the type that an undeclared symbol has by default.
  Symbol declare_by_use(std::string_view word, size_t arity, bool is_predicate);
  // An individual that differs from those with other spellings.
  Term distinct_object(const std::string& spelling);
  // The value of an operation where the standard leaves it open.
  Term unspecified(std::string_view operation, Term argument, Type result);
  Term is_rational(Term real);

  // To be asserted once all is read.
  std::vector<Term> axioms();
  // As TPTP writes it.
  [[nodiscard]] std::string spell(Sort sort) const;
  [[nodiscard]] const std::vector<Entry<Sort>>& sorts() const { return sorts_; }
  [[nodiscard]] const std::vector<Entry<Symbol>>& symbols() const { return symbols_; }

  TermStore& terms;
  const bool guards_rationals;
  Usage usage;
  ChoiceOperators choices;

 private:
  Type read_defined_type(const Node& node);
  Sort add_sort(std::string spelling, std::string name);
  Symbol add_symbol(std::string spelling, std::string name, Type type);

  std::vector<Entry<Sort>> sorts_;
  std::vector<Entry<Symbol>> symbols_;
  HashMap<Sort, uint32_t> sort_entries_;
  // The keys lie in texts that the reader keeps.
  HashMap<std::string_view, Sort> sorts_by_word_;
  HashMap<std::string_view, Symbol> symbols_by_word_;
  HashMap<std::string, Symbol> made_symbols_;
  Sort individuals_;
  std::vector<Term> objects_;
  std::vector<Term> guards_;
};

}  // namespace herbrand::tptp
