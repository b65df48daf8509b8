#include "cli/tptp_command.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "cli/certify.hpp"
#include "cli/check_command.hpp"
#include "cli/process.hpp"
#include "cli/progress.hpp"
#include "cli/watchdog.hpp"
#include "frontend/explanation.hpp"
#include "frontend/smtlib/proof_text.hpp"
#include "frontend/tptp/model_text.hpp"
#include "frontend/tptp/smtlib_text.hpp"
#include "term/printer.hpp"

namespace herbrand {
namespace {

std::string szs_status(const tptp::Problem& problem, Answer answer, const std::string& reason_unknown) {
  if (answer == Answer::Unsat) return problem.has_conjecture ? "Theorem" : "Unsatisfiable";
  if (answer == Answer::Sat) return problem.has_conjecture ? "CounterSatisfiable" : "Satisfiable";
  if (reason_unknown == LimitReached(Limit::Time).what()) return "Timeout";
  if (reason_unknown == LimitReached(Limit::Memory).what()) return "MemoryOut";
  return reason_unknown == LimitReached(Limit::Work).what() ? "ResourceOut" : "GaveUp";
}

const tptp::Statement& statement_at(const tptp::Problem& problem, uint32_t position) {
  const size_t axioms = problem.axioms.size();
  return position < axioms ? problem.axioms[position] : problem.goals[position - axioms];
}

// One on each line, the axioms first.
std::string names_in_core(const tptp::Problem& problem, std::vector<uint32_t> core) {
  std::ranges::sort(core);
  std::string text;
  for (const uint32_t position : core) {
    for (const std::string_view name : statement_at(problem, position).names) text.append(name).append("\n");
  }
  return text;
}

// These two are of the problem as it prints in SMT-LIB.
const proof::Certificate& proof_of(const tptp::Problem& problem, Solver& solver) {
  return solver.prove(
      [&](uint32_t position) { return to_string(solver.terms(), statement_at(problem, position).formula); });
}

std::string smtlib_certificate(const tptp::Problem& problem, Solver& solver, Answer answer) {
  if (answer == Answer::Unsat) return proof_of(problem, solver).text;
  const Options& options = solver.options();
  solver.budget().start(options.time_limit, options.work_limit, options.memory_limit);
  return smtlib::print_model(solver.terms(), tptp::declared_symbols(problem), *solver.model());
}

tptp::Problem read_with_library(TermStore& terms, Input& input) {
  const char* library = std::getenv("TPTP");
  return tptp::read_problem(terms, input, library == nullptr ? "" : library);
}

}  // namespace

int check_tptp(const Arguments& arguments, Input& input, const Output& out) {
  Watchdog watchdog(arguments.options, no_verdict);
  TermStore terms;
  return check_script(arguments, input.name(), tptp::to_smtlib(read_with_library(terms, input)), watchdog, out);
}

int solve_tptp(const Arguments& arguments, Input& input, const Output& out) {
  const Options& options = arguments.options;
  const std::string ending = " for " + std::filesystem::path(input.name()).stem().string() + "\n";
  Watchdog watchdog(options);
  if (options.print == "none") {
    watchdog.arm([&](const LimitReached& limit) {
      return LastWords{"% SZS status " + szs_status({}, Answer::Unknown, limit.what()) + ending, ""};
    });
  }
  Solver solver(options);
  const tptp::Problem problem = read_with_library(solver.terms(), input);
  if (options.print == "smtlib") {
    out.write(tptp::to_smtlib(problem));
    return leave(ExitStatus::Answered);
  }

  for (const tptp::Statement& axiom : problem.axioms) solver.add(axiom.formula, options.core && !axiom.names.empty());
  for (const tptp::Statement& goal : problem.goals) solver.add_goal(goal.formula, options.core);
  ProgressLine progress(!arguments.declines_progress);
  progress.query_begins(solver);
  solver.options().time_limit = watchdog.seconds_left();
  Answer answer = solver.check();
  solver.options().time_limit = options.time_limit;
  watchdog.arm_for_memory();
  progress.query_ends();

  const Output errors(STDERR_FILENO);
  std::string reason_unknown = solver.reason_unknown();
  if (options.certify && answer != Answer::Unknown) {
    const smtlib::Claim claim{answer, tptp::to_smtlib(problem),
                              [&] { return smtlib_certificate(problem, solver, answer); }};
    if (const std::optional<std::string> objection = certify(claim, options, errors)) {
      answer = Answer::Unknown;
      reason_unknown = *objection;
    }
    solver.budget().lift_limits();
  }

  const auto write_block = [&](const std::string& form, const std::string& text) {
    out.write("% SZS output start " + form + ending + text + "% SZS output end " + form + ending);
  };
  const std::string status = szs_status(problem, answer, reason_unknown);
  out.write("% SZS status " + status + ending);
  if (status == "GaveUp") out.write("% " + reason_unknown + "\n");
  if (answer == Answer::Sat && options.model) {
    write_block(problem.vocabulary->usage.has_numbers() ? "Model" : "FiniteModel",
                tptp::model_text(*problem.vocabulary, *solver.model()));
  }
  if (answer == Answer::Unsat) {
    if (options.core) write_block("UnsatCore", names_in_core(problem, solver.core().assertions));
    if (options.instances) write_block("Instances", smtlib::instances_text(proof_of(problem, solver)) + "\n");
    if (!options.proof.empty()) smtlib::write_proof(options.proof, proof_of(problem, solver), 1);
  }
  show_explanation(solver.profiles(), options, errors);
  if (options.stats) errors.write(statistics_text(solver.statistics()));
  return leave(ExitStatus::Answered);
}

}  // namespace herbrand
