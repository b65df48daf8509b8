#include "qbf/engines/arbitration.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "qbf/engines/decision_tree.hpp"
#include "sat/circuit_solver.hpp"

namespace herbrand::qbf::engines {
namespace {

class Arbitration : public Engine {
 public:
  explicit Arbitration(CircuitTask task)
      : budget_(task.budget),
        circuit_(std::move(task.circuit)),
        tables_(circuit_.prefix, budget_),
        consequences_(circuit_.aig, budget_),
        arbiter_solver_(ground_, budget_),
        positions_(circuit_.prefix.variable_count()),
        values_(positions_.size()) {
    consequences_.require(circuit_.matrix);
    for (const BoolVar var : prefix().existentials()) {
      positions_[var] = candidates_.size();
      candidates_.push_back({var, DecisionTree(tables_, prefix().dependencies(var), budget_)});
    }
  }

  Outcome run() override {
    do {
      if (arbiters_are_stale_) {
        const Truth result = arbiter_solver_.solve();
        if (result != Truth::True) return result == Truth::False ? Outcome::False : Outcome::Paused;
        follow_arbiters();
      }
      const Truth refuted = find_counterexample();
      is_true_ = refuted == Truth::False;
      if (refuted != Truth::True) return is_true_ ? Outcome::True : Outcome::Paused;
      if (!refine()) return Outcome::False;
    } while (!budget_.slice_over());
    return Outcome::Paused;
  }

  std::optional<Certificate> certificate() override {
    if (!is_true_) return std::nullopt;
    Certificate result(true, prefix().variable_count());
    for (const Candidate& candidate : candidates_) result.functions[candidate.var] = candidate.function;
    result.aig = circuit_.aig;
    return result;
  }

  void report(Statistics& statistics) const override {
    statistics["definition.counterexamples"] += counterexamples_;
    statistics["definition.forcing-clauses"] += forcing_clauses_;
    statistics["definition.arbiters"] += arbiters_.size();
  }

 private:
  static constexpr uint64_t kWorkPerAttempt = 100'000;

  struct Candidate {
    BoolVar var;
    DecisionTree fallback;
    // Where it must be false, and true.
    std::array<Edge, 2> forced{kFalseEdge, kFalseEdge};
    // The cubes that make up these two.
    std::array<std::vector<std::vector<Edge>>, 2> reasons{};
    // These two are "none" when out of date.
    Edge function{};
    Edge equation{};
  };
  struct Arbiter {
    uint32_t entry;
    Truth learned;
  };

  [[nodiscard]] const Prefix& prefix() const { return circuit_.prefix; }
  [[nodiscard]] BoolVar variable(Edge input) const { return circuit_.aig.label(input.node()); }
  Edge true_literal(BoolVar var) { return circuit_.input(var) ^ !values_[var]; }

  Truth find_counterexample() {
    Aig& aig = circuit_.aig;
    std::vector<Edge> equations;
    equations.reserve(candidates_.size());
    for (Candidate& candidate : candidates_) {
      if (!candidate.function) {
        const Edge fallback = aig.conjoin(~candidate.forced[0], candidate.fallback.function(aig));
        candidate.function = aig.disjoin(candidate.forced[1], fallback);
        candidate.equation = aig.equivalence(aig.input(candidate.var), candidate.function);
      }
      equations.push_back(candidate.equation);
    }
    // Old candidates slow every call, so the solver is replaced when they are most of it.
    const bool renew = !verifier_ || verifier_->variable_count() > 2 * fresh_verifier_size_ + 500;
    if (renew) {
      verifier_.emplace(aig, budget_);
      verifier_->require(~circuit_.matrix);
    }
    const Truth result = verifier_->solve(equations);
    if (renew) fresh_verifier_size_ = verifier_->variable_count();
    if (result != Truth::True) return result;
    ++counterexamples_;
    for (const BoolVar var : prefix().universals()) values_[var] = verifier_->value(aig.input(var));
    for (const BoolVar var : prefix().existentials()) values_[var] = verifier_->value(aig.input(var));
    return result;
  }

  // Drops from `suspects`, last first, those without which they and `given` still contradict the matrix.
  void minimize(const std::vector<Edge>& given, std::vector<Edge>& suspects) {
    std::vector<Edge> needed;
    for (bool is_first = true; is_first || !suspects.empty(); is_first = false) {
      const Edge dropped = is_first ? Edge{} : suspects.back();
      if (dropped) suspects.pop_back();
      std::vector<Edge> assumptions = given;
      assumptions.insert(assumptions.end(), needed.begin(), needed.end());
      assumptions.insert(assumptions.end(), suspects.begin(), suspects.end());
      if (consequences_.solve_within(kWorkPerAttempt, assumptions) == Truth::False) {
        suspects = consequences_.core(suspects);
      } else if (dropped) {
        needed.push_back(dropped);
      }
    }
    suspects.assign(needed.rbegin(), needed.rend());
  }

