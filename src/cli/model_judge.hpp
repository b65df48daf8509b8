// Decides if a model that was read from text satisfies the problem that a session has read.
#pragma once

#include <string>

#include "frontend/smtlib/session.hpp"
#include "util/truth.hpp"

namespace herbrand {

struct ModelJudgement {
  Truth truth;
  std::string cause{};  // unless it is true
};

// Within the limits of the session's options.
ModelJudgement judge_model(smtlib::Session& session, const smtlib::ModelText& text);

}  // namespace herbrand
