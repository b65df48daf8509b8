#include <unistd.h>

#include <cstdio>
#include <new>
#include <system_error>

#include "cli/arguments.hpp"
#include "cli/gq_command.hpp"
#include "cli/languages.hpp"
#include "cli/pec_command.hpp"
#include "cli/process.hpp"
#include "cli/synth_command.hpp"
#include "frontend/smtlib/dialect.hpp"

namespace herbrand {
namespace {

int complain(ExitStatus status, const char* cause, const char* advice = "") {
  std::fprintf(stderr, "herbrand: %s%s\n", cause, advice);
  return leave(status);
}

int run(std::span<char* const> words, ExitStatus& on_closed_pipe) {
  const Output out(STDOUT_FILENO);
  if (!words.empty() && std::string_view(words[0]) == "gq") return leave(run_gq(words.subspan(1), out));
  const Arguments arguments = parse_arguments(words);
  // From `check`, status 0 would say that the certificate is valid.
  if (arguments.action == Arguments::Action::Check) on_closed_pipe = ExitStatus::BadInput;
  const bool has_formula = !arguments.options.formula.empty() && arguments.action <= Arguments::Action::Check;
  if (arguments.action == Arguments::Action::Synth || has_formula) return run_synth(arguments, out);
  if (arguments.action == Arguments::Action::Solve) return solve(arguments, out);
  if (arguments.action == Arguments::Action::Check) return solve(arguments, out);
  if (arguments.action == Arguments::Action::Pec) return run_pec(arguments, out);
  out.write(arguments.action == Arguments::Action::Help ? help_text()
                                                        : smtlib::identity_of(arguments.options).banner());
  return leave(ExitStatus::Answered);
}

}  // namespace
}  // namespace herbrand

int main(int count, char** words) {
  using namespace herbrand;
  prepare_process();
  ExitStatus on_closed_pipe = ExitStatus::Answered;
  try {
    return run(std::span(words, count).subspan(count > 0 ? 1 : 0), on_closed_pipe);
  } catch (const OptionError& error) {
    return complain(ExitStatus::WrongOption, error.what(), "; see herbrand --help");
  } catch (const std::bad_alloc&) {
    return complain(ExitStatus::BadInput, "out of memory");
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::broken_pipe) return leave(on_closed_pipe);
    return complain(ExitStatus::BadInput, error.what());
  }
}
