// Linear constraints over real and integer columns, each column with its value in a model that satisfies them all.
//
// It reads literals into constraints, and writes constraints back as literals. A quotient, remainder or floor of a
// term with variables becomes one more variable, bound by two constraints; any other factor is a parameter.
//
//   add_literal(x mod 3 <= y)    gives    x - 3q - y <= 0,  3q - x <= 0,  x - 3q - 2 <= 0
#pragma once

#include <vector>

#include "quant/projection/dependence.hpp"
#include "term/model.hpp"
#include "theory/theory.hpp"

namespace herbrand::projection {

using ColumnId = uint32_t;

struct Column {
  Term term;  // none for a variable that stands for a rounded term
  Rational value;
  bool is_integer;
  bool is_variable;
};

struct Form {
  struct Entry {
    ColumnId column;
    Rational coefficient;
  };

  static Form of(ColumnId column, Rational coefficient = 1) { return {{{column, std::move(coefficient)}}, 0}; }
  // Null if the column does not occur.
  [[nodiscard]] const Rational* find(ColumnId column) const;
  void add(const Form& other, const Rational& multiplier);
  void multiply(const Rational& multiplier);

  std::vector<Entry> entries;  // by column, without zeros
  Rational constant;
};

// How a form compares with zero.
enum class Relation : uint8_t { AtMost, Less, Equal, Unequal };

struct Constraint {
  Form form;
  Relation relation;
};

// Whether the term is a linear function of its arguments, perhaps rounded, or a comparison of numbers.
bool is_linear_operation(const TermStore& terms, Term term);

class LinearSystem {
 public:
  LinearSystem(Environment environment, Model& model, Dependence& dependence)
      : terms_(environment.terms),
        rewriter_(environment.rewriter),
        budget_(environment.budget),
        model_(model),
        dependence_(dependence) {}

  // Only linear operations may lie between the literal and its variables.
  void add_literal(Term literal);
  // Over integers it gets coprime coefficients and is not strict. Without columns it is true, and is dropped.
  void add(Constraint constraint);
  Form form_of(Term root);

  [[nodiscard]] Rational value(const Form& form) const;
  [[nodiscard]] bool is_integral(const Form& form) const;
  // The form as a term, given a term for each column. It is an Int if it can be.
  Term term_of(const Form& form, Terms column_terms);
  // Of a form over parameters.
  Term term_of(const Form& form) { return term_of(form, column_terms_); }
  Term floor_of(const Form& form, Terms column_terms);
  Form floor_of(const Form& form) { return form_of(floor_of(form, column_terms_)); }
  // Once no variable is left: the constraints, without bounds that a parallel one implies.
  void append_literals(std::vector<Term>& literals);

  std::vector<Column> columns;
  std::vector<Constraint> constraints;

 private:
  ColumnId add_column(Column column);
  Form translate(Term term);
  Form round_down(Form form);

  TermStore& terms_;
  Rewriter& rewriter_;
  Budget& budget_;
  Model& model_;
  Dependence& dependence_;
  std::vector<Term> column_terms_;
  HashMap<Term, Form> forms_;
  HashMap<uint64_t, Form> quotients_;  // by dividend and divisor
};

}  // namespace herbrand::projection
