// A candidate as a Model: each projected table becomes a decision tree over its arguments.
#include <algorithm>

#include "quant/mbqi/candidate.hpp"

namespace herbrand::quant {
namespace {

// The rows of a larger table are given as points too, or evaluation would walk a long chain for each.
constexpr size_t kMostRowsWithoutPoints = 200;

}  // namespace

Model& Candidate::model() {
  if (!has_functions_) write_functions(model_);
  has_functions_ = true;
  return model_;
}

Specializer& Candidate::specializer() {
  if (!specializer_) specializer_.emplace(context_.ground.environment(), model());
  return *specializer_;
}

void Candidate::write(Model& model) {
  write_frame(model);
  write_functions(model);
}

void Candidate::write_frame(Model& model) {
  for (const auto& [sort, size] : universes_) model.values().set_universe_size(sort, size);
  for (const Interpretation::Point& point : open_points_) model.set(point.application, point.value);
}

void Candidate::write_functions(Model& model) {
  for (const Table& table : tables_) {
    if (table.rows.empty() && !table.hint) continue;
    context_.budget.charge(10 + 8 * table.rows.size());
    const bool is_projected = !table.hint && !table.sets.empty();
    if (!is_projected || table.rows.size() > kMostRowsWithoutPoints) {
      for (const Interpretation::Point& row : table.rows) model.set(row.application, row.value);
    }
    if (is_projected) {
      std::vector<Interpretation::Point> rows = table.rows;
      std::erase_if(rows, [&](const Interpretation::Point& row) { return row.value == table.usual; });
      model.define(table.symbol, decision_tree(table, rows, 0));
    } else if (!terms_.info(table.symbol).domain.empty()) {
      model.define(table.symbol, table.hint ? table.hint : table.usual);
    }
  }
}

// The function on the arguments from `position` on, given the rows that agree with the earlier ones.
Term Candidate::decision_tree(const Table& table, std::span<Interpretation::Point> rows, uint32_t position) {
  if (rows.empty()) return table.usual;
  if (position == table.sets.size()) return rows[0].value;
  const Set& set = *table.sets[position];
  context_.budget.charge(10 * rows.size() + 4 * set.members.size());
  const auto argument = [&](const Interpretation::Point& row) { return terms_.arg(row.application, position); };
  std::ranges::sort(rows, {}, argument);
  const auto branch = [&](Term value) {
    const auto first = std::ranges::lower_bound(rows, value, {}, argument);
    const auto end = std::ranges::upper_bound(rows, value, {}, argument);
    return decision_tree(table, rows.subspan(first - rows.begin(), end - first), position + 1);
  };
  const Term variable = terms_.var(position, terms_.sort(argument(rows[0])));
  if (set.stand_in) {
    const Term otherwise = branch(set.stand_in);
    Term tree = otherwise;
    for (size_t i = set.members.size(); i-- > 0;) {
      const Term value = set.members[i].value;
      const Term own = value == set.stand_in ? otherwise : branch(value);
      if (own != otherwise) tree = terms_.make(Kind::Ite, {terms_.make(Kind::Eq, {variable, value}), own, tree});
    }
    return tree;
  }
  Term last = branch(set.ascending[0]);
  Term tree = last;
  for (const Term value : Terms(set.ascending).subspan(1)) {
    const Term own = branch(value);
    if (own != last) tree = terms_.make(Kind::Ite, {terms_.make(Kind::Le, {value, variable}), own, tree});
    last = own;
  }
  return tree;
}

}  // namespace herbrand::quant
