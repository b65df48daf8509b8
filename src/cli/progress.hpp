// The live line on standard error. It shows under --progress, or by itself on a terminal once a query passes a second.
#pragma once

#include "frontend/smtlib/session.hpp"

namespace herbrand {

inline constexpr std::string_view kEraseLine = "\r\x1B[K";

class ProgressLine : public smtlib::QueryObserver {
 public:
  explicit ProgressLine(bool may_come_unasked) : may_come_unasked_(may_come_unasked) {}

  void query_begins(Solver& solver) override;
  void query_ends() override;

 private:
  void update();

  bool may_come_unasked_;
  Solver* solver_ = nullptr;
  double next_update_ = 0;  // in seconds of the query
  bool needs_erasing_ = false;
};

// As `name value` lines, for --stats.
std::string statistics_text(const Statistics& statistics);

}  // namespace herbrand
