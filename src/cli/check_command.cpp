#include "cli/check_command.hpp"

#include <unistd.h>

#include <utility>

#include "cli/model_judge.hpp"
#include "cli/process.hpp"
#include "frontend/smtlib/interpreter.hpp"
#include "frontend/smtlib/proof_text.hpp"

namespace herbrand {

int check_smtlib(const Arguments& arguments, Input& problem, const Output& out) {
  const Output errors(STDERR_FILENO);
  std::string script = problem.read_all();
  Input file = open_input(arguments.certificate);
  std::string certificate = file.read_all();
  const uint64_t query = smtlib::query_named_in(certificate);
  smtlib::Interpreter interpreter(arguments.options, {{out, errors}});
  if (!interpreter.read_problem(problem.name(), std::move(script), query)) return leave(ExitStatus::BadInput);

  const std::optional<smtlib::ModelText> model = interpreter.read_model(file.name(), std::move(certificate));
  if (!model) return leave(ExitStatus::BadInput);
  const auto [truth, cause] = judge_model(interpreter.session(), *model);
  out.write(truth == Truth::True ? "valid\n" : (truth == Truth::False ? "invalid\n" : "unknown\n") + cause + "\n");
  if (query > 1) out.write("for query " + std::to_string(query) + "\n");
  return leave(truth == Truth::True ? ExitStatus::Answered : ExitStatus::BadInput);
}

}  // namespace herbrand
