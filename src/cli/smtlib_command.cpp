#include "cli/smtlib_command.hpp"

#include <unistd.h>

#include "cli/certify.hpp"
#include "cli/process.hpp"
#include "cli/progress.hpp"
#include "cli/script_limits.hpp"
#include "frontend/smtlib/interpreter.hpp"

namespace herbrand {

int solve_smtlib(const Arguments& arguments, Input& input, const Output& out) {
  const Output errors(STDERR_FILENO);
  ProgressLine progress(!arguments.declines_progress);
  ScriptLimits limits(arguments, progress);
  smtlib::Interpreter interpreter(arguments.options, {{out, errors}, &limits, certify});
  const bool is_complete = arguments.file ? interpreter.run_script(input.name(), limits.read_script(input))
                                          : interpreter.run_dialogue(input);
  smtlib::Session& session = interpreter.session();
  if (session.options().stats) session.diagnostic_output().write(statistics_text(session.statistics()));
  if (arguments.prints_peer_statistics) session.reply(session.statistics_list());
  return leave(is_complete ? ExitStatus::Answered : ExitStatus::BadInput);
}

}  // namespace herbrand
