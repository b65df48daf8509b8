#include "quant/saturation/replay.hpp"

#include <algorithm>
#include <utility>

namespace herbrand::saturation {
namespace {

std::vector<Cell> own_variables(Cells clause) {
  std::vector<Cell> variables;
  for (const Cell cell : clause) {
    if (cell.is_variable() && cell.index() == variables.size()) variables.push_back(cell);
  }
  return variables;
}

// Extends the values so that the pattern becomes the term.
bool match_term(Flat pattern, Flat term, std::vector<Flat>& values) {
  for (const Cell cell : cells_of(pattern)) {
    if (!cell.is_variable()) {
      if (cell.head() != (term++)->head()) return false;
      continue;
    }
    if (values.size() <= cell.index()) values.resize(cell.index() + 1);
    Flat& value = values[cell.index()];
    if (value != nullptr && !same(value, term)) return false;
    value = term;
    term = after(term);
  }
  return true;
}

void append_term(std::vector<Cell>& row, Flat term) { row.insert(row.end(), term, after(term)); }

}  // namespace

Replay::Replay(Alphabet& alphabet, Prover& prover, Budget& budget)
    : prover_(prover),
      clauses_(prover.clauses()),
      budget_(budget),
      simplifier_(alphabet, prover.order(), budget, this),
      generator_(alphabet, prover.order(), budget,
                 [this](Cells conclusion, Inference rule, ClauseIds parents) { consider(conclusion, rule, parents); }) {
  budget.charge(2 * prover.activations().size());
  uint32_t position = 0;
  for (const ActiveClause& activation : prover.activations()) activations_[activation.id].push_back(position++);
}

// Where two helpers fit, the search took the one that its index had first, which mostly is the older.
std::optional<std::vector<Replay::Instance>> Replay::instances(ClauseId id) {
  wanted_ = &clauses_[id];
  is_found_ = false;
  std::vector<ClauseId> helpers;
  for (const ClauseId helper : wanted_->premises.subspan(parent_count(wanted_->rule))) {
    if (std::ranges::find(helpers, helper) == helpers.end()) helpers.push_back(helper);
  }
  std::vector<ClauseId> by_age = helpers;
  std::sort(by_age.begin(), by_age.end(),
            [&](ClauseId a, ClauseId b) { return activations_.at(a)[0] < activations_.at(b)[0]; });
  for (const std::vector<ClauseId>& order : {by_age, helpers, std::vector(by_age.rbegin(), by_age.rend())}) {
    for (const ClauseId helper : order) simplifier_.add(helper, clauses_[helper].cells);
    derive_again();
    for (const ClauseId helper : order) simplifier_.remove(helper, clauses_[helper].cells);
    if (is_found_) return std::move(instances_);
  }
  return std::nullopt;
}

void Replay::derive_again() {
  if (wanted_->rule > Inference::Simplification) {
    return draw_conclusions(wanted_->premises.first(parent_count(wanted_->rule)));
  }
  const ClauseId parent = wanted_->premises.empty() ? ClauseId() : wanted_->premises[0];
  const Cells cells = parent ? clauses_[parent].cells : Cells(prover_.input()[wanted_->input].cells);
  instances_.assign(1, {parent, own_variables(cells)});
  has_overflowed_ = false;
  simplify(cells);
}

// A clause that was activated again may have had other literals selected. The given clause of a resolution is first.
void Replay::draw_conclusions(ClauseIds parents) {
  const auto activate = [&](uint32_t position) {
    parents_.push_back(prover_.activations()[position]);
    parents_.back().is_active = true;
    parents_.back().is_background = false;
    generator_.add(parents_.back());
  };
  const size_t first = parents_.size();
  if (parents.back() != parents[0]) std::ranges::for_each(activations_.at(parents.back()), activate);
  std::ranges::for_each(activations_.at(parents[0]), activate);
  for (size_t i = first; i < parents_.size(); ++i) parents_[i].is_active = false;
}

void Replay::consider(Cells conclusion, Inference rule, ClauseIds parents) {
  if (is_found_ || rule != wanted_->rule || !std::ranges::equal(parents, wanted_->premises.first(parents.size()))) {
    return;
  }
  instances_.clear();
  has_overflowed_ = false;
  for (uint32_t bank = 0; bank < parents.size(); ++bank) {
    note_instance(parents[bank], own_variables(clauses_[parents[bank]].cells), generator_.unifier(), bank);
  }
  // A conclusion is also kept as it is, if what simplifies it may be dropped again.
  is_found_ = !has_overflowed_ && std::ranges::equal(conclusion, wanted_->cells);
  if (!is_found_) simplify(conclusion);
}

void Replay::simplify(Cells clause) {
  const bool was_taken = wanted_->rule == Inference::Simplification;
  is_found_ = simplifier_.simplify(clause, was_taken ? Simplifier::Effort::All : Simplifier::Effort::Units) &&
              !has_overflowed_ && std::ranges::equal(simplifier_.result(), wanted_->cells);
}

void Replay::note_instance(ClauseId premise, Cells values, Unifier& unifier, uint32_t bank) {
  Instance instance{premise, {}};
  for (const Flat value : Row(values)) {
    scratch_.clear();
    unifier.append({value, bank}, scratch_);
    has_overflowed_ |= scratch_.has_overflowed();
    if (!has_overflowed_) append_term(instance.values, scratch_.begin());
  }
  budget_.charge(4 + instance.values.size() / 2);
  instances_.push_back(std::move(instance));
}

void Replay::rewrote(ClauseId equation, Flat term, Flat result) {
  const Flat sides = clauses_[equation].cells.data();
  std::vector<Flat> values;
  if (!match_term(left_of(sides), term, values) || !match_term(right_of(sides), result, values)) {
    values.clear();
    match_term(right_of(sides), term, values);
    match_term(left_of(sides), result, values);
  }
  instances_.push_back({equation, {}});
  for (const Flat value : values) append_term(instances_.back().values, value);
}

void Replay::cut(ClauseId helper, const Trie& match) {
  instances_.push_back({helper, {}});
  for (const Cell variable : own_variables(clauses_[helper].cells)) {
    append_term(instances_.back().values, match.binding(variable.index()));
  }
}

void Replay::substituted(Unifier& unifier) {
  for (const Instance& instance : std::exchange(instances_, {})) {
    note_instance(instance.premise, instance.values, unifier, 0);
  }
}

void Replay::renamed(Renaming<kMostVariables>& renaming) {
  for (Instance& instance : instances_) {
    for (Cell& cell : instance.values) {
      if (cell.is_variable()) cell = Cell::variable(renaming(cell.index()));
    }
  }
}

}  // namespace herbrand::saturation
