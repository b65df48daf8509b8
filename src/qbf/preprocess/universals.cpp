#include <algorithm>
#include <map>
#include <utility>

#include "qbf/gates.hpp"
#include "qbf/preprocess/passes.hpp"

namespace herbrand::qbf::simplify {
namespace {

// Walks from the clauses of a universal to others, through the existentials that depend on it.
class Connections {
 public:
  Connections(const Formula& formula, Budget& budget)
      : formula_(formula), budget_(budget), occurrences_(2 * formula.prefix.variable_count()) {
    for (ClauseId id = 0; id < formula.clauses.size(); ++id) {
      budget.charge(1 + formula.clauses[id].size());
      for (const Lit lit : formula.clauses[id]) occurrences_[lit.code].push_back(id);
    }
  }

  [[nodiscard]] const std::vector<ClauseId>& occurrences(Lit lit) const { return occurrences_[lit.code]; }

  // By literal: whether a resolution path from `start` ends in it. A path enters a clause by one variable, leaves it
  // by another, and enters the next by the negation of that.
  std::vector<bool> path_ends(Lit start) {
    constexpr Lit kSpent = kTrueLit;
    std::vector<bool> ends(occurrences_.size());
    std::vector<Lit> entered_by(formula_.clauses.size());
    budget_.charge(entered_by.size() / 32);
    std::vector<Lit> entries{start};
    const auto leave_by = [&](Lit lit) {
      if (ends[lit.code] || !links(lit, start.var())) return;
      ends[lit.code] = true;
      entries.push_back(~lit);
    };
    while (!entries.empty()) {
      const Lit entry = entries.back();
      entries.pop_back();
      budget_.charge(1 + occurrences(entry).size() / 2);
      for (const ClauseId id : occurrences(entry)) {
        const Lit earlier = std::exchange(entered_by[id], entered_by[id] ? kSpent : entry);
        if (earlier && earlier != kSpent) leave_by(earlier);
        if (earlier) continue;
        budget_.charge(formula_.clauses[id].size() / 3);
        for (const Lit lit : formula_.clauses[id]) {
          if (lit != entry) leave_by(lit);
        }
      }
    }
    return ends;
  }

  struct Reach {
    std::vector<BoolVar> existentials;
    std::vector<ClauseId> clauses;
    // What expansion adds: the literals of the clauses without the universal.
    size_t cost = 0;
  };

  // It is cut short once its cost is above `most`.
  Reach reach(BoolVar universal, size_t most) {
    Reach reach;
    std::vector<bool> has_clause(formula_.clauses.size());
    std::vector<bool> has_variable(formula_.prefix.variable_count());
    budget_.charge(has_clause.size() / 256);
    const auto spread_from = [&](BoolVar var) {
      for (const Lit sign : {Lit(var, false), Lit(var, true)}) {
        for (const ClauseId id : occurrences(sign)) {
          if (has_clause[id]) continue;
          has_clause[id] = true;
          reach.clauses.push_back(id);
          budget_.charge(1 + formula_.clauses[id].size() / 2);
          if (var != universal) reach.cost += formula_.clauses[id].size();
          for (const Lit lit : formula_.clauses[id]) {
            if (has_variable[lit.var()] || !links(lit, universal)) continue;
            has_variable[lit.var()] = true;
            reach.existentials.push_back(lit.var());
          }
        }
      }
    };
    spread_from(universal);
    for (size_t next = 0; next < reach.existentials.size() && reach.cost <= most; ++next)
      spread_from(reach.existentials[next]);
    return reach;
  }

 private:
  [[nodiscard]] bool links(Lit lit, BoolVar universal) const {
    return formula_.prefix.is_existential(lit.var()) && formula_.prefix.depends(lit.var(), universal);
  }

