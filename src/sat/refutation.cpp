#include "sat/refutation.hpp"

#include <algorithm>
#include <utility>

#include "sat/variable_order.hpp"
#include "util/truth.hpp"

namespace herbrand::sat {
namespace {

class Refuter {
 public:
  Refuter(uint32_t variable_count, Budget& budget)
      : budget_(budget), variables_(variable_count), values_(2 * variable_count), watches_(2 * variable_count) {
    for (BoolVar var = 0; var < variable_count; ++var) {
      order_.add_variable(0);
      order_.insert(var);
    }
  }

  std::optional<Refutation> run(const std::vector<std::vector<Lit>>& given) {
    for (const std::vector<Lit>& clause : given) store(clause, {});
    uint32_t conflict = kNoClause;
    for (uint32_t index = 0; index < given.size() && conflict == kNoClause; ++index) {
      if (given[index].size() > 1) continue;
      if (values_[given[index][0].code] == Truth::False) conflict = index;
      if (values_[given[index][0].code] == Truth::Unknown) assign(given[index][0], index);
    }
    for (uint64_t conflicts = 0; !budget_.slice_over(); conflict = kNoClause) {
      if (conflict == kNoClause) conflict = propagate();
      if (conflict == kNoClause) {
        if (!decide()) break;
      } else if (level_starts_.empty()) {
        chains_.push_back(without_units(conflict, 0));
        return std::move(chains_);
      } else {
        learn(conflict);
        if (++conflicts % kRestartInterval == 0) backtrack(0);
        if (conflicts % kForgetInterval == 0) forget(given.size());
      }
    }
    return std::nullopt;
  }

 private:
  static constexpr uint32_t kNoClause = UINT32_MAX;
  static constexpr uint64_t kRestartInterval = 100;
  static constexpr uint64_t kForgetInterval = 40 * kRestartInterval;
  static constexpr size_t kShortClause = 8;

  struct Variable {
    uint32_t reason = kNoClause;  // on level 0, a unit clause
    uint32_t level = 0;
    uint32_t position = 0;
    bool negative = true;
    bool seen = false;
  };
  struct Watch {
    Lit blocker;
    uint32_t clause;
  };

  uint32_t store(std::vector<Lit> clause, std::vector<Resolution> chain) {
    budget_.charge(8 + clause.size());
    const uint32_t index = clauses_.size();
    if (clause.size() > 1) {
      watches_[clause[0].code].push_back({clause[1], index});
      watches_[clause[1].code].push_back({clause[0], index});
    }
    clauses_.push_back(std::move(clause));
    chains_.push_back(std::move(chain));
    return index;
  }

  // Resolves away the clause's literals from `first` on, which are false on level 0.
  [[nodiscard]] std::vector<Resolution> without_units(uint32_t clause, size_t first) const {
    std::vector<Resolution> chain{{0, clause}};
    for (const Lit lit : Lits(clauses_[clause]).subspan(first)) {
      chain.push_back({lit.var(), variables_[lit.var()].reason});
    }
    return chain;
  }

  // A reason has its literal first.
  void assign(Lit lit, uint32_t reason) {
    if (level_starts_.empty() && clauses_[reason].size() > 1) reason = store({lit}, without_units(reason, 1));
    values_[lit.code] = Truth::True;
    values_[(~lit).code] = Truth::False;
    variables_[lit.var()] = {reason, static_cast<uint32_t>(level_starts_.size()), static_cast<uint32_t>(trail_.size()),
                             lit.negative(), false};
    trail_.push_back(lit);
  }

  uint32_t propagate() {
    while (propagated_ < trail_.size()) {
      const Lit falsified = ~trail_[propagated_++];
      std::vector<Watch>& watches = watches_[falsified.code];
      budget_.charge(3 + watches.size());
      for (size_t i = watches.size(); i-- > 0;) {
        if (values_[watches[i].blocker.code] == Truth::True) continue;
        const uint32_t index = watches[i].clause;
        std::vector<Lit>& clause = clauses_[index];
        if (clause[0] == falsified) std::swap(clause[0], clause[1]);
        watches[i].blocker = clause[0];
        if (values_[clause[0].code] == Truth::True) continue;
        const auto fresh =
            std::find_if(clause.begin() + 2, clause.end(), [&](Lit lit) { return values_[lit.code] != Truth::False; });
        if (fresh != clause.end()) {
          std::swap(clause[1], *fresh);
          watches_[clause[1].code].push_back(std::exchange(watches[i], watches.back()));
          watches.pop_back();
        } else if (values_[clause[0].code] == Truth::False) {
          return index;
        } else {
          assign(clause[0], index);
        }
      }
    }
    return kNoClause;
  }

