#include "cli/qbf_command.hpp"

#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "check/strategy_check.hpp"
#include "cli/attempt.hpp"
#include "cli/certify.hpp"
#include "cli/process.hpp"
#include "cli/progress.hpp"
#include "cli/watchdog.hpp"
#include "frontend/aiger.hpp"
#include "frontend/qdimacs/problem.hpp"
#include "qbf/solver.hpp"
#include "sat/circuit.hpp"

namespace herbrand {
namespace {

using QbfReader = decltype(&qdimacs::read_dimacs);

sat::Circuit circuit_of(const qbf::Certificate& certificate, const qbf::Prefix& prefix,
                        const std::vector<std::string>& names) {
  sat::Circuit circuit{certificate.aig, {}, {}, {}, certificate.truth ? "Skolem functions" : "Herbrand functions"};
  for (BoolVar var = 1; var < names.size(); ++var) {
    if (names[var].empty()) continue;
    if (prefix.is_existential(var) == certificate.truth) {
      circuit.outputs.push_back({certificate.functions[var], names[var]});
    } else {
      circuit.inputs.push_back({var, names[var]});
    }
  }
  return circuit;
}

class QbfCommand {
 public:
  QbfCommand(const Options& options, const Output& out) : options_(options), out_(out), errors_(STDERR_FILENO) {}

  int run(QbfReader read, Input& input) {
    if (options_.print != "none") throw OptionError("a QBF or DQBF cannot be printed in another language");
    const auto work = [&](Watchdog& watchdog) {
      read(input.read_all(), input.name(), problem_, budget_);
      errors_.write(problem_.warnings);
      // The line now has the sizes that the file states.
      watchdog.arm(no_answer(answer_line(Truth::Unknown)));
      solve();
    };
    std::string obstacle = attempt(options_, budget_, answer_line(Truth::Unknown), work).value_or(kBeyondTheEngines);
    Truth truth = solver_ ? solver_->truth() : Truth::Unknown;
    if (options_.certify && truth != Truth::Unknown && !certify(obstacle)) {
      truth = Truth::Unknown;
      obstacle = "the certificate is invalid";
    }
    out_.write(answer_line(truth));
    if (truth == Truth::Unknown) report_no_answer(obstacle);
    if (truth == Truth::True ? options_.model : truth == Truth::False && !options_.proof.empty())
      write_certificate(obstacle);
    if (options_.stats) write_statistics();
    if (truth == Truth::Unknown) return leave(ExitStatus::Answered);
    return leave(truth == Truth::True ? ExitStatus::TrueFormula : ExitStatus::FalseFormula);
  }

 private:
  [[nodiscard]] std::string answer_line(Truth truth) const {
    const std::string answer = truth == Truth::Unknown ? "-1" : truth == Truth::True ? "1" : "0";
    return "s cnf " + answer + " " + std::to_string(problem_.stated_variables) + " " +
           std::to_string(problem_.stated_size) + "\n";
  }

  void solve() {
    qbf::Formula formula = options_.certify ? problem_.formula : std::move(problem_.formula);
    for (const qbf::Gate& gate : problem_.gates) {
      budget_.charge(5 + 3 * gate.inputs.size());
      append_clauses(gate, formula.clauses);
    }
    using qbf::Certify;
    const Certify certify = !options_.proof.empty() || options_.certify ? Certify::Always
                            : options_.model                            ? Certify::IfTrue
                                                                        : Certify::Never;
    solver_.emplace(std::move(formula), options_, budget_, certify).run();
  }

  [[nodiscard]] std::string why_no_certificate(const std::string& obstacle) const {
    const bool can_exist = solver_->truth() == Truth::True || solver_->formula().prefix.is_linear();
    return can_exist ? obstacle : "a false DQBF has none";
  }

  [[nodiscard]] sat::Circuit circuit() const {
    return circuit_of(*solver_->certificate(), solver_->formula().prefix, problem_.names);
  }

  // Whether the answer stands.
  [[nodiscard]] bool certify(const std::string& obstacle) const {
    if (!solver_->certificate()) {
      report_unchecked(errors_, "there is no certificate: " + why_no_certificate(obstacle));
      return true;
    }
    Budget budget;
    budget.start(options_.time_limit, options_.work_limit, options_.memory_limit);
    try {
      const check::StrategyVerdict verdict = check::check_strategy(problem_, circuit(), budget);
      if (!verdict.is_valid) report_invalid(errors_, "certificate", verdict.explanation);
      return verdict.is_valid;
    } catch (const LimitReached& limit) {
      report_unchecked(errors_, limit.what());
      return true;
    }
  }

  void write_certificate(const std::string& obstacle) const {
    if (!solver_->certificate())
      return errors_.write("herbrand: no certificate: " + why_no_certificate(obstacle) + "\n");
    const std::string text = sat::to_aiger(circuit());
    if (solver_->certificate()->truth) return out_.write(text);
    replace_file(options_.proof, text);
  }

  void write_statistics() const {
    Statistics statistics{{"work", budget_.work()}};
    if (solver_) solver_->report(statistics);
    errors_.write(statistics_text(statistics));
  }

  const Options& options_;
  const Output& out_;
  Output errors_;
  Budget budget_;
  qdimacs::Problem problem_;
  std::optional<qbf::Solver> solver_;
};

int check_functions(QbfReader read, const Arguments& arguments, Input& input, const Output& out) {
  Budget budget;
  budget.start(arguments.options.time_limit, arguments.options.work_limit, arguments.options.memory_limit);
  try {
    Watchdog watchdog(arguments.options, no_verdict);
    qdimacs::Problem problem;
    read(input.read_all(), input.name(), problem, budget);
    Output(STDERR_FILENO).write(problem.warnings);
    Input certificate = open_input(arguments.certificate);
    const check::StrategyVerdict verdict = check::check_strategy(problem, read_aiger(certificate), budget);
    watchdog.disarm();
    out.write(verdict.is_valid ? "valid\n" : "invalid\n" + verdict.explanation + "\n");
    return leave(verdict.is_valid ? ExitStatus::Answered : ExitStatus::BadInput);
  } catch (const LimitReached& limit) {
    out.write(no_verdict(limit).answer);
    return leave(ExitStatus::BadInput);
  }
}

}  // namespace

int check_dimacs(const Arguments& arguments, Input& problem, const Output& out) {
  return check_functions(qdimacs::read_dimacs, arguments, problem, out);
}

int check_qcir(const Arguments& arguments, Input& problem, const Output& out) {
  return check_functions(qdimacs::read_qcir, arguments, problem, out);
}

int solve_dimacs(const Arguments& arguments, Input& input, const Output& out) {
  return QbfCommand(arguments.options, out).run(qdimacs::read_dimacs, input);
}

int solve_qcir(const Arguments& arguments, Input& input, const Output& out) {
  return QbfCommand(arguments.options, out).run(qdimacs::read_qcir, input);
}

}  // namespace herbrand
