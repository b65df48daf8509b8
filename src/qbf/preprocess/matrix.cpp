#include "qbf/preprocess/matrix.hpp"

#include <algorithm>
#include <utility>

#include "util/sorting.hpp"

namespace herbrand::qbf::simplify {

Prefix restrict(const Prefix& prefix, const std::vector<bool>& keeps, Budget& budget) {
  Prefix result;
  budget.charge(3 * prefix.variable_count());
  for (const Block& block : prefix.blocks()) {
    for (const BoolVar var : block.variables) {
      if (keeps[var]) block.universal ? result.add_universal(var) : result.add_existential(var);
    }
  }
  if (!prefix.is_linear()) {
    for (const BoolVar var : prefix.universals()) {
      if (keeps[var]) result.add_universal(var);
    }
    std::vector<SetId> sets(prefix.set_count());
    for (SetId set = 0; set < sets.size(); ++set) {
      std::vector<BoolVar> members(prefix.members(set).begin(), prefix.members(set).end());
      budget.charge(5 + members.size());
      std::erase_if(members, [&](BoolVar var) { return !keeps[var]; });
      sets[set] = result.add_set(std::move(members));
    }
    for (const BoolVar var : prefix.existentials()) {
      if (keeps[var]) result.add_existential(var, sets[prefix.set_of(var)]);
    }
  }
  result.finish();
  return result;
}

Matrix::Matrix(const Formula& formula, History& history, Budget& budget)
    : prefix(formula.prefix),
      history(history),
      budget(budget),
      occurrences_(2 * prefix.variable_count()),
      counts_(2 * prefix.variable_count()) {
  clauses_.reserve(formula.clauses.size());
  for (const Clause& clause : formula.clauses) add(clause);
  changes_ = 0;
  for (uint32_t code = literal_limit(); code-- > 0;) {
    if (counts_[code] > 0 && counts_[code ^ 1] == 0) maybe_pure_.push_back(Lit::from_code(code));
  }
}

Formula Matrix::extract() const {
  Formula formula;
  std::vector<bool> occurs(prefix.variable_count());
  if (is_false_) formula.clauses.emplace_back();
  for (ClauseId id = 0; id < end() && !is_false_; ++id) {
    if (!is_live(id)) continue;
    budget.charge(4);
    formula.clauses.push_back(clauses_[id]);
    for (const Lit lit : clauses_[id]) occurs[lit.var()] = true;
  }
  formula.prefix = restrict(prefix, occurs, budget);
  return formula;
}

// Drops the universals on which no existential of the clause depends.
void Matrix::reduce(Clause& clause) {
  std::vector<SetId> sets;
  const auto is_universal = [&](Lit lit) { return prefix.is_universal(lit.var()); };
  if (std::none_of(clause.begin(), clause.end(), is_universal)) return;
  for (const Lit lit : clause) {
    if (!is_universal(lit)) sets.push_back(prefix.set_of(lit.var()));
  }
  std::sort(sets.rbegin(), sets.rend());
  sets.erase(prefix.is_linear() && !sets.empty() ? sets.begin() + 1 : std::unique(sets.begin(), sets.end()),
             sets.end());
  Clause dropped;
  std::erase_if(clause, [&](Lit lit) {
    if (!is_universal(lit)) return false;
    budget.charge(sets.size());
    if (std::any_of(sets.begin(), sets.end(), [&](SetId set) { return prefix.contains(set, lit.var()); })) return false;
    dropped.push_back(lit);
    return true;
  });
  for (const Lit lit : dropped) history.repair_universal(~lit, clause);
}

void Matrix::add(Clause clause) {
  budget.charge(6 + 2 * clause.size());
  sort_distinct(clause);
  if (std::adjacent_find(clause.begin(), clause.end(), [](Lit a, Lit b) { return a == ~b; }) != clause.end()) return;
  reduce(clause);
  ++changes_;
  is_false_ |= clause.empty();
  if (clause.empty()) return;
  if (clause.size() == 1) units_.push_back(end());
  uint64_t signature = 0;
  for (const Lit lit : clause) {
    signature |= uint64_t{1} << (lit.var() % 64);
    occurrences_[lit.code].push_back(end());
    ++counts_[lit.code];
  }
  signatures_.push_back(signature);
  clauses_.push_back(std::move(clause));
}

void Matrix::remove(ClauseId id) {
  budget.charge(1 + clauses_[id].size() / 2);
  ++changes_;
  signatures_[id] = 0;
  for (const Lit lit : clauses_[id]) {
    if (--counts_[lit.code] == 0) maybe_pure_.push_back(~lit);
  }
}

void Matrix::strengthen(ClauseId id, Lit dropped) {
  Clause rest = clauses_[id];
  std::erase(rest, dropped);
  add(std::move(rest));
  remove(id);
}

const std::vector<ClauseId>& Matrix::occurrences(Lit lit) {
  std::vector<ClauseId>& ids = occurrences_[lit.code];
  if (ids.size() != count(lit)) {
    budget.charge(ids.size() / 4);
    std::erase_if(ids, [&](ClauseId id) { return !is_live(id); });
  }
  return ids;
}

void Matrix::record_repair(Lit lit, Lits clause) {
  Clause seen;
  for (const Lit other : clause) {
    if (other != lit && sees(lit, other)) seen.push_back(other);
  }
  history.repair_existential(lit, seen);
}

void Matrix::make_true(Lit lit) {
  for (const ClauseId id : std::vector(occurrences(~lit))) strengthen(id, ~lit);
  for (const ClauseId id : std::vector(occurrences(lit))) remove(id);
  prefix.is_universal(lit.var()) ? history.repair_universal(lit, {}) : history.repair_existential(lit, {});
}

bool Matrix::propagate() {
  while (!is_false_ && (!units_.empty() || !maybe_pure_.empty())) {
    if (!units_.empty()) {
      const ClauseId id = units_.back();
      units_.pop_back();
      if (is_live(id)) make_true(clauses_[id][0]);
      continue;
    }
    const Lit lit = maybe_pure_.back();
    maybe_pure_.pop_back();
    if (count(lit) > 0 && count(~lit) == 0) make_true(lit ^ prefix.is_universal(lit.var()));
  }
  return !is_false_;
}

}  // namespace herbrand::qbf::simplify
