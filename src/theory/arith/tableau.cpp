#include "theory/arith/tableau.hpp"

namespace herbrand::arith {

void Tableau::add_variable() {
  columns_.emplace_back();
  row_of_.push_back(kNoRow);
  in_pivot_row_.push_back(0);
}

void Tableau::add_row(Var basic, const Form& form, Rational constant) {
  if (free_rows_.empty()) {
    free_rows_.push_back(rows_.size());
    rows_.emplace_back();
  }
  const RowId id = free_rows_.back();
  free_rows_.pop_back();
  rows_[id].basic = basic;
  rows_[id].constant = std::move(constant);
  rows_[id].entries.reserve(form.size());
  row_of_[basic] = id;
  for (const auto& [var, coefficient] : form) append(id, var, coefficient);
}

void Tableau::remove_row(RowId id) {
  Row& row = rows_[id];
  for (const Entry& entry : row.entries) unlink(entry);
  row.entries.clear();
  row_of_[row.basic] = kNoRow;
  row.basic = kNoVar;
  free_rows_.push_back(id);
}

void Tableau::append(RowId id, Var var, Rational coefficient) {
  std::vector<Entry>& entries = rows_[id].entries;
  std::vector<Occurrence>& column = columns_[var];
  column.push_back({id, static_cast<uint32_t>(entries.size())});
  entries.push_back({std::move(coefficient), var, static_cast<uint32_t>(column.size() - 1)});
}

void Tableau::unlink(const Entry& entry) {
  std::vector<Occurrence>& column = columns_[entry.var];
  const Occurrence last = column.back();
  column[entry.in_column] = last;
  rows_[last.row].entries[last.in_row].in_column = entry.in_column;
  column.pop_back();
}

Rational Tableau::remove(Occurrence at) {
  std::vector<Entry>& entries = rows_[at.row].entries;
  Entry& hole = entries[at.in_row];
  unlink(hole);
  Rational coefficient = std::move(hole.coefficient);
  if (&hole != &entries.back()) {
    hole = std::move(entries.back());
    columns_[hole.var][hole.in_column].in_row = at.in_row;
  }
  entries.pop_back();
  return coefficient;
}

void Tableau::pivot(RowId id, uint32_t position, const Rational* leaving_value) {
  Row& row = rows_[id];
  const Var leaving = row.basic;
  const Var entering = row.entries[position].var;
  const Rational inverse = remove({id, position}).inverse();
  const Rational factor = -inverse;
  if (!factor.is_one()) {
    for (Entry& entry : row.entries) entry.coefficient *= factor;
    row.constant *= factor;
  }
  if (leaving_value != nullptr) {
    row.constant.add_mul(inverse, *leaving_value);
  } else {
    append(id, leaving, inverse);
  }
  row.basic = entering;
  row_of_[entering] = id;
  row_of_[leaving] = kNoRow;

  met_.assign(row.entries.size(), 0);
  for (uint32_t at = 0; at < row.entries.size(); ++at) in_pivot_row_[row.entries[at].var] = at + 1;
  while (!columns_[entering].empty()) {
    const Occurrence at = columns_[entering].back();
    add_multiple(at.row, remove(at), row);
  }
  for (const Entry& entry : row.entries) in_pivot_row_[entry.var] = 0;
}

void Tableau::add_multiple(RowId target, const Rational& factor, const Row& source) {
  Row& row = rows_[target];
  const uint64_t cost_per_entry = factor.is_big() ? 32 : factor.is_integer() ? 1 : 4;
  budget_.charge(2 + row.entries.size() / 4 + source.entries.size() * cost_per_entry);
  row.constant.add_mul(factor, source.constant);
  // Backwards, since a removal fills its hole from the end.
  for (uint32_t at = row.entries.size(); at-- > 0;) {
    Entry& entry = row.entries[at];
    const uint32_t match = in_pivot_row_[entry.var];
    if (match == 0) continue;
    met_[match - 1] = 1;
    entry.coefficient.add_mul(factor, source.entries[match - 1].coefficient);
    if (entry.coefficient.is_zero()) remove({target, at});
  }
  for (uint32_t at = 0; at < source.entries.size(); ++at) {
    if (std::exchange(met_[at], 0) == 0)
      append(target, source.entries[at].var, source.entries[at].coefficient * factor);
  }
}

void Tableau::substitute(Var var, const Rational& value) {
  while (!columns_[var].empty()) {
    const Occurrence at = columns_[var].back();
    rows_[at.row].constant.add_mul(remove(at), value);
  }
}

}  // namespace herbrand::arith
