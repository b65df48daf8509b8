#include "cli/check_command.hpp"

#include <unistd.h>

#include <utility>

#include "check/alethe/proof_check.hpp"
#include "cli/model_judge.hpp"
#include "cli/process.hpp"
#include "frontend/smtlib/error.hpp"
#include "frontend/smtlib/interpreter.hpp"
#include "frontend/smtlib/proof_text.hpp"

namespace herbrand {
namespace {

ExitStatus report_on_model(smtlib::Interpreter& interpreter, const std::string& name, std::string text,
                           Watchdog& watchdog, const Output& out) {
  const std::optional<smtlib::ModelText> model = interpreter.read_model(name, std::move(text));
  if (!model) return ExitStatus::BadInput;
  const auto [truth, cause] = judge_model(interpreter.session(), *model);
  watchdog.disarm();
  out.write(truth == Truth::True ? "valid\n" : (truth == Truth::False ? "invalid\n" : "unknown\n") + cause + "\n");
  return truth == Truth::True ? ExitStatus::Answered : ExitStatus::BadInput;
}

ExitStatus report_on_proof(smtlib::Session& session, const std::string& name, const std::string& text,
                           Watchdog& watchdog, const Output& out) {
  using check::alethe::Verdict;
  const Options& options = session.options();
  Budget& budget = session.solver().budget();
  budget.start(options.time_limit, options.work_limit, options.memory_limit);
  try {
    const bool is_limited = options.time_limit > 0 || options.work_limit > 0;
    const Verdict verdict = check::alethe::check_proof(session.symbols(), session.stack(), text, budget,
                                                       is_limited ? UINT64_MAX : check::alethe::kWorkPerSearch);
    watchdog.disarm();
    if (verdict.kind == Verdict::Kind::Unreadable) {
      throw InputError(smtlib::join({name, ":", std::to_string(verdict.position.line), ":",
                                     std::to_string(verdict.position.column), ": ", verdict.cause}));
    }
    out.write(verdict.text());
    if (verdict.kind == Verdict::Kind::Invalid) return ExitStatus::BadInput;
    return verdict.kind == Verdict::Kind::Valid ? ExitStatus::Answered : ExitStatus::HoleyProof;
  } catch (const LimitReached& limit) {
    watchdog.disarm();
    out.write(no_verdict(limit).answer);
    return ExitStatus::BadInput;
  }
}

}  // namespace

int check_smtlib(const Arguments& arguments, Input& problem, const Output& out) {
  Watchdog watchdog(arguments.options, no_verdict);
  return check_script(arguments, problem.name(), problem.read_all(), watchdog, out);
}

int check_script(const Arguments& arguments, std::string name, std::string script, Watchdog& watchdog,
                 const Output& out) {
  const Output errors(STDERR_FILENO);
  Input file = open_input(arguments.certificate);
  std::string certificate = file.read_all();
  const uint64_t query = smtlib::query_named_in(certificate);
  smtlib::Interpreter interpreter(arguments.options, {{out, errors}});
  if (!interpreter.read_problem(std::move(name), std::move(script), query)) return leave(ExitStatus::BadInput);

  const ExitStatus status = check::alethe::is_proof(certificate)
                                ? report_on_proof(interpreter.session(), file.name(), certificate, watchdog, out)
                                : report_on_model(interpreter, file.name(), std::move(certificate), watchdog, out);
  if (query > 1) out.write("for query " + std::to_string(query) + "\n");
  return leave(status);
}

}  // namespace herbrand