  const Formula& formula_;
  Budget& budget_;
  std::vector<std::vector<ClauseId>> occurrences_;
};

// Takes from each existential the universals that are listed for it. A gate keeps its set, so as to see its inputs.
void shrink_sets(Formula& formula, std::vector<std::vector<BoolVar>> spurious, Budget& budget) {
  recover_gates(formula, budget);
  for (const Gate& gate : formula.gates) spurious[gate.output.var()].clear();
  const Prefix old = std::exchange(formula.prefix, {});
  for (const BoolVar var : old.universals()) formula.prefix.add_universal(var);
  std::map<std::pair<SetId, std::vector<BoolVar>>, SetId> sets;
  for (const BoolVar var : old.existentials()) {
    std::sort(spurious[var].begin(), spurious[var].end());
    const auto [place, is_new] = sets.try_emplace({old.set_of(var), spurious[var]});
    if (is_new) {
      std::vector<BoolVar> members(old.dependencies(var).begin(), old.dependencies(var).end());
      budget.charge(10 + 2 * members.size());
      std::erase_if(members, [&](BoolVar member) {
        return std::binary_search(spurious[var].begin(), spurious[var].end(), member);
      });
      place->second = formula.prefix.add_set(std::move(members));
    }
    formula.prefix.add_existential(var, place->second);
  }
  normalize(formula);
}

}  // namespace

void drop_spurious_dependencies(Formula& formula, History& history, Budget& budget) {
  const Prefix& prefix = formula.prefix;
  Connections connections(formula, budget);
  std::vector<std::vector<BoolVar>> spurious(prefix.variable_count());
  std::vector<std::pair<ClauseId, Lit>> reducible;
  for (auto universal = prefix.universals().rbegin(); universal != prefix.universals().rend(); ++universal) {
    if (budget.slice_over()) break;
    const Lit positive(*universal, false);
    const std::vector<bool> from_positive = connections.path_ends(positive);
    const std::vector<bool> from_negative = connections.path_ends(~positive);
    const auto is_joined = [&](Lit lit) {
      return (from_positive[lit.code] && from_negative[(~lit).code]) ||
             (from_negative[lit.code] && from_positive[(~lit).code]);
    };
    for (const Lit lit : {positive, ~positive}) {
      for (const ClauseId id : connections.occurrences(lit)) {
        if (std::none_of(formula.clauses[id].begin(), formula.clauses[id].end(), is_joined))
          reducible.emplace_back(id, lit);
      }
    }
    if (prefix.is_linear()) continue;
    budget.charge(prefix.existentials().size() / 2);
    for (const BoolVar var : prefix.existentials()) {
      if (!is_joined({var, false}) && prefix.depends(var, *universal)) spurious[var].push_back(*universal);
    }
  }
  for (const auto& [id, lit] : reducible) std::erase(formula.clauses[id], lit);
  if (!reducible.empty() || !prefix.is_linear()) history.lose_herbrand();
  if (!prefix.is_linear()) shrink_sets(formula, std::move(spurious), budget);
}

bool expand_universal(Formula& formula, size_t most_literals, History& history, Budget& budget) {
  Prefix& prefix = formula.prefix;
  Connections connections(formula, budget);
  BoolVar chosen = 0;
  Connections::Reach best;
  for (auto var = prefix.universals().rbegin(); var != prefix.universals().rend() && !budget.slice_over(); ++var) {
    if (prefix.is_linear() && prefix.level(*var) != prefix.level(prefix.universals().back())) break;
    Connections::Reach reach = connections.reach(*var, most_literals);
    if (reach.cost > most_literals ||
        (chosen != 0 && reach.cost == best.cost && reach.clauses.size() >= best.clauses.size()))
      continue;
    chosen = *var;
    most_literals = reach.cost;
    best = std::move(reach);
  }
  if (chosen == 0) return false;

  history.lose_herbrand();
  std::vector<BoolVar> copies(prefix.variable_count());
  for (const BoolVar var : best.existentials) {
    copies[var] = history.new_variable();
    prefix.add_existential(copies[var], prefix.set_of(var));
    history.split(var, copies[var], chosen);
  }
  for (const ClauseId id : best.clauses) {
    Clause copy = formula.clauses[id];
    budget.charge(6 + 2 * copy.size());
    for (Lit& lit : copy) {
      if (lit.var() == chosen) lit = kTrueLit ^ lit.negative();
      if (copies[lit.var()] != 0) lit = Lit(copies[lit.var()], lit.negative());
    }
    for (Lit& lit : formula.clauses[id]) {
      if (lit.var() == chosen) lit = ~kTrueLit ^ lit.negative();
    }
    formula.clauses.push_back(std::move(copy));
  }
  normalize(formula);
  std::vector<bool> keeps(prefix.variable_count(), true);
  keeps[chosen] = false;
  prefix = restrict(prefix, keeps, budget);
  return true;
}

}  // namespace herbrand::qbf::simplify