  // A forced value cannot be changed, so the blame passes to the values that force it. Returns whether any did.
  bool replace_forced(std::vector<Edge>& culprits) {
    std::vector<bool> is_blamed(candidates_.size());
    for (const Edge culprit : culprits) is_blamed[positions_[variable(culprit)]] = true;
    culprits.clear();
    bool replaced = false;
    const auto holds = [&](Edge literal) { return values_[variable(literal)] != literal.negated(); };
    for (size_t position = candidates_.size(); position-- > 0;) {
      if (!is_blamed[position]) continue;
      const BoolVar var = candidates_[position].var;
      const auto& reasons = candidates_[position].reasons[values_[var] ? 1 : 0];
      budget_.charge(reasons.size());
      const auto reason = std::find_if(reasons.begin(), reasons.end(),
                                       [&](Edges cube) { return std::all_of(cube.begin(), cube.end(), holds); });
      if (reason == reasons.end()) {
        culprits.push_back(true_literal(var));
        continue;
      }
      replaced = true;
      for (const Edge literal : *reason) {
        if (prefix().is_existential(variable(literal))) is_blamed[positions_[variable(literal)]] = true;
      }
    }
    std::reverse(culprits.begin(), culprits.end());
    return replaced;
  }

  // Returns false if no values of the existentials meet the counterexample.
  bool refine() {
    std::vector<Edge> universals;
    for (const BoolVar var : prefix().universals()) universals.push_back(true_literal(var));
    std::vector<Edge> culprits;
    for (const BoolVar var : prefix().existentials()) culprits.push_back(true_literal(var));
    do {
      minimize(universals, culprits);
    } while (replace_forced(culprits));
    if (culprits.empty()) return false;
    if (!force(culprits)) arbitrate(culprits);
    return true;
  }

  // The universals that the last culprit does not see can be left out: they change none of the culprits.
  bool force(const std::vector<Edge>& culprits) {
    const BoolVar last = variable(culprits.back());
    const auto is_seen = [&](Edge culprit) { return prefix().sees(last, variable(culprit)); };
    if (!std::all_of(culprits.begin(), culprits.end(), is_seen)) return false;
    std::vector<Edge> given;
    std::vector<Edge> cube;
    for (const BoolVar var : prefix().universals()) {
      (prefix().depends(last, var) ? cube : given).push_back(true_literal(var));
    }
    given.insert(given.end(), culprits.begin(), culprits.end());
    minimize(given, cube);
    // On one point, the arbiters' solver reasons better.
    if (cube.size() == prefix().dependencies(last).size()) return false;
    ++forcing_clauses_;
    cube.insert(cube.end(), culprits.begin(), culprits.end() - 1);
    Aig& aig = circuit_.aig;
    const Edge condition = aig.conjoin(cube);
    consequences_.require(~aig.conjoin(condition, culprits.back()));
    Candidate& candidate = candidates_[positions_[last]];
    Edge& forced = candidate.forced[values_[last] ? 0 : 1];
    forced = aig.disjoin(forced, condition);
    candidate.reasons[values_[last] ? 0 : 1].push_back(std::move(cube));
    candidate.function = {};
    const uint32_t entry = tables_.entry(last, values_);
    if (!is_arbiter_.contains(entry)) candidate.fallback.learn(tables_.entries()[entry].point, !values_[last]);
    return true;
  }

  void arbitrate(const std::vector<Edge>& culprits) {
    std::vector<Edge> changes;
    changes.reserve(culprits.size());
    for (const Edge culprit : culprits) {
      const uint32_t entry = tables_.entry(variable(culprit), values_);
      changes.push_back(ground_.input(entry) ^ !culprit.negated());
      if (is_arbiter_.insert(entry).second) arbiters_.push_back({entry, Truth::Unknown});
    }
    arbiter_solver_.require_any(changes);
    arbiter_solver_.require(tables_.instance(circuit_.aig, circuit_.matrix, values_, ground_));
    arbiters_are_stale_ = true;
  }

  void follow_arbiters() {
    arbiters_are_stale_ = false;
    budget_.charge(arbiters_.size());
    for (Arbiter& arbiter : arbiters_) {
      const Truth value = truth_of(arbiter_solver_.value(ground_.input(arbiter.entry)));
      if (std::exchange(arbiter.learned, value) == value) continue;
      const auto [var, point] = tables_.entries()[arbiter.entry];
      Candidate& candidate = candidates_[positions_[var]];
      if (candidate.fallback.learn(point, value == Truth::True)) candidate.function = {};
    }
  }

  Budget& budget_;
  Circuit circuit_;
  Tables tables_;
  Aig ground_;
  // The matrix and the forcing clauses.
  sat::CircuitSolver consequences_;
  sat::CircuitSolver arbiter_solver_;
  std::optional<sat::CircuitSolver> verifier_;
  uint32_t fresh_verifier_size_ = 0;
  // In the order of the prefix. Each reads only earlier ones.
  std::vector<Candidate> candidates_;
  std::vector<uint32_t> positions_;
  std::vector<Arbiter> arbiters_;
  HashSet<uint64_t> is_arbiter_;
  bool arbiters_are_stale_ = false;
  // The last counterexample.
  Assignment values_;
  bool is_true_ = false;
  uint64_t counterexamples_ = 0;
  uint64_t forcing_clauses_ = 0;
};

}  // namespace

std::unique_ptr<Engine> arbitration(CircuitTask task) { return std::make_unique<Arbitration>(std::move(task)); }

}  // namespace herbrand::qbf::engines
