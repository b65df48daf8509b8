#include "cli/arguments.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "cli/peer_flags.hpp"
#include "engine/schedule.hpp"

namespace herbrand {
namespace {

constexpr size_t kHelpColumn = 30;

const OptionRow* find_row(std::string_view name) {
  const std::span<const OptionRow> rows = option_rows();
  const auto found = std::ranges::find(rows, name, &OptionRow::name);
  return found == rows.end() ? nullptr : &*found;
}

// Sets the option that `word` names, and takes its value from `rest` if it needs one.
void read_option(std::string_view word, std::span<char* const>& rest, Arguments& arguments) {
  const size_t equals = word.find('=');
  const bool has_value = equals != std::string_view::npos;
  const std::string_view spelling = word.substr(0, equals);
  const OptionRow* row = spelling.starts_with("--") ? find_row(spelling.substr(2)) : nullptr;
  std::string_view value = has_value ? word.substr(equals + 1) : "true";
  if (row == nullptr) {
    row = spelling.starts_with("--no-") && !has_value ? find_row(spelling.substr(5)) : nullptr;
    if (row == nullptr || !row->range.empty()) throw OptionError("unknown option " + std::string(spelling));
    value = "false";
  } else if (!has_value && !row->range.empty()) {
    if (rest.empty()) throw OptionError("option " + std::string(spelling) + " needs a value");
    value = rest.front();
    rest = rest.subspan(1);
  }
  arguments.options.set(row->name, value);
  if (row->name == "progress") arguments.declines_progress = !arguments.options.progress;
}

std::optional<Arguments::Action> command_named(std::string_view word) {
  if (word == "check") return Arguments::Action::Check;
  if (word == "pec") return Arguments::Action::Pec;
  if (word == "synth") return Arguments::Action::Synth;
  if (word == "gq") throw OptionError("gq has options of its own, and must be the first word");
  return std::nullopt;
}

void add_help_line(std::string& text, const std::string& usage, std::string_view help) {
  text.append("  ").append(usage);
  if (usage.size() + 4 > kHelpColumn) {
    text.append("\n").append(kHelpColumn, ' ');
  } else {
    text.append(kHelpColumn - 2 - usage.size(), ' ');
  }
  text.append(help).append("\n");
}

void add_help_rows(std::string& text, bool for_experts) {
  const Options defaults;
  for (const OptionRow& row : option_rows()) {
    if (row.for_experts != for_experts) continue;
    const std::string value = defaults.get(row.name);
    std::string usage = value == "true" && row.range.empty() ? "--[no-]" : "--";
    usage.append(row.name).append(row.range.empty() ? "" : "=").append(row.range);
    std::string help(row.help);
    if (!value.empty() && value != "false")
      help.append(" (default ").append(value == "true" ? "on" : value).append(")");
    add_help_line(text, usage, help);
  }
}

}  // namespace

Arguments parse_arguments(std::span<char* const> words) {
  Arguments arguments;
  std::optional<Arguments::Action> command;
  // A client that is given only the path of the solver can still be told this.
  if (const char* identity = std::getenv("HERBRAND_POSE_AS")) arguments.options.pose_as = identity;
  size_t inputs = 0;
  bool are_options_over = false;
  while (!words.empty()) {
    const std::string_view word = words.front();
    words = words.subspan(1);
    if (!are_options_over && arguments.action == Arguments::Action::Solve && read_peer_flag(word, words, arguments))
      continue;
    if (word.starts_with("--explain=") && word.ends_with(".html") && !are_options_over) {
      arguments.options.explain_page = word.substr(word.find('=') + 1);
    } else if (!are_options_over && inputs == 0 && !command && command_named(word)) {
      command = command_named(word);
      if (arguments.action == Arguments::Action::Solve) arguments.action = *command;
    } else if (are_options_over || word == "-" || !word.starts_with('-')) {
      if (++inputs > 1 && command != Arguments::Action::Check && command != Arguments::Action::Pec) {
        throw OptionError("there can be only one input, but " + std::string(word) + " is a second");
      }
      if (word != "-") (inputs == 1 ? arguments.file : arguments.certificate) = word;
    } else if (word == "--") {
      are_options_over = true;
    } else if (word == "--help" || word == "-h") {
      arguments.action = Arguments::Action::Help;
    } else if (word == "--version") {
      arguments.action = Arguments::Action::Version;
    } else {
      read_option(word, words, arguments);
    }
  }
  if (arguments.action == Arguments::Action::Check && inputs != (arguments.options.formula.empty() ? 2 : 1))
    throw OptionError("check needs a problem and a model or a proof");
  if (arguments.action == Arguments::Action::Pec && inputs != 2)
    throw OptionError("pec needs a specification and an implementation");
  arguments.options.explain |= !arguments.options.explain_page.empty();
  // A faulty schedule is a wrong option, and is told before any input is read.
  if (!arguments.options.schedule.empty()) load_schedule(arguments.options.schedule, arguments.options);
  return arguments;
}

Input open_input(const std::optional<std::string>& file) { return file ? Input(*file) : Input(STDIN_FILENO, "stdin"); }

std::string help_text() {
  std::string text =
      "Usage: herbrand [OPTIONS] [FILE]\n"
      "       herbrand synth [OPTIONS] SPEC\n"
      "       herbrand check [OPTIONS] FILE MODEL|PROOF\n"
      "       herbrand pec [OPTIONS] SPECIFICATION IMPLEMENTATION\n"
      "       herbrand gq QUANTIFIER... [CSV...]\n"
      "\n"
      "Solves the SMT-LIB 2.6 script in FILE. Without FILE, or with -, holds a dialogue on standard input.\n"
      "FILE may be a TPTP problem, whose answer is an SZS status.\n"
      "With check, says if MODEL, as --model prints it, satisfies the first query of FILE; if not, the exit status is "
      "1.\n"
      "Or says if PROOF, as --proof writes it, refutes it; the exit status is 1 if not, and 3 if it has holes.\n"
      "FILE may be a QBF or DQBF, in QDIMACS, DQDIMACS or QCIR; its MODEL is then the circuit from --model or "
      "--proof.\n"
      "With pec, fills the black boxes of a BLIF circuit so that it equals another, or says that this cannot be done.\n"
      "With synth, builds a circuit for a specification in TLSF; check takes both, as FILE and MODEL.\n"
      "With gq, prints the automaton of a generalized quantifier, or evaluates it on data; see herbrand gq --help.\n"
      "\n"
      "Options:\n";
  add_help_rows(text, false);
  add_help_line(text, "--help", "print this text");
  add_help_line(text, "--version", "print the version");
  text += "\nSearch options, for experiments:\n";
  add_help_rows(text, true);
  text += "\nExit status: 0 after any answer, 1 after bad input, 2 after a wrong option.\n";
  text += "A true QBF or DQBF gives 10, and a false one 20.\n";
  return text;
}

}  // namespace herbrand
