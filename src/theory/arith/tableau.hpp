// A sparse system of equations in solved form: each row gives one basic variable in terms of non-basic ones.
//
// Entries of rows and columns point at each other, so that either is removed in constant time. Neither has an order.
//
//   add_row(s, x + 2y, 0);  add_row(t, x - y, 0);
//   pivot(row_of(s), position of x, false);
//   // x = s - 2y,  t = s - 3y
#pragma once

#include <vector>

#include "theory/arith/linear_form.hpp"
#include "util/budget.hpp"

namespace herbrand::arith {

using RowId = uint32_t;
inline constexpr RowId kNoRow = UINT32_MAX;

class Tableau {
 public:
  struct Entry {
    Rational coefficient;
    Var var;
    uint32_t in_column;
  };
  // basic = constant + the sum of the entries
  struct Row {
    std::vector<Entry> entries;
    Rational constant;
    Var basic = kNoVar;  // none in a removed row
  };
  struct Occurrence {
    RowId row;
    uint32_t in_row;
  };

  explicit Tableau(Budget& budget) : budget_(budget) {}

  void add_variable();
  // `basic` must not occur yet, and the variables of `form` must not be basic.
  void add_row(Var basic, const Form& form, Rational constant);
  void remove_row(RowId id);
  // Makes the variable of this entry basic. The one that leaves is replaced by `*leaving_value` if that is given.
  void pivot(RowId id, uint32_t position, const Rational* leaving_value);
  // Replaces a non-basic variable by a number for good.
  void substitute(Var var, const Rational& value);

  [[nodiscard]] RowId row_of(Var var) const { return row_of_[var]; }
  [[nodiscard]] bool is_basic(Var var) const { return row_of_[var] != kNoRow; }
  [[nodiscard]] const Row& row(RowId id) const { return rows_[id]; }
  [[nodiscard]] const std::vector<Occurrence>& column(Var var) const { return columns_[var]; }
  [[nodiscard]] Var basic(Occurrence at) const { return rows_[at.row].basic; }
  [[nodiscard]] const Rational& coefficient(Occurrence at) const {
    return rows_[at.row].entries[at.in_row].coefficient;
  }
  // One more than the largest row id.
  [[nodiscard]] size_t row_limit() const { return rows_.size(); }

 private:
  void append(RowId id, Var var, Rational coefficient);
  void unlink(const Entry& entry);
  Rational remove(Occurrence at);
  void add_multiple(RowId target, const Rational& factor, const Row& source);

  Budget& budget_;
  std::vector<Row> rows_;
  std::vector<RowId> free_rows_;
  std::vector<std::vector<Occurrence>> columns_;
  std::vector<RowId> row_of_;
  std::vector<uint32_t> in_pivot_row_;  // by variable, counted from one
  std::vector<uint8_t> met_;            // by position in the pivot row
};

}  // namespace herbrand::arith
