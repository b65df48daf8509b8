#include "util/options.hpp"

#include <gtest/gtest.h>

#include <set>

namespace herbrand {
namespace {

TEST(Options, EveryDefaultReadsBackUnderItsOwnName) {
  std::set<std::string_view> names;
  for (const OptionRow& row : option_rows()) {
    Options options;
    const std::string value = options.get(row.name);
    EXPECT_TRUE(options.set(row.name, value)) << row.name;
    EXPECT_EQ(options.get(row.name), value);
    EXPECT_TRUE(names.insert(row.name).second) << row.name;
  }
  EXPECT_TRUE(names.contains("time-limit"));
}

TEST(Options, EachKindIsSet) {
  Options options;
  options.set("stats", "true");
  options.set("seed", "9223372036854775807");
  options.set("time-limit", "0.25");
  options.set("lang", "smtlib");
  options.set("inst", "trigger,conflict");
  EXPECT_TRUE(options.stats);
  EXPECT_EQ(options.seed, INT64_MAX);
  EXPECT_EQ(options.time_limit, 0.25);
  EXPECT_EQ(options.lang, "smtlib");
  EXPECT_EQ(options.inst, "trigger,conflict");
}

TEST(Options, ABadValueChangesNothing) {
  const std::pair<const char*, const char*> cases[] = {
      {"stats", "yes"},      {"seed", "-1"},        {"seed", "9223372036854775808"},
      {"seed", "1x"},        {"seed", ""},          {"time-limit", "-1"},
      {"time-limit", "nan"}, {"time-limit", "inf"}, {"time-limit", "1,5"},
      {"lang", "smt"},       {"lang", ""},          {"inst", "trigger,guess"},
  };
  for (const auto& [name, value] : cases) {
    Options options;
    EXPECT_THROW(options.set(name, value), OptionError) << name << '=' << value;
    EXPECT_EQ(options.get(name), Options().get(name));
  }
}

TEST(Options, AnUnknownNameIsNotSet) { EXPECT_FALSE(Options().set("colour", "red")); }

TEST(Split, DropsEmptyParts) {
  EXPECT_EQ(split(",a,,bc,", ','), (std::vector<std::string_view>{"a", "bc"}));
  EXPECT_TRUE(split("", ',').empty());
}

}  // namespace
}  // namespace herbrand
