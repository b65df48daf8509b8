#include "cli/gq_command.hpp"

#include <unistd.h>

#include <algorithm>

#include "cli/watchdog.hpp"
#include "frontend/input.hpp"
#include "gq/automaton.hpp"
#include "gq/csv.hpp"
#include "gq/evaluation.hpp"
#include "util/options.hpp"

namespace herbrand {
namespace {

constexpr std::string_view kGqHelp =
    R"(Usage: herbrand gq [--dot] Q [Q]                    print the automaton of a quantifier, or of an iteration
       herbrand gq Q SET SET                        evaluate Q on a restriction and a scope
       herbrand gq Q Q SET SET RELATION             evaluate an iteration
       herbrand gq cumulative Q Q SET SET RELATION
       herbrand gq branching Q Q SET SET RELATION
       herbrand gq ramsey Q SET RELATION

Q is every, some, no, most, even, at-least K, at-most K, exactly K or more-than P Q, or a combination such as
'(and most (not every))'. A SET or RELATION is FILE or FILE:ITEM,... for a CSV file, where an ITEM is a COLUMN to take
or a condition COLUMN=VALUE on the rows. By default the first column is taken, or the first two.

Options:
  --dot                       print the automaton for Graphviz
  --no-header                 the files have no header, and their columns are named 1, 2 and so on
  --time-limit=SECONDS        then print unknown
)";

struct GqArguments {
  std::string lift;
  std::vector<gq::Quantifier> quantifiers;
  std::vector<std::string> sources;
  Options limits;
  bool wants_help = false;
  bool wants_graphviz = false;
  bool has_headers = true;
};

bool is_number(std::string_view word) { return word.find_first_not_of("0123456789") == std::string_view::npos; }

void read_operands(std::span<const std::string> words, GqArguments& arguments) {
  if (words.empty()) throw OptionError("gq needs a quantifier");
  const std::string lift = words[0].substr(words[0].starts_with("gq.") ? 3 : 0);
  size_t next = lift == "cumulative" || lift == "branching" || lift == "ramsey" ? 1 : 0;
  if (next == 1) arguments.lift = lift;
  while (next < words.size() && (arguments.quantifiers.empty() || gq::Quantifier::starts_one(words[next]))) {
    std::string text = words[next++];
    while (next < words.size() && is_number(words[next])) text.append(" ").append(words[next++]);
    arguments.quantifiers.emplace_back(text);
  }
  arguments.sources.assign(words.begin() + next, words.end());

  const size_t count = arguments.quantifiers.size();
  if (count == 0 || count > 2) throw OptionError("gq takes one quantifier or two");
  if (!arguments.lift.empty() && count != (lift == "ramsey" ? 1 : 2)) {
    throw OptionError(lift + (count == 1 ? " takes two quantifiers" : " takes one quantifier"));
  }
  if (arguments.sources.empty() && arguments.lift.empty()) return;
  if (arguments.sources.size() != count + 1) {
    const std::string found =
        arguments.sources.empty() ? "" : ", and " + arguments.sources[0] + " is taken for the first";
    throw OptionError("this needs " + std::to_string(count + 1) + " files" + found);
  }
  if (arguments.wants_graphviz) throw OptionError("--dot prints an automaton, and takes no files");
}

GqArguments parse_gq_arguments(std::span<char* const> words) {
  constexpr std::string_view kTimeLimit = "--time-limit=";
  GqArguments arguments;
  std::vector<std::string> operands;
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string_view word = words[i];
    if (word == "--help" || word == "-h") {
      arguments.wants_help = true;
    } else if (word == "--dot") {
      arguments.wants_graphviz = true;
    } else if (word == "--no-header") {
      arguments.has_headers = false;
    } else if (word.starts_with(kTimeLimit)) {
      arguments.limits.set("time-limit", word.substr(kTimeLimit.size()));
    } else if (word == "--time-limit") {
      arguments.limits.set("time-limit", ++i < words.size() ? words[i] : "");
    } else if (word.starts_with("--")) {
      throw OptionError("unknown option " + std::string(word) + " of gq");
    } else {
      operands.emplace_back(word);
    }
  }
  if (!arguments.wants_help) read_operands(operands, arguments);
  return arguments;
}

gq::Evaluation evaluate_files(const GqArguments& arguments, gq::Database& database) {
  const Watchdog watchdog(arguments.limits, [](const LimitReached&) { return LastWords{"unknown\n", ""}; });
  Budget budget;
  budget.start(arguments.limits.time_limit, 0, 0);
  const gq::Phrase first{arguments.quantifiers[0], database.read_set(arguments.sources[0])};
  if (arguments.lift == "ramsey") {
    const gq::Pairs relation = database.read_relation(arguments.sources[1]);
    return gq::DataEvaluator(budget, database.size()).ramsey(first, relation);
  }
  const gq::Phrase second{arguments.quantifiers.back(), database.read_set(arguments.sources[1])};
  if (arguments.quantifiers.size() == 1)
    return gq::DataEvaluator(budget, database.size()).monadic(first, second.restriction);
  const gq::Pairs relation = database.read_relation(arguments.sources[2]);
  const gq::DataEvaluator evaluator(budget, database.size());
  if (arguments.lift == "branching") return evaluator.branching(first, second, relation);
  return arguments.lift.empty() ? evaluator.iteration(first, second, relation)
                                : evaluator.cumulative(first, second, relation);
}

std::string report_of(const gq::Evaluation& evaluation, const gq::Database& database) {
  constexpr const char* kMethods[] = {"degrees", "few chosen", "few left out", "sat"};
  std::string text = evaluation.holds ? "true\n" : "false\n";
  if (evaluation.method) text.append("method: ").append(kMethods[static_cast<size_t>(*evaluation.method)]).append("\n");
  const auto add_list = [&](const char* label, const gq::Individuals& individuals) {
    for (size_t i = 0; i < individuals.size(); ++i) {
      text.append(i == 0 ? label : ",").append(gq::as_cell(database.name(individuals[i])));
    }
    if (!individuals.empty()) text.append("\n");
  };
  for (const gq::Tally& tally : evaluation.tallies) {
    text.append("count: ")
        .append(std::to_string(tally.inside))
        .append(" of ")
        .append(std::to_string(tally.total))
        .append("\n");
    add_list("witness: ", tally.witness);
    add_list("counterexample: ", tally.counterexample);
  }
  return text;
}

ExitStatus refuse_arguments(const std::exception& error) {
  Output(STDERR_FILENO).write(std::string("herbrand: ") + error.what() + "; see herbrand gq --help\n");
  return ExitStatus::WrongOption;
}

}  // namespace

ExitStatus run_gq(std::span<char* const> words, const Output& out) {
  try {
    const GqArguments arguments = parse_gq_arguments(words);
    if (arguments.wants_help) {
      out.write(kGqHelp);
    } else if (arguments.sources.empty()) {
      out.write(gq::describe(arguments.quantifiers, arguments.wants_graphviz));
    } else {
      gq::Database database(arguments.has_headers);
      out.write(report_of(evaluate_files(arguments, database), database));
      Output(STDERR_FILENO).write(database.warnings());
    }
  } catch (const OptionError& error) {
    return refuse_arguments(error);
  } catch (const gq::QuantifierError& error) {
    return refuse_arguments(error);
  } catch (const LimitReached&) {
    out.write("unknown\n");
  } catch (const InputError& error) {
    Output(STDERR_FILENO).write(std::string(error.what()) + "\n");
    return ExitStatus::BadInput;
  }
  return ExitStatus::Answered;
}

}  // namespace herbrand
