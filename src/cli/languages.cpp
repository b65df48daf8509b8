#include "cli/languages.hpp"

#include <unistd.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "cli/check_command.hpp"
#include "cli/process.hpp"
#include "cli/qbf_command.hpp"
#include "cli/smtlib_command.hpp"
#include "cli/synth_command.hpp"
#include "cli/tptp_command.hpp"
#include "frontend/smtlib/lexer.hpp"

namespace herbrand {
namespace {

struct Language {
  std::string_view name;
  std::string_view extensions;  // separated by `|`, as are the openings
  std::string_view openings;    // how its first line that is not blank can start
  // Returns the exit status. An InputError that it throws is reported as bad input.
  int (*solve)(const Arguments& arguments, Input& input, const Output& out);
  // Likewise, for `herbrand check`.
  int (*check)(const Arguments& arguments, Input& problem, const Output& out);
};

// The first row that fits is taken, and the first of all if none does.
constexpr Language kLanguages[] = {
    {"smtlib", ".smt2|.smt", "(|;", solve_smtlib, check_smtlib},
    {"qdimacs", ".qdimacs|.qcnf|.cnf|.dimacs", "p |p\t|c |c\t|c\n|c-|c=", solve_dimacs, check_dimacs},
    {"dqdimacs", ".dqdimacs", "", solve_dimacs, check_dimacs},
    {"qcir", ".qcir", "#|exists|forall|free|output", solve_qcir, check_qcir},
    {"tlsf", ".tlsf", "INFO|//", solve_tlsf, check_tlsf},
    {"tptp", ".p|.tptp|.ax", "%|/*|cnf(|cnf (|fof|tff|tcf|thf|include", solve_tptp, check_tptp},
};

template <class Fits>
const Language* find_language(std::string_view Language::*words, Fits fits) {
  for (const Language& language : kLanguages) {
    if (std::ranges::any_of(split(language.*words, '|'), fits)) return &language;
  }
  return nullptr;
}

const Language* language_by_arguments(const Arguments& arguments) {
  const std::string& name = arguments.options.lang;
  if (name != "auto") return find_language(&Language::name, [&](std::string_view word) { return word == name; });
  if (!arguments.file) return nullptr;
  return find_language(&Language::extensions, [&](std::string_view word) { return arguments.file->ends_with(word); });
}

const Language* language_by_content(Input& input) {
  const std::string_view start = input.peek("(;");
  const Language* found =
      find_language(&Language::openings, [&](std::string_view word) { return start.starts_with(word); });
  return found != nullptr ? found : kLanguages;
}

}  // namespace

int solve(const Arguments& arguments, const Output& out) {
  const Language* language = language_by_arguments(arguments);
  try {
    Input input = open_input(arguments.file);
    if (language == nullptr) language = language_by_content(input);
    if (arguments.action != Arguments::Action::Check) return language->solve(arguments, input, out);
    return language->check(arguments, input, out);
  } catch (const InputError& error) {
    if (language == nullptr || language == kLanguages) {
      out.write("(error " + smtlib::quote_string(error.what()) + ")\n");
    } else {
      Output(STDERR_FILENO).write(std::string(error.what()) + "\n");
    }
    return leave(ExitStatus::BadInput);
  }
}

}  // namespace herbrand
