#include "qbf/engines/refutation.hpp"

#include <algorithm>
#include <utility>

#include "qbf/engines/abstraction.hpp"

namespace herbrand::qbf::engines {
namespace {

class Refutation : public Engine {
 public:
  explicit Refutation(CircuitTask task)
      : budget_(task.budget),
        certify_(task.certify),
        circuit_(std::move(task.circuit)),
        existentials_(circuit_.prefix.set_count()),
        plays_{{}, kTrueEdge, {}} {
    for (const BoolVar var : circuit_.prefix.existentials()) existentials_[circuit_.prefix.set_of(var)].push_back(var);
  }

  Outcome run() override {
    do {
      if (!qbf_) add_play();
      const Outcome outcome = qbf_->run();
      if (outcome != Outcome::True || is_exact()) return outcome;
      if (play_count_ == kMostPlays) return Outcome::GaveUp;
      qbf_.reset();
    } while (!budget_.slice_over());
    return Outcome::Paused;
  }

  std::optional<Certificate> certificate() override { return is_exact() ? qbf_->certificate() : std::nullopt; }

  void report(Statistics& statistics) const override { statistics["refutation.plays"] += play_count_; }

 private:
  static constexpr uint32_t kMostPlays = 3;

  [[nodiscard]] bool is_exact() const { return circuit_.prefix.is_linear(); }
  [[nodiscard]] BoolVar in_play(uint32_t play, BoolVar var) const {
    return play * circuit_.prefix.variable_count() + var;
  }

  void add_play() {
    const uint32_t play = play_count_++;
    Aig& aig = plays_.aig;
    quantify(play);
    std::vector<Edge> parts = aig.copy(circuit_.aig, {&circuit_.matrix, 1}, budget_,
                                       [&](BoolVar var) { return aig.input(in_play(play, var)); });
    parts.push_back(plays_.matrix);
    for (uint32_t earlier = 0; earlier < play; ++earlier) {
      const auto repeat = [&](Vars variables) {
        std::vector<Edge> equations;
        equations.reserve(variables.size());
        for (const BoolVar var : variables) {
          budget_.charge(10);
          const Edge before = aig.input(in_play(earlier, var));
          equations.push_back(aig.equivalence(before, aig.input(in_play(play, var))));
        }
        return aig.conjoin(equations);
      };
      for (SetId set = 0; set < existentials_.size(); ++set) {
        const Edge same_point = repeat(circuit_.prefix.members(set));
        parts.push_back(aig.disjoin(~same_point, repeat(existentials_[set])));
      }
    }
    plays_.matrix = aig.conjoin(parts);
    Circuit qbf = plays_;
    qbf.prefix.finish();
    // Expansion would refute more by itself, but mostly formulas that the other engines refute too.
    qbf_ = start(abstraction, {std::move(qbf), budget_, certify_ && is_exact()});
  }

  // Each play starts with another set. An existential moves as soon as its dependencies have.
  void quantify(uint32_t play) {
    const Prefix& prefix = circuit_.prefix;
    std::vector<bool> has_moved(prefix.variable_count());
    const auto moved = [&](BoolVar var) { return has_moved[var]; };
    const auto let_move = [&](Vars variables) {
      for (const BoolVar var : variables) {
        if (moved(var)) continue;
        has_moved[var] = true;
        prefix.is_universal(var) ? plays_.prefix.add_universal(in_play(play, var))
                                 : plays_.prefix.add_existential(in_play(play, var));
      }
    };
    for (SetId turn = 0; turn < prefix.set_count(); ++turn) {
      for (SetId set = 0; set < prefix.set_count(); ++set) {
        const Vars members = prefix.members(set);
        budget_.charge(1 + members.size() / 8);
        if (!moved(existentials_[set][0]) && std::all_of(members.begin(), members.end(), moved))
          let_move(existentials_[set]);
      }
      const SetId next = (play + turn) % prefix.set_count();
      let_move(prefix.members(next));
      let_move(existentials_[next]);
    }
    let_move(prefix.universals());
  }

  Budget& budget_;
  bool certify_;
  Circuit circuit_;
  // By dependency set.
  std::vector<std::vector<BoolVar>> existentials_;
  // Its prefix is not finished.
  Circuit plays_;
  uint32_t play_count_ = 0;
  std::unique_ptr<Engine> qbf_;
};

}  // namespace

std::unique_ptr<Engine> refutation(CircuitTask task) {
  // Ordering them takes quadratic work.
  constexpr uint32_t kMostSets = 1'000;
  return task.circuit.prefix.set_count() <= kMostSets ? std::make_unique<Refutation>(std::move(task)) : nullptr;
}

}  // namespace herbrand::qbf::engines
