#include "cli/script_limits.hpp"

namespace herbrand {

ScriptLimits::ScriptLimits(const Arguments& arguments, smtlib::QueryObserver& next)
    : arguments_(arguments), next_(next) {
  watchdog_.emplace(arguments.options).arm_for_memory();
}

std::string ScriptLimits::read_script(Input& input) {
  std::string text = input.read_all();
  const Options& options = arguments_.options;
  if (options.time_limit == 0 && options.memory_limit == 0) return text;
  if (outline_.emplace(text, input.name()).has_only_ending()) arm_with_ending();
  return text;
}

void ScriptLimits::arm_with_ending() {
  if (arguments_.prints_peer_statistics) return;
  watchdog_->arm([&](const LimitReached& limit) { return LastWords{outline_->ending(limit.what()), ""}; });
}

void ScriptLimits::query_begins(Solver& solver) {
  options_ = &solver.options();
  whole_time_limit_ = options_->time_limit;
  if (++queries_ == 1 && outline_ && whole_time_limit_ == arguments_.options.time_limit)
    options_->time_limit = watchdog_->seconds_left();
  watchdog_.emplace(*options_);
  if (outline_ && outline_->last_query() == queries_) arm_with_ending();
  next_.query_begins(solver);
}

void ScriptLimits::query_ends() {
  options_->time_limit = whole_time_limit_;
  watchdog_->arm_for_memory();
  next_.query_ends();
}

}  // namespace herbrand