  bool decide() {
    for (; !order_.empty(); order_.pop()) {
      budget_.charge(4);
      const Lit lit(order_.top(), variables_[order_.top()].negative);
      if (values_[lit.code] != Truth::Unknown) continue;
      level_starts_.push_back(trail_.size());
      assign(lit, kNoClause);
      return true;
    }
    return false;
  }

  void backtrack(uint32_t level) {
    if (level >= level_starts_.size()) return;
    for (; trail_.size() > level_starts_[level]; trail_.pop_back()) {
      values_[trail_.back().code] = values_[(~trail_.back()).code] = Truth::Unknown;
      order_.insert(trail_.back().var());
    }
    level_starts_.resize(level);
    propagated_ = trail_.size();
  }

  // Learns the clause of the first unique implication point, less the literals that the others imply.
  void learn(uint32_t conflict) {
    std::vector<Resolution> chain;
    std::vector<Lit> earlier;
    std::vector<Lit> units;
    uint32_t open = 0;
    const auto resolve = [&](BoolVar pivot, uint32_t clause) {
      budget_.charge(2 * clauses_[clause].size());
      for (const Lit lit : Lits(clauses_[clause]).subspan(chain.empty() ? 0 : 1)) {
        Variable& variable = variables_[lit.var()];
        if (std::exchange(variable.seen, true)) continue;
        order_.bump(lit.var());
        if (variable.level == level_starts_.size()) {
          ++open;
        } else {
          (variable.level == 0 ? units : earlier).push_back(lit);
        }
      }
      chain.push_back({pivot, clause});
    };
    resolve(0, conflict);
    std::vector<Lit> learned;
    for (size_t at = trail_.size() - 1; learned.empty(); --at) {
      const Lit lit = trail_[at];
      if (!std::exchange(variables_[lit.var()].seen, false)) continue;
      --open == 0 ? learned.push_back(~lit) : resolve(lit.var(), variables_[lit.var()].reason);
    }
    // Latest first, so that no resolution brings back a literal that is gone.
    std::sort(earlier.begin(), earlier.end(),
              [&](Lit a, Lit b) { return variables_[a.var()].position > variables_[b.var()].position; });
    const auto is_present = [&](Lit lit) { return variables_[lit.var()].seen || variables_[lit.var()].level == 0; };
    for (const Lit lit : earlier) {
      const uint32_t reason = variables_[lit.var()].reason;
      const bool implied =
          reason != kNoClause && std::all_of(clauses_[reason].begin(), clauses_[reason].end(), is_present);
      implied ? resolve(lit.var(), reason) : learned.push_back(lit);
      variables_[lit.var()].seen = false;
    }
    for (const Lit lit : units) {
      chain.push_back({lit.var(), variables_[lit.var()].reason});
      variables_[lit.var()].seen = false;
    }
    order_.decay();
    backtrack(learned.size() > 1 ? variables_[learned[1].var()].level : 0);
    const Lit asserted = learned[0];
    assign(asserted, store(std::move(learned), std::move(chain)));
  }

  // Stops watching the long learned clauses of the older half.
  void forget(size_t given) {
    const size_t recent = forgotten_ = (std::max(forgotten_, given) + clauses_.size()) / 2;
    for (std::vector<Watch>& watches : watches_) {
      budget_.charge(1 + watches.size());
      std::erase_if(watches, [&](Watch watch) {
        return watch.clause >= given && watch.clause < recent && clauses_[watch.clause].size() > kShortClause;
      });
    }
  }

  Budget& budget_;
  std::vector<Variable> variables_;
  std::vector<Truth> values_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<std::vector<Lit>> clauses_;
  Refutation chains_;
  VariableOrder order_;
  std::vector<Lit> trail_;
  std::vector<uint32_t> level_starts_;
  size_t propagated_ = 0;
  size_t forgotten_ = 0;
};

}  // namespace

std::optional<Refutation> refute(const std::vector<std::vector<Lit>>& clauses, uint32_t variable_count, Budget& budget,
                                 uint64_t work) {
  const Slice slice(budget, work);
  return Refuter(variable_count, budget).run(clauses);
}

}  // namespace herbrand::sat
