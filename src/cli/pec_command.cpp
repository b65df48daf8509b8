#include "cli/pec_command.hpp"

#include <unistd.h>

#include "cli/attempt.hpp"
#include "cli/process.hpp"
#include "cli/progress.hpp"
#include "frontend/blif/blif.hpp"
#include "frontend/input.hpp"
#include "util/hash.hpp"

namespace herbrand {
namespace {

struct BlifFile {
  std::string name;
  qbf::PartialCircuit content;
};

BlifFile read_blif_file(const std::optional<std::string>& file, Budget& budget) {
  Input input = open_input(file);
  return {input.name(), blif::read_circuit(input.read_all(), input.name(), budget)};
}

void require_ports(const BlifFile& file, const BlifFile& other) {
  const auto require = [&](const auto& ports, const auto& wanted, const char* kind) {
    HashSet<std::string_view> names;
    for (const auto& port : ports) names.insert(port.name);
    for (const auto& port : wanted) {
      if (!names.contains(port.name))
        throw InputError(file.name + ": it lacks the " + kind + port.name + " of " + other.name);
    }
  };
  require(file.content.circuit.inputs, other.content.circuit.inputs, "input ");
  require(file.content.circuit.outputs, other.content.circuit.outputs, "output ");
}

class PecCommand {
 public:
  int run(const Arguments& arguments, const Output& out) {
    const Output errors(STDERR_FILENO);
    const Options& options = arguments.options;
    std::optional<std::string> answer;
    std::optional<std::string> limit;
    try {
      limit = attempt(options, budget_, "UNKNOWN\n", [&](Watchdog&) { answer = decide(arguments); });
    } catch (const InputError& error) {
      errors.write(std::string(error.what()) + "\n");
      return leave(ExitStatus::BadInput);
    }
    out.write(answer.value_or("UNKNOWN\n"));
    if (!answer) report_no_answer(limit.value_or(kBeyondTheEngines));
    Statistics statistics{{"work", budget_.work()}};
    if (equivalence_) equivalence_->solver().report(statistics);
    if (options.stats) errors.write(statistics_text(statistics));
    return leave(ExitStatus::Answered);
  }

 private:
  std::optional<std::string> decide(const Arguments& arguments) {
    const BlifFile specification = read_blif_file(arguments.file, budget_);
    if (!specification.content.uses.empty())
      throw InputError(specification.name + ": the specification has a black box");
    implementation_ = read_blif_file(arguments.certificate, budget_);
    require_ports(implementation_, specification);
    require_ports(specification, implementation_);
    qbf::PartialEquivalence& equivalence =
        equivalence_.emplace(specification.content.circuit, implementation_.content, arguments.options, budget_);
    if (equivalence.solver().run() == qbf::Outcome::False) return "UNREALIZABLE\n";
    if (!equivalence.solver().certificate()) return std::nullopt;
    budget_.lift_limits();
    std::string text = "REALIZABLE\n";
    const std::vector<qbf::PartialCircuit::Box>& boxes = implementation_.content.boxes;
    for (uint32_t box = 0; box < boxes.size(); ++box)
      text += blif::model_text(boxes[box].name, equivalence.filling(box));
    return text;
  }

  Budget budget_;
  BlifFile implementation_;
  std::optional<qbf::PartialEquivalence> equivalence_;
};

}  // namespace

int run_pec(const Arguments& arguments, const Output& out) { return PecCommand().run(arguments, out); }

}  // namespace herbrand
