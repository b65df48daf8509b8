#include "sat/sweeping.hpp"

#include <array>
#include <numeric>
#include <optional>

#include "sat/circuit_solver.hpp"
#include "util/hash.hpp"
#include "util/random.hpp"

namespace herbrand::sat {
namespace {

class Sweeper {
 public:
  // The source has no dead nodes.
  Sweeper(const Aig& source, Budget& budget)
      : source_(source), budget_(budget), words_(source.size()), leaders_(source.size()), images_(source.size()) {
    classed_.resize(source.size());
    std::iota(classed_.begin(), classed_.end(), 0);
    simulate([](uint32_t) { return uint64_t{0}; });
    phases_.assign(words_.begin(), words_.end());
    for (uint32_t round = 0; round < kRandomRounds; ++round) {
      // Skewed patterns tell wide conjunctions and disjunctions from constants.
      simulate([&](uint32_t) {
        const uint64_t even = random_.next();
        const uint64_t rare = even & random_.next() & random_.next();
        return round % 4 < 2 ? even : round % 4 == 2 ? rare : ~rare;
      });
      split_classes();
    }
  }

  void merge(uint64_t work) {
    const uint64_t start = budget_.work();
    images_[0] = kFalseEdge;
    for (uint32_t node = 1; node < source_.size(); ++node) {
      budget_.charge(4);
      if (source_.is_input(node)) {
        images_[node] = target_.input(source_.label(node));
        continue;
      }
      images_[node] = target_.conjoin(image(source_.left(node)), image(source_.right(node)));
      while (leaders_[node] != node && budget_.work() - start < work) {
        const Edge twin = images_[leaders_[node]] ^ (phases_[node] != phases_[leaders_[node]]);
        const Truth differs = can_differ(images_[node], twin);
        if (differs == Truth::False) images_[node] = twin;
        if (differs != Truth::True) break;
        simulate_around_counterexample();
        split_classes();
      }
    }
  }

  [[nodiscard]] Edge image(Edge edge) const { return images_[edge.node()] ^ edge.negated(); }
  [[nodiscard]] const Aig& target() const { return target_; }

 private:
  static constexpr uint32_t kRandomRounds = 8;
  static constexpr uint64_t kWorkPerCall = 50'000;
  // Each call pays for all the cones that its solver has seen.
  static constexpr uint32_t kCallsPerSolver = 200;

  template <class InputWord>
  void simulate(InputWord input_word) {
    budget_.charge(source_.size() / 4);
    const auto word = [&](Edge edge) { return edge.negated() ? ~words_[edge.node()] : words_[edge.node()]; };
    for (uint32_t node = 1; node < source_.size(); ++node) {
      words_[node] =
          source_.is_and(node) ? word(source_.left(node)) & word(source_.right(node)) : input_word(source_.label(node));
    }
  }

  // Bit 0 is the counterexample, and the others are near it.
  void simulate_around_counterexample() {
    simulate([&](uint32_t label) {
      const uint64_t flips = uint64_t{2} << random_.below(63);
      return solver_->value(target_.input(label)) ? ~flips : flips;
    });
  }

  void split_classes() {
    budget_.charge(1 + classed_.size() / 2);
    const auto word = [&](uint32_t node) { return phases_[node] ? ~words_[node] : words_[node]; };
    HashMap<uint64_t, uint32_t> splinters;
    std::vector<bool> is_followed(source_.size());
    for (const uint32_t node : classed_) {
      uint32_t& leader = leaders_[node];
      if (word(node) != word(leader)) {
        budget_.charge(3);
        leader = splinters.try_emplace(hash_step(hash_step(1, leader), word(node)), node).first->second;
      }
      if (leader != node) is_followed[leader] = true;
    }
    std::erase_if(classed_, [&](uint32_t node) { return leaders_[node] == node && !is_followed[node]; });
  }

  Truth can_differ(Edge a, Edge b) {
    if (a == b) return Truth::False;
    if (calls_++ % kCallsPerSolver == 0) solver_.emplace(target_, budget_);
    const Truth first = solver_->solve_within(kWorkPerCall, std::array{a, ~b});
    return first == Truth::False ? solver_->solve_within(kWorkPerCall, std::array{~a, b}) : first;
  }

  const Aig& source_;
  Budget& budget_;
  Random random_{1};
  Aig target_;
  std::optional<CircuitSolver> solver_;
  uint32_t calls_ = 0;
  std::vector<uint64_t> words_;
  std::vector<bool> phases_;       // the values when all inputs are false
  std::vector<uint32_t> leaders_;  // the first node of each node's class
  std::vector<uint32_t> classed_;  // the nodes that are not alone in theirs
  std::vector<Edge> images_;
};

}  // namespace

std::vector<Edge> sweep(Aig& aig, Edges roots, Budget& budget, uint64_t work) {
  Aig live;
  std::vector<Edge> results = live.copy(aig, roots, budget);
  Sweeper sweeper(live, budget);
  sweeper.merge(work);
  for (Edge& root : results) root = sweeper.image(root);
  aig = Aig();
  return aig.copy(sweeper.target(), results, budget);
}

}  // namespace herbrand::sat
