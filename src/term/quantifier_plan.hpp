// How to run through the tuples of a universal formula without visiting them all.
//
// The variables are bound one at a level, and each disjunct of the body is tested as soon as its variables have values.
// A true one settles all tuples that agree on those variables. An integer runs only between the bounds outside of which
// some disjunct is true, and a variable that a disjunct `x != t` names takes only the value of t.
//
//   forall i, j. i < 0 or j <= i or n <= j or p(i) or q(i, j)
//   level 1: i from 0 to n - 2, test p(i)      level 2: j from i + 1 to n - 1, test q(i, j)
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "term/cardinality.hpp"
#include "term/rewriter.hpp"

namespace herbrand {

// One bit for each level; the deepest levels share the last bit.
using LevelSet = uint64_t;
inline constexpr LevelSet kAllLevels = UINT64_MAX;
inline constexpr uint32_t kLastLevelBit = 63;

// A variable with more values than this is left undecided.
inline constexpr uint64_t kMostValuesOfVariable = 1 << 16;

struct QuantifierPlan {
  enum class Range : uint8_t { WholeSort, Point, Interval };
  struct Test {
    Term formula;
    Term satisfying;  // the value that makes the body true
    LevelSet levels;
  };
  struct Level {
    uint32_t variable = 0;
    Range range = Range::WholeSort;
    Term low{};  // or the point
    Term high{};
    LevelSet range_levels = 0;
    std::vector<Test> tests{};
  };

  std::vector<Level> levels;  // level 0 binds no variable
  bool is_finite = true;      // no variable runs through the whole of an infinite sort
};

QuantifierPlan plan_quantifier(Rewriter& rewriter, Budget& budget, Cardinalities& cardinalities, Term quantifier);

// How many integers lie between two, inclusive; anything above kMostValuesOfVariable stands for too many.
uint64_t count_between(const Rational& low, const Rational& high);

// A place in the tree of a plan's bindings. Once a level has run out of values, the cursor jumps back to the deepest
// level that had a part in settling them.
class TupleCursor {
 public:
  void start() { states_.assign(1, {1, 0, false}); }
  [[nodiscard]] bool is_done() const { return states_.empty(); }
  [[nodiscard]] uint32_t level() const { return states_.size() - 1; }
  // Which of its values the level has.
  [[nodiscard]] uint64_t position(uint32_t level) const { return states_[level].position; }

  // A test of this level was undecided.
  void doubt() { states_.back().has_doubt = true; }
  [[nodiscard]] bool is_in_doubt() const { return states_.back().has_doubt || states_.back().inherits_doubt; }

  // Opens the next level, whose `count` values depend on `levels`.
  void descend(uint64_t count, LevelSet levels) {
    states_.push_back({count, levels, is_in_doubt()});
    if (count == 0) advance(0);
  }

  // Leaves behind all tuples that agree with this one on `levels`.
  void advance(LevelSet levels) {
    while (!states_.empty()) {
      State& state = states_.back();
      state.blamed |= levels;
      state.has_doubt = false;
      if (++state.position < state.count) return;
      const uint32_t exhausted = level();
      levels = exhausted > kLastLevelBit ? state.blamed : state.blamed & ((LevelSet{1} << exhausted) - 1);
      states_.resize(exhausted > kLastLevelBit ? exhausted : std::bit_width(levels));
    }
  }

 private:
  struct State {
    uint64_t count = 0;
    LevelSet blamed = 0;
    bool inherits_doubt = false;
    bool has_doubt = false;
    uint64_t position = 0;
  };

  std::vector<State> states_;
};

}  // namespace herbrand
