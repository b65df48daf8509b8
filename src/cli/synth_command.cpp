#include "cli/synth_command.hpp"

#include <unistd.h>

#include <algorithm>

#include "cli/attempt.hpp"
#include "cli/process.hpp"
#include "cli/progress.hpp"
#include "cli/watchdog.hpp"
#include "frontend/aiger.hpp"
#include "frontend/tlsf/reader.hpp"
#include "synth/circuit/printing.hpp"
#include "synth/circuit/verification.hpp"
#include "synth/synthesis.hpp"

namespace herbrand {
namespace {

class SynthCommand {
 public:
  SynthCommand(const Options& options, const Output& out) : options_(options), out_(out) {}

  // Without an input, these two read --formula.
  int solve(Input* input) {
    std::optional<synth::Synthesis> made;
    Truth truth = Truth::Unknown;
    const std::optional<std::string> limit = attempt(options_, budget_, "UNKNOWN\n", [&](Watchdog&) {
      read(input);
      truth = made.emplace(specification(), options_, budget_).run();
    });
    if (limit) return give_up(*limit);
    synth::Synthesis& synthesis = *made;
    budget_.lift_limits();
    if (options_.stats) {
      Statistics statistics = synthesis.statistics();
      statistics["work"] = budget_.work();
      errors_.write(statistics_text(statistics));
    }
    if (truth == Truth::Unknown) return give_up(synthesis.reason_unknown());
    out_.write(truth == Truth::True ? "REALIZABLE\n" : "UNREALIZABLE\n");
    if (synthesis.circuit())
      print(*synthesis.circuit(), truth == Truth::True ? specification() : dual(specification()));
    return leave(ExitStatus::Answered);
  }

  int check(Input* input, const std::optional<std::string>& circuit_file) {
    budget_.start(options_.time_limit, options_.work_limit, options_.memory_limit);
    std::string verdict;
    try {
      const Watchdog watchdog(options_, no_verdict);
      read(input);
      Input file = circuit_file ? Input(*circuit_file) : Input(STDIN_FILENO, "stdin");
      const std::string bytes = file.read_undecoded();
      verdict =
          judge(read_aiger(bytes, file.name()), is_counter_strategy(bytes) ? dual(specification()) : specification());
    } catch (const LimitReached& limit) {
      verdict = no_verdict(limit).answer;
    } catch (const synth::TooLarge&) {
      verdict = "unknown\nthe circuit is too large to check\n";
    }
    out_.write(verdict);
    return leave(verdict == "valid\n" ? ExitStatus::Answered : ExitStatus::BadInput);
  }

 private:
  [[nodiscard]] const synth::Specification& specification() const { return named_.specification; }

  void read(Input* input) {
    named_ = input != nullptr ? tlsf::read_file(input->read_all(), input->name(), budget_)
                              : tlsf::read_formula(options_.formula, options_.inputs, options_.outputs, budget_);
  }

  int give_up(const std::string& reason) {
    out_.write("UNKNOWN\n");
    report_no_answer(reason);
    return leave(ExitStatus::Answered);
  }

  void print(sat::Circuit circuit, const synth::Specification& task) {
    for (sat::Circuit::Input& input : circuit.inputs) input.name = named_.names[input.label];
    for (size_t k = 0; k < task.outputs.size(); ++k) circuit.outputs[k].name = named_.names[task.outputs[k]];
    const std::string& format = options_.format;
    try {
      out_.write(format == "dot"       ? synth::to_dot(circuit, budget_)
                 : format == "hoa"     ? synth::to_hoa(circuit, budget_)
                 : format == "verilog" ? synth::to_verilog(circuit, budget_)
                                       : sat::to_aiger(circuit));
    } catch (const synth::TooLarge&) {
      errors_.write("herbrand: the controller is too large for --format=" + format + "; use aiger or verilog\n");
    }
  }

  static bool is_counter_strategy(std::string_view bytes) {
    std::string start;
    Decoder().decode(bytes.substr(0, 256), true, start);
    return start.find("UNREALIZABLE") < std::min(start.find("aag"), start.find("aig"));
  }

