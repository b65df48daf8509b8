#include "cli/progress.hpp"

#include <unistd.h>

#include <limits>
#include <string>

#include "frontend/output.hpp"

namespace herbrand {
namespace {

constexpr double kUnaskedDelay = 1;
constexpr double kTerminalInterval = 0.1;
// A log gets whole lines, and fewer of them.
constexpr double kLogInterval = 1;

std::string describe(const Solver& solver, double seconds) {
  const auto tenths = static_cast<uint64_t>(seconds * 10);
  std::string line = std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) + " s";
  Statistics statistics = solver.statistics();
  for (const char* name : {"work", "inst.rounds", "inst.instances"}) {
    line.append("  ").append(name).append(" ").append(std::to_string(statistics[name]));
  }
  return line;
}

}  // namespace

std::string statistics_text(const Statistics& statistics) {
  std::string text;
  for (const auto& [name, value] : statistics) text.append(name).append(" ").append(std::to_string(value)).append("\n");
  return text;
}

void ProgressLine::query_begins(Solver& solver) {
  solver_ = &solver;
  const bool is_asked = solver.options().progress;
  next_update_ = is_asked ? 0 : kUnaskedDelay;
  if (is_asked || may_come_unasked_) solver.budget().on_poll([this] { update(); });
}

void ProgressLine::query_ends() {
  solver_->budget().on_poll({});
  if (needs_erasing_) Output(STDERR_FILENO).write(kEraseLine);
  needs_erasing_ = false;
}

void ProgressLine::update() {
  const double seconds = solver_->budget().seconds_in_query();
  if (seconds < next_update_) return;
  if (isatty(STDERR_FILENO) != 0) {
    Output(STDERR_FILENO).write(std::string(kEraseLine) + describe(*solver_, seconds));
    needs_erasing_ = true;
    next_update_ = seconds + kTerminalInterval;
  } else if (solver_->options().progress) {
    Output(STDERR_FILENO).write(describe(*solver_, seconds) + "\n");
    next_update_ = seconds + kLogInterval;
  } else {
    next_update_ = std::numeric_limits<double>::infinity();
  }
}

}  // namespace herbrand
