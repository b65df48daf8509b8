#include <gtest/gtest.h>

#include <set>

#include "util/budget.hpp"
#include "util/index_table.hpp"
#include "util/random.hpp"
#include "util/trail.hpp"

namespace herbrand {
namespace {

TEST(IndexTable, BehavesAsASetWhenHashesCollide) {
  IndexTable table;
  std::set<uint32_t> expected;
  Random random(1);
  for (int step = 0; step < 20'000; ++step) {
    const uint32_t index = random.below(300);
    const uint32_t hash = UINT32_MAX - 20 + index % 41;
    const bool is_present = table.find(hash, [&](uint32_t other) { return other == index; }) == index;
    ASSERT_EQ(is_present, expected.contains(index));
    if (is_present) {
      table.erase(hash, index);
      expected.erase(index);
    } else {
      table.insert(hash, index);
      expected.insert(index);
    }
  }
}

TEST(Trail, UndoesChangesToVectorsThatHaveSinceMoved) {
  Trail trail;
  std::vector<int> items{1};
  bool flag = false;
  trail.set(items, 0, 2);
  const size_t mark = trail.size();
  trail.set(items, 0, 3);
  trail.set(flag, true);
  for (int i = 0; i < 100; ++i) trail.push_back(items, i);
  trail.undo_to(mark);
  EXPECT_EQ(items, std::vector{2});
  EXPECT_FALSE(flag);
}

TEST(Budget, ASliceEndsSoftlyAndALimitThrows) {
  Budget budget;
  budget.start(0, 100, 0);
  {
    const Slice slice(budget, 10);
    budget.charge(10);
    EXPECT_TRUE(budget.slice_over());
  }
  EXPECT_FALSE(budget.slice_over());
  budget.charge(89);
  EXPECT_THROW(budget.charge(), LimitReached);
}

}  // namespace
}  // namespace herbrand