  // The position among `signals` of each port: by name, where r[0] is r_0, and else by its own position.
  template <class Port>
  std::string connect(const std::vector<Port>& ports, const std::vector<uint32_t>& signals, const std::string& kind,
                      std::vector<size_t>& positions) const {
    HashMap<std::string_view, size_t> by_name;
    for (size_t k = 0; k < signals.size(); ++k) by_name[named_.names[signals[k]]] = k;
    std::vector<bool> is_taken(signals.size());
    for (const Port& port : ports) {
      std::string name = port.name;
      std::replace(name.begin(), name.end(), '[', '_');
      std::erase(name, ']');
      const size_t position = name.empty() ? positions.size() : by_name.contains(name) ? by_name[name] : SIZE_MAX;
      if (name.empty()) name = std::to_string(position);
      if (position >= signals.size()) return ("the specification has no " + kind).append(" ").append(name);
      if (is_taken[position]) return ("the circuit repeats the " + kind).append(" ").append(name);
      is_taken[position] = true;
      positions.push_back(position);
    }
    return {};
  }

  std::string judge(const sat::Circuit& given, const synth::Specification& task) {
    std::vector<size_t> inputs;
    std::vector<size_t> outputs;
    std::string fault = connect(given.inputs, task.inputs, "input", inputs);
    if (fault.empty()) fault = connect(given.outputs, task.outputs, "output", outputs);
    if (!fault.empty()) return "invalid\n" + fault + "\n";
    for (size_t k = 0; k < task.outputs.size() && outputs.size() < task.outputs.size(); ++k) {
      if (std::ranges::count(outputs, k) == 0)
        return "invalid\nthe circuit lacks " + named_.names[task.outputs[k]] + "\n";
    }
    sat::Circuit circuit = blank_circuit(task);
    const auto relabel = [&](uint32_t label) {
      return label < inputs.size() ? task.inputs[inputs[label]] : task.signal_count + label;
    };
    std::vector<sat::Edge> roots;
    roots.reserve(given.outputs.size() + given.latches.size());
    for (const sat::Circuit::Output& output : given.outputs) roots.push_back(output.function);
    for (const sat::Circuit::Latch& latch : given.latches) roots.push_back(latch.next);
    roots =
        circuit.aig.copy(given.aig, roots, budget_, [&](uint32_t label) { return circuit.aig.input(relabel(label)); });
    auto root = roots.begin();
    for (const size_t k : outputs) circuit.outputs[k].function = *root++;
    for (const sat::Circuit::Latch& latch : given.latches)
      circuit.latches.push_back({relabel(latch.label), *root++, {}});
    if (task.is_moore && !synth::is_moore(task, circuit, budget_)) {
      return "invalid\nan output depends on an input of the same step\n";
    }
    const std::optional<synth::Lasso> lasso = synth::find_violation(task, circuit, budget_);
    return lasso ? "invalid\n" + describe(*lasso, task) : "valid\n";
  }

  [[nodiscard]] std::string describe(const synth::Lasso& lasso, const synth::Specification& task) const {
    std::string text = "the specification fails on these inputs, repeated from step ";
    text += std::to_string(lasso.loop_start) + "\n";
    for (size_t step = 0; step < lasso.steps.size(); ++step) {
      text += std::to_string(step) + ":";
      for (const uint32_t signal : task.inputs) {
        text.append(std::ranges::binary_search(lasso.steps[step], signal) ? " " : " !").append(named_.names[signal]);
      }
      text += "\n";
    }
    return text;
  }

  const Options& options_;
  const Output& out_;
  const Output errors_{STDERR_FILENO};
  Budget budget_;
  tlsf::NamedSpecification named_;
};

}  // namespace

int solve_tlsf(const Arguments& arguments, Input& input, const Output& out) {
  return SynthCommand(arguments.options, out).solve(&input);
}

int check_tlsf(const Arguments& arguments, Input& problem, const Output& out) {
  return SynthCommand(arguments.options, out).check(&problem, arguments.certificate);
}

int run_synth(const Arguments& arguments, const Output& out) {
  const Options& options = arguments.options;
  try {
    if (options.formula.empty()) {
      if (!options.inputs.empty() || !options.outputs.empty())
        throw OptionError("--inputs and --outputs need --formula");
      Input input = arguments.file ? Input(*arguments.file) : Input(STDIN_FILENO, "stdin");
      return solve_tlsf(arguments, input, out);
    }
    if (options.inputs.empty() && options.outputs.empty()) throw OptionError("--formula needs --inputs or --outputs");
    if (arguments.action == Arguments::Action::Check) return SynthCommand(options, out).check(nullptr, arguments.file);
    if (arguments.file) throw OptionError("--formula takes the place of a file, but " + *arguments.file + " is given");
    return SynthCommand(options, out).solve(nullptr);
  } catch (const InputError& error) {
    Output(STDERR_FILENO).write(std::string(error.what()) + "\n");
    return leave(ExitStatus::BadInput);
  }
}

}  // namespace herbrand
