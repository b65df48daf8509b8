#include "cli/tptp_command.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "cli/process.hpp"
#include "cli/progress.hpp"
#include "frontend/explanation.hpp"
#include "frontend/tptp/model_text.hpp"
#include "frontend/tptp/smtlib_text.hpp"

namespace herbrand {
namespace {

std::string szs_status(const tptp::Problem& problem, Answer answer, const std::string& reason_unknown) {
  if (answer == Answer::Unsat) return problem.has_conjecture ? "Theorem" : "Unsatisfiable";
  if (answer == Answer::Sat) return problem.has_conjecture ? "CounterSatisfiable" : "Satisfiable";
  if (reason_unknown == LimitReached(Limit::Time).what()) return "Timeout";
  if (reason_unknown == LimitReached(Limit::Memory).what()) return "MemoryOut";
  return reason_unknown == LimitReached(Limit::Work).what() ? "ResourceOut" : "GaveUp";
}

}  // namespace

int solve_tptp(const Arguments& arguments, Input& input, const Output& out) {
  const Options& options = arguments.options;
  Solver solver(options);
  const char* library = std::getenv("TPTP");
  const tptp::Problem problem = tptp::read_problem(solver.terms(), input, library == nullptr ? "" : library);
  if (options.print == "smtlib") {
    out.write(tptp::to_smtlib(problem));
    return leave(ExitStatus::Answered);
  }

  for (const Term axiom : problem.axioms) solver.add(axiom);
  for (const Term goal : problem.goals) solver.add_goal(goal);
  ProgressLine progress(!arguments.declines_progress);
  progress.query_begins(solver);
  const Answer answer = solver.check();
  progress.query_ends();

  const std::string ending = " for " + std::filesystem::path(input.name()).stem().string() + "\n";
  const std::string status = szs_status(problem, answer, solver.reason_unknown());
  out.write("% SZS status " + status + ending);
  if (status == "GaveUp") out.write("% " + solver.reason_unknown() + "\n");
  if (answer == Answer::Sat && options.model) {
    const tptp::Usage& usage = problem.vocabulary->usage;
    const std::string form = usage.has_numbers() ? "Model" : "FiniteModel";
    out.write("% SZS output start " + form + ending + tptp::model_text(*problem.vocabulary, *solver.model()) +
              "% SZS output end " + form + ending);
  }
  const Output errors(STDERR_FILENO);
  show_explanation(solver.profiles(), options, errors);
  if (options.stats) errors.write(statistics_text(solver.statistics()));
  return leave(ExitStatus::Answered);
}

}  // namespace herbrand
