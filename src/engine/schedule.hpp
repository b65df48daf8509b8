// A schedule: searches that take turns, each a set of option values with a share of the work.
//
// In its text each line is a share and then `name=value` words; `#` starts a comment.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "preprocess/problem.hpp"
#include "util/options.hpp"

namespace herbrand {

struct ScheduleEntry {
  uint64_t share;
  Options options;
  std::string description;
};

using Schedule = std::vector<ScheduleEntry>;

// Each entry starts from `base`. Throws OptionError, naming the line, if the text is not a schedule.
Schedule parse_schedule(std::string_view text, const Options& base);

// Throws OptionError if the file cannot be read or is not a schedule.
Schedule load_schedule(const std::string& path, const Options& base);

// The one search or the schedule that the options ask for, or else the built-in schedule for this kind of problem.
Schedule choose_schedule(const TermStore& terms, const Options& options, const std::vector<Fact>& input);

// Whether the options ask for particular searches, and not for a built-in schedule.
bool names_a_search(const Options& options);
// Of the search that follows the assertion stack.
Options dialogue_options(const Options& base);
// A search that keeps a record, for when the one that has the answer does not.
ScheduleEntry proving_search(const Options& base);

}  // namespace herbrand
