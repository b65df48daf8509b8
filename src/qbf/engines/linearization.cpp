#include "qbf/engines/linearization.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "qbf/engines/elimination.hpp"
#include "sat/circuit_solver.hpp"
#include "sat/sweeping.hpp"

namespace herbrand::qbf::engines {
namespace {

// Finds a least set of universals without which the dependency sets form a chain.
class LeastExpansion {
 public:
  static constexpr uint32_t kLargest = 24;

  LeastExpansion(const Prefix& prefix, Budget& budget) : universals_(prefix.universals()), solver_(aig_, budget) {
    const auto all_expanded = [&](SetId set, SetId except) {
      std::vector<Edge> difference;
      budget.charge(4 * prefix.members(set).size());
      for (const BoolVar var : prefix.members(set)) {
        if (!prefix.contains(except, var)) difference.push_back(aig_.input(var));
      }
      return aig_.conjoin(difference);
    };
    for (SetId a = 0; a < prefix.set_count() && !prefix.is_linear(); ++a) {
      for (SetId b = 0; b < a; ++b) solver_.require_any(std::array{all_expanded(a, b), all_expanded(b, a)});
    }
    more_than_.fill(kFalseEdge);
    for (const BoolVar var : universals_) {
      budget.charge(5 * kLargest);
      for (size_t count = more_than_.size(); count-- > 0;) {
        const Edge one_less = count == 0 ? kTrueEdge : more_than_[count - 1];
        more_than_[count] = aig_.disjoin(more_than_[count], aig_.conjoin(one_less, aig_.input(var)));
      }
    }
  }

  // False if it is too large.
  Truth find(std::vector<BoolVar>& least) {
    for (; size_ <= kLargest; ++size_) {
      const Truth exists = solver_.solve(std::array{~more_than_[size_]});
      if (exists == Truth::False) continue;
      least = universals_;
      std::erase_if(least, [&](BoolVar var) { return !solver_.value(aig_.input(var)); });
      return exists;
    }
    return Truth::False;
  }

 private:
  std::vector<BoolVar> universals_;
  Aig aig_;
  sat::CircuitSolver solver_;
  std::array<Edge, kLargest + 1> more_than_;
  uint32_t size_ = 0;
};

class Linearization : public Engine {
 public:
  explicit Linearization(CircuitTask task)
      : budget_(task.budget),
        certify_(task.certify),
        circuit_(std::move(task.circuit)),
        variable_count_(circuit_.prefix.variable_count()),
        chooser_(std::in_place, circuit_.prefix, budget_) {}

  Outcome run() override {
    if (chooser_) {
      const Truth found = chooser_->find(chosen_);
      if (found != Truth::True) return found == Truth::False ? Outcome::GaveUp : Outcome::Paused;
      chooser_.reset();
    }
    while (expanded_ < chosen_.size()) {
      if (circuit_.aig.size() > kMostNodes) return Outcome::GaveUp;
      expand(chosen_[expanded_++]);
      if (budget_.slice_over()) return Outcome::Paused;
    }
    if (!qbf_) qbf_ = start(elimination, {circuit_, budget_, certify_});
    return qbf_->run();
  }

  std::optional<Certificate> certificate() override {
    std::optional<Certificate> result = qbf_->certificate();
    if (chosen_.empty()) return result;
    if (!result->truth) return std::nullopt;
    close(*result, circuit_.prefix, budget_);
    std::vector<Edge>& functions = result->functions;
    for (auto split = splits_.rbegin(); split != splits_.rend(); ++split) {
      // One that the matrix no longer read has no function.
      const auto function = [&](BoolVar var) {
        return var < functions.size() && functions[var] ? functions[var] : kFalseEdge;
      };
      functions.resize(std::max<size_t>(functions.size(), split->if_false + 1));
      functions[split->if_false] =
          result->aig.ite(result->aig.input(split->universal), function(split->if_true), function(split->if_false));
    }
    functions.resize(variable_count_);
    return result;
  }

  void report(Statistics& statistics) const override {
    statistics["linearization.expanded"] += expanded_;
    if (qbf_) qbf_->report(statistics);
  }

 private:
  static constexpr uint32_t kMostNodes = 200'000;
  static constexpr uint64_t kLongestSweep = 3'000'000;

  // The existential that was `if_false` has become two.
  struct Split {
    BoolVar universal;
    BoolVar if_false;
    BoolVar if_true;
  };

  void expand(BoolVar universal) {
    const Prefix& old = circuit_.prefix;
    Aig& aig = circuit_.aig;
    Prefix prefix;
    for (const BoolVar var : old.universals()) prefix.add_universal(var);
    std::vector<Edge> if_true(old.variable_count());
    if_true[universal] = kTrueEdge;
    for (const BoolVar var : aig.support({&circuit_.matrix, 1}, budget_)) {
      if (old.is_universal(var)) continue;
      std::vector<BoolVar> members(old.dependencies(var).begin(), old.dependencies(var).end());
      budget_.charge(10 + members.size());
      const bool depends = std::erase(members, universal) > 0;
      const SetId set = prefix.add_set(std::move(members));
      prefix.add_existential(var, set);
      if (!depends) continue;
      const BoolVar copy = variable_count_ + splits_.size();
      prefix.add_existential(copy, set);
      splits_.push_back({universal, var, copy});
      if_true[var] = aig.input(copy);
    }
    prefix.finish();
    circuit_.prefix = std::move(prefix);
    const Edge low = aig.cofactor(circuit_.matrix, universal, false, budget_);
    const Edge both = aig.conjoin(low, aig.compose(
                                           circuit_.matrix, [&](BoolVar var) { return if_true[var]; }, budget_));
    circuit_.matrix = sat::sweep(aig, {&both, 1}, budget_, kLongestSweep)[0];
  }

  Budget& budget_;
  bool certify_;
  Circuit circuit_;
  // Before the first copy.
  uint32_t variable_count_;
  std::optional<LeastExpansion> chooser_;
  std::vector<BoolVar> chosen_;
  size_t expanded_ = 0;
  std::vector<Split> splits_;
  std::unique_ptr<Engine> qbf_;
};

}  // namespace

std::unique_ptr<Engine> linearization(CircuitTask task) {
  // Each two of them make a constraint.
  constexpr uint32_t kMostSets = 300;
  return task.circuit.prefix.set_count() <= kMostSets ? std::make_unique<Linearization>(std::move(task)) : nullptr;
}

}  // namespace herbrand::qbf::engines
