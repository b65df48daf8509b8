// Between circuits and binary decision diagrams, for the engines that work on these.
#pragma once

#include <algorithm>
#include <vector>

#include "qbf/engines/circuit.hpp"
#include "sat/bdd.hpp"

namespace herbrand::qbf::engines {

using sat::Bdd;

class Diagrams {
 public:
  Diagrams(const Aig& aig, Budget& budget) : bdds(budget), aig_(aig), budget_(budget) {}

  // Calls `step` until it tells something else than `Paused`, or the slice is over. A step that takes more work than
  // all before it is abandoned, and so must change nothing until its last operation on diagrams is done.
  template <class Step>
  Outcome run(Step step) {
    const uint64_t start = budget_.work();
    Outcome outcome = Outcome::Paused;
    try {
      do {
        bdds.pause_at(std::max(budget_.slice_end(), budget_.work() + spent_ + kLeastPatience));
        outcome = step();
      } while (outcome == Outcome::Paused && !budget_.slice_over());
    } catch (const sat::Bdds::Paused&) {
      outcome = Outcome::Paused;
    } catch (const sat::Bdds::TooLarge&) {
      outcome = Outcome::GaveUp;
    }
    bdds.pause_at(UINT64_MAX);
    spent_ += budget_.work() - start;
    return outcome;
  }

  // Variables get their indices, and so their first order, as they are asked for.
  uint32_t index(BoolVar var);
  // Gives `var`, which has none yet, the index of `other`. No diagram may then need both.
  void share_index(BoolVar var, BoolVar other);
  Bdd variable(BoolVar var) { return bdds.variable(index(var)); }
  Bdd cube(Vars variables);

  // Says which edges `of` will be asked for. Each `translate_one` is then a step, and returns false if none is left.
  void plan(Edges roots);
  bool translate_one();
  [[nodiscard]] Bdd of(Edge root) const { return images_[root.node()].negated_if(root.negated()); }
  void forget_translations() { images_.clear(); }

  // In `target`, where each index stands for the one of `variables` that has it.
  Edge circuit_of(const Bdd& function, Vars variables, Aig& target);

  sat::Bdds bdds;

 private:
  static constexpr uint64_t kLeastPatience = 2'000'000;
  static constexpr uint32_t kNoIndex = UINT32_MAX;

  const Aig& aig_;
  Budget& budget_;
  uint64_t spent_ = 0;
  std::vector<uint32_t> indices_;
  uint32_t index_count_ = 0;
  std::vector<uint32_t> cone_;
  size_t translated_ = 0;
  // By node. An image is dropped after its last reader, so that it does not sway the order.
  std::vector<Bdd> images_;
  std::vector<uint32_t> readers_;
};

}  // namespace herbrand::qbf::engines
