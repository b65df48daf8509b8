// Keeps a watchdog on an SMT-LIB script or dialogue, and makes the reading of a file count towards its first query.
//
// The watchdog can answer only for the last query of a file, and for the reading if that query is also the first.
// Outside queries it otherwise stops a run that passes the memory limit.
#pragma once

#include <optional>

#include "cli/arguments.hpp"
#include "cli/watchdog.hpp"
#include "frontend/smtlib/host.hpp"
#include "frontend/smtlib/outline.hpp"

namespace herbrand {

class ScriptLimits : public smtlib::QueryObserver {
 public:
  // It passes all that it is told on to `next`.
  ScriptLimits(const Arguments& arguments, smtlib::QueryObserver& next);

  // The whole text. It is not for a dialogue.
  std::string read_script(Input& input);
  void query_begins(Solver& solver) override;
  void query_ends() override;

 private:
  void arm_with_ending();

  const Arguments& arguments_;
  smtlib::QueryObserver& next_;
  std::optional<smtlib::Outline> outline_;
  std::optional<Watchdog> watchdog_;
  Options* options_ = nullptr;  // of the query that is running
  double whole_time_limit_ = 0;
  uint64_t queries_ = 0;
};

}  // namespace herbrand
