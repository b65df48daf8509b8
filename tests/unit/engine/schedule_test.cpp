#include "engine/schedule.hpp"

#include <gtest/gtest.h>

namespace herbrand {
namespace {

TEST(Schedule, EachLineStartsFromTheBaseOptions) {
  Options base;
  base.seed = 7;
  const Schedule schedule = parse_schedule("# remark\n3 inst=trigger macros=false\n\n1 inst=enum # remark\n", base);
  ASSERT_EQ(schedule.size(), 2U);
  EXPECT_EQ(schedule[0].share, 3U);
  EXPECT_FALSE(schedule[0].options.macros);
  EXPECT_EQ(schedule[1].options.inst, "enum");
  EXPECT_TRUE(schedule[1].options.macros);
  EXPECT_EQ(schedule[1].options.seed, 7U);
}

TEST(Schedule, RejectsALineThatIsNotAShareAndOptions) {
  for (const char* text : {"inst=enum", "0 inst=enum", "1 inst", "1 colour=red", "1 inst=guess"}) {
    EXPECT_THROW(parse_schedule(text, {}), OptionError) << text;
  }
}

}  // namespace
}  // namespace herbrand
