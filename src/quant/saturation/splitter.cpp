#include "quant/saturation/splitter.hpp"

#include <algorithm>
#include <utility>

namespace herbrand::saturation {
namespace {

// A restart would change the model, and with it the active clauses, for nothing.
constexpr uint32_t kSplitterRestartUnit = 1000;

}  // namespace

Splitter::Splitter(ClauseStore& clauses, Budget& budget)
    : clauses_(clauses), budget_(budget), solver_(budget, *this, kSplitterRestartUnit), branches_(2) {}

Lit Splitter::unmet(Lits conditions) const {
  for (const Lit condition : conditions) {
    if (!branches_[condition.code].is_assumed) return condition;
  }
  return {};
}

Lit Splitter::choose(BoolVar var) {
  const Lit positive(var, false);
  if (branch(positive).is_assumed) return positive;
  if (branch(~positive).is_assumed) return ~positive;
  return positive ^ (solver_.phase(positive) != Truth::True);
}

// Returns the number of components.
size_t Splitter::group_literals(Cells clause) {
  literals_.clear();
  groups_.clear();
  // Variables are numbered as they occur, so this lists the literal in which each first does.
  std::vector<uint32_t> owners;
  size_t count = 0;
  for (const Flat literal : Row(clause)) {
    const uint32_t own = literals_.size();
    literals_.push_back(literal);
    groups_.push_back(own);
    ++count;
    for (const Cell cell : cells_of(literal)) {
      if (!cell.is_variable()) continue;
      if (cell.index() == owners.size()) owners.push_back(own);
      const uint32_t earlier = std::min(groups_[owners[cell.index()]], groups_[own]);
      const uint32_t later = std::max(groups_[owners[cell.index()]], groups_[own]);
      if (earlier == later) continue;
      std::replace(groups_.begin(), groups_.end(), later, earlier);
      --count;
    }
  }
  return count;
}

void Splitter::gather_component(uint32_t first) {
  component_.clear();
  for (uint32_t i = first; i < literals_.size(); ++i) {
    if (groups_[i] == first) component_.append(cells_of(literals_[i]));
  }
}

// A negative ground literal is named by the negation of its atom's name.
Lit Splitter::name(Cells component, bool may_be_new) {
  const bool is_negated = is_unit(component) && component[0].is_negative() && count_variables(component) == 0;
  const Cell first = is_negated ? component[0].negated() : component[0];
  const uint32_t hash = hash_step(hash_of(component.subspan(1)), first.code());
  BoolVar var = names_.find(hash, [&](BoolVar known) {
    const Cells cells = branch(Lit(known, false)).cells;
    return cells[0] == first && std::ranges::equal(cells.subspan(1), component.subspan(1));
  });
  if (var == IndexTable::kAbsent) {
    if (!may_be_new) return {};
    var = solver_.add_variable();
    solver_.want(var);
    names_.insert(hash, var);
    branches_.resize(2 * var + 2);
    const std::span<Cell> cells = component_cells_.copy(component);
    cells[0] = first;
    branch(Lit(var, false)).cells = cells;
  }
  return {var, is_negated};
}

void Splitter::tell_solver(ClauseId id, Lits components) {
  if (!told_.insert(id).second) return;
  premises_.push_back(id);
  std::vector<Lit> clause(components.begin(), components.end());
  for (const Lit condition : clauses_[id].conditions) clause.push_back(~condition);
  solver_.add_clause(clause);
  needs_model_ = true;
}

void Splitter::add_contradiction(ClauseId empty_clause) { tell_solver(empty_clause, {}); }

bool Splitter::split(ClauseId id) {
  const Clause& clause = clauses_[id];
  budget_.charge(10 + clause.cells.size());
  if (group_literals(clause.cells) == 1) {
    const Lit known = clause.rule == Inference::Component ? Lit() : name(clause.cells, false);
    if (known) tell_solver(id, {&known, 1});
    return false;
  }
  components_.clear();
  for (uint32_t first = 0; first < literals_.size(); ++first) {
    if (groups_[first] != first) continue;
    gather_component(first);
    renaming_.apply(component_);
    components_.push_back(name(component_.cells(), true));
    budget_.charge(20);
  }
  tell_solver(id, components_);
  waiting_ = id;
  needs_model_ = true;
  return true;
}

std::vector<Splitter::Part> Splitter::parts_of(ClauseId id) {
  budget_.charge(20 + clauses_[id].cells.size());
  group_literals(clauses_[id].cells);
  std::vector<Part> parts;
  for (uint32_t first = 0; first < literals_.size(); ++first) {
    if (groups_[first] != first) continue;
    gather_component(first);
    parts.push_back({{}, {component_.begin(), component_.end()}});
    renaming_.apply(component_);
    parts.back().name = name(component_.cells(), false);
  }
  return parts;
}

sat::Result Splitter::find_model() {
  const sat::Result result = solver_.search();
  if (result != sat::Result::Sat) return result;
  needs_model_ = false;
  if (std::exchange(may_have_changed_, false)) {
    budget_.charge(assumed_.size() / 8);
    std::erase_if(assumed_, [&](Lit component) {
      if (solver_.value(component) == Truth::True) return false;
      branch(component).is_assumed = false;
      wake(component);
      return true;
    });
  }
  if (waiting_) assume_component();
  waiting_ = {};
  return result;
}

// The model has a component of the waiting clause true, unless it has dropped one of its conditions.
void Splitter::assume_component() {
  const Clause& clause = clauses_[waiting_];
  if (const Lit condition = unmet(clause.conditions)) return wake_on_change(condition, waiting_);
  Lit chosen;
  for (const Lit component : components_) {
    if (solver_.value(component) == Truth::True && (!chosen || branch(component).is_assumed)) chosen = component;
  }
  Branch& own = branch(chosen);
  if (!own.is_assumed) {
    own.is_assumed = true;
    assumed_.push_back(chosen);
    wake(chosen);
  }
  if (!own.clause) {
    component_.assign(branch(Lit(chosen.var(), false)).cells);
    if (chosen.negative()) *component_.begin() = component_.begin()->negated();
    own.clause = clauses_.add({component_.cells(),
                               {},
                               {&chosen, 1},
                               0,
                               clause.depth,
                               Inference::Component,
                               Standing::Dormant,
                               clause.is_from_goal});
    woken_.push_back(own.clause);
  }
  wake_on_change(chosen, waiting_);
}

void Splitter::wake(Lit component) {
  std::vector<ClauseId>& watchers = branch(component).watchers;
  woken_.insert(woken_.end(), watchers.begin(), watchers.end());
  watchers.clear();
}

}  // namespace herbrand::saturation
