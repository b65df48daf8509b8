#include <unistd.h>

#include <cstdio>
#include <new>
#include <system_error>

#include "cli/arguments.hpp"
#include "cli/check_command.hpp"
#include "cli/process.hpp"
#include "cli/progress.hpp"
#include "frontend/smtlib/interpreter.hpp"

namespace herbrand {
namespace {

int complain(ExitStatus status, const char* cause, const char* advice = "") {
  std::fprintf(stderr, "herbrand: %s%s\n", cause, advice);
  return leave(status);
}

void print_statistics(const smtlib::Session& session) {
  std::string text;
  for (const auto& [name, value] : session.statistics()) {
    text.append(name).append(" ").append(std::to_string(value)).append("\n");
  }
  session.diagnostic_output().write(text);
}

int solve(const Arguments& arguments, const Output& out) {
  const Output errors(STDERR_FILENO);
  ProgressLine progress(!arguments.declines_progress);
  smtlib::Interpreter interpreter(arguments.options, {out, errors}, &progress);
  bool is_complete = false;
  try {
    Input input = arguments.file ? Input(*arguments.file) : Input(STDIN_FILENO, "stdin");
    is_complete = arguments.file ? interpreter.run_script(input) : interpreter.run_dialogue(input);
  } catch (const InputError& error) {
    out.write("(error " + smtlib::quote_string(error.what()) + ")\n");
  }
  if (interpreter.session().options().stats) print_statistics(interpreter.session());
  return leave(is_complete ? ExitStatus::Answered : ExitStatus::BadInput);
}

int run(std::span<char* const> words) {
  const Arguments arguments = parse_arguments(words);
  const Output out(STDOUT_FILENO);
  if (arguments.action == Arguments::Action::Solve) return solve(arguments, out);
  if (arguments.action == Arguments::Action::Check) {
    return leave(run_check(arguments, out) ? ExitStatus::Answered : ExitStatus::BadInput);
  }
  out.write(arguments.action == Arguments::Action::Help ? help_text() : "herbrand " HERBRAND_VERSION "\n");
  return leave(ExitStatus::Answered);
}

}  // namespace
}  // namespace herbrand

int main(int count, char** words) {
  using namespace herbrand;
  prepare_process();
  try {
    return run(std::span(words, count).subspan(count > 0 ? 1 : 0));
  } catch (const OptionError& error) {
    return complain(ExitStatus::WrongOption, error.what(), "; see herbrand --help");
  } catch (const std::bad_alloc&) {
    return complain(ExitStatus::BadInput, "out of memory");
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::broken_pipe) return leave(ExitStatus::Answered);
    return complain(ExitStatus::BadInput, error.what());
  }
}
