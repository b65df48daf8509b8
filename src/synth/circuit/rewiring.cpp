// Local search among the correct circuits: replace a node by another, or move a wire, and keep the result if it is no
// larger and still satisfies the specification.
//
// The model checker has the last word, but the inputs on which earlier candidates failed refute nearly all others, in
// microseconds.
#include <algorithm>

#include "synth/circuit/minimisation.hpp"
#include "synth/circuit/verification.hpp"
#include "synth/pausing.hpp"
#include "util/random.hpp"

namespace herbrand::synth {
namespace {

using sat::Edge;

// A run and a state are each one word.
constexpr size_t kWordBits = 64;
constexpr uint64_t kIdleTrialsPerPair = 25;

// Runs circuits on lassos, and evaluates the formula on all steps of a run at once.
class Refuter {
 public:
  Refuter(const Specification& specification, Budget& budget)
      : specification_(specification), budget_(budget), signals_(specification.signal_count) {
    const Formulas& formulas = *specification.formulas;
    const std::vector<Formula> all = formulas.subformulas(specification.formula, budget);
    for (const Formula f : all) {
      const bool is_signal = formulas.op(f) == Op::Signal;
      Instruction& instruction = program_.emplace_back(Instruction{formulas.op(f), f.is_odd(), {}});
      if (is_signal) instruction.operands.push_back(formulas.signal_of(f));
      for (const Formula operand : formulas.operands(f)) {
        instruction.operands.push_back(std::lower_bound(all.begin(), all.end(), operand) - all.begin());
      }
    }
    truths_.resize(all.size());
  }

  void learn(const Lasso& lasso) {
    Test test{{}, lasso.loop_start};
    for (const std::vector<uint32_t>& high : lasso.steps) {
      std::vector<uint8_t>& inputs = test.steps.emplace_back();
      for (const uint32_t signal : specification_.inputs)
        inputs.push_back(std::ranges::binary_search(high, signal) ? 1 : 0);
    }
    tests_.insert(tests_.begin(), std::move(test));
  }

  bool refutes(const Netlist& netlist) {
    const auto test = std::ranges::find_if(tests_, [&](const Test& each) { return run(netlist, each) && !holds(); });
    if (test == tests_.end()) return false;
    std::rotate(tests_.begin(), test, test + 1);
    return true;
  }

 private:
  struct Instruction {
    Op op;
    bool is_negated;
    std::vector<uint32_t> operands;
  };
  struct Test {
    std::vector<std::vector<uint8_t>> steps;
    size_t loop_start;
  };

  // False if the run does not close in time.
  bool run(const Netlist& netlist, const Test& test) {
    values_.assign(netlist.node_count(), 0);
    for (const uint32_t signal : specification_.inputs) signals_[signal] = 0;
    for (const uint32_t signal : specification_.outputs) signals_[signal] = 0;
    const auto value = [&](Edge edge) -> uint64_t { return values_[edge.node()] ^ (edge.code & 1); };
    const size_t period = test.steps.size() - test.loop_start;
    uint64_t states[kWordBits] = {};
    size_t at = 0;
    for (length_ = 1; length_ < kWordBits; ++length_) {
      budget_.charge(1 + values_.size() / 10);
      std::copy(test.steps[at].begin(), test.steps[at].end(), values_.begin() + 1);
      for (size_t i = 0; i < netlist.next.size(); ++i)
        values_[netlist.first_latch + i] = (states[length_ - 1] >> i) & 1;
      uint8_t* gate_value = values_.data() + netlist.first_gate();
      for (const Netlist::Gate& gate : netlist.gates) *gate_value++ = value(gate.left) & value(gate.right);
      for (size_t k = 0; k < specification_.inputs.size(); ++k) {
        signals_[specification_.inputs[k]] |= uint64_t{test.steps[at][k]} << (length_ - 1);
      }
      for (size_t k = 0; k < netlist.outputs.size(); ++k) {
        signals_[specification_.outputs[k]] |= value(netlist.outputs[k]) << (length_ - 1);
      }
      for (size_t i = 0; i < netlist.next.size(); ++i)
        states[length_] |= netlist.next[i] ? value(netlist.next[i]) << i : 0;
      if (++at == test.steps.size()) at = test.loop_start;
      for (loop_start_ = length_; loop_start_ >= test.loop_start + period;) {
        loop_start_ -= period;
        if (states[loop_start_] == states[length_]) return true;
      }
    }
    return false;
  }

  bool holds() {
    budget_.charge(2 + program_.size() / 3);
    const uint64_t all = (uint64_t{1} << length_) - 1;
    const auto next = [&](uint64_t truth) { return truth >> 1 | ((truth >> loop_start_) & 1) << (length_ - 1); };
    const auto until = [&](uint64_t left, uint64_t right) {
      for (uint64_t before = 0; std::exchange(before, right) != right;) right |= left & next(right);
      return right;
    };
    for (size_t i = 0; i < program_.size(); ++i) {
      const std::vector<uint32_t>& operands = program_[i].operands;
      uint64_t truth = program_[i].op == Op::And ? all : 0;
      switch (program_[i].op) {
        case Op::Signal: truth = signals_[operands[0]] ^ (program_[i].is_negated ? all : 0); break;
        case Op::And:
          for (const uint32_t operand : operands) truth &= truths_[operand];
          break;
        case Op::Or:
          for (const uint32_t operand : operands) truth |= truths_[operand];
          break;
        case Op::Next: truth = next(truths_[operands[0]]); break;
        case Op::Until: truth = until(truths_[operands[0]], truths_[operands[1]]); break;
        case Op::Release: truth = all ^ until(all ^ truths_[operands[0]], all ^ truths_[operands[1]]); break;
      }
      truths_[i] = truth;
    }
    return (truths_.back() & 1) != 0;
  }

  const Specification& specification_;
  Budget& budget_;
  std::vector<Instruction> program_;
  // The one that refuted last is first.
  std::vector<Test> tests_;
  std::vector<uint8_t> values_;    // by node
  std::vector<uint64_t> signals_;  // a bit for each step
  std::vector<uint64_t> truths_;   // likewise, by instruction
  size_t length_ = 0;
  size_t loop_start_ = 0;
};

class Rewiring {
 public:
  Rewiring(Netlist& netlist, const Specification& specification, Budget& budget)
      : netlist_(netlist), specification_(specification), budget_(budget), refuter_(specification, budget) {}

  void run() {
    while (replace_nodes(2)) {
    }
    while (replace_nodes(UINT32_MAX)) {
    }
    for (uint64_t idle = 0; idle < kIdleTrialsPerPair * netlist_.size() * netlist_.node_count(); ++idle) {
      const size_t before = netlist_.size();
      Netlist changed = netlist_;
      do {
        mutate(changed);
      } while (random_.below(3) == 0);
      if (adopt(changed) && netlist_.size() < before) idle = 0;
    }
  }

 private:
  // Tries for each node, latches first, so many of the first edges.
  bool replace_nodes(uint32_t edge_count) {
    const size_t before = netlist_.size();
    for (uint32_t node = netlist_.first_latch; node < netlist_.node_count(); ++node) {
      for (Edge edge{0}; edge.code < edge_count && std::max(node, edge.node()) < netlist_.node_count(); ++edge.code) {
        if (edge.node() == node || netlist_.is_dead(node) || netlist_.is_dead(edge.node())) continue;
        Netlist changed = netlist_;
        changed.replace(node, edge);
        adopt(changed);
      }
    }
    return netlist_.size() < before;
  }

  Edge random_edge(const Netlist& netlist) {
    while (true) {
      const Edge edge{random_.below(2 * netlist.node_count())};
      if (!netlist.is_dead(edge.node())) return edge;
    }
  }

  void mutate(Netlist& netlist) {
    Edge edge = random_edge(netlist);
    if (random_.below(4) == 0) edge = netlist.add_gate(edge, random_edge(netlist)) ^ (random_.below(2) == 0);
    const uint32_t node = random_edge(netlist).node();
    if (node < netlist.first_latch) {
      netlist.outputs[random_.below(netlist.outputs.size())] = edge;
    } else if (random_.below(3) == 0) {
      netlist.replace(node, random_.below(4) == 0 ? ~Edge::to(node) : edge);
    } else if (node < netlist.first_gate()) {
      netlist.next[node - netlist.first_latch] = edge;
    } else {
      Netlist::Gate& gate = netlist.gates[node - netlist.first_gate()];
      (random_.below(2) == 0 ? gate.left : gate.right) = edge;
    }
  }

  bool adopt(Netlist& changed) {
    charge_or_pause(budget_, 20 + changed.node_count());
    if (!changed.tidy() || changed.size() > netlist_.size() || changed == netlist_) return false;
    if ((specification_.is_moore && changed.is_transparent()) || refuter_.refutes(changed)) return false;
    if (const std::optional<Lasso> lasso =
            find_violation(specification_, changed.to_circuit(specification_), budget_)) {
      refuter_.learn(*lasso);
      return false;
    }
    netlist_ = changed;
    return true;
  }

  Netlist& netlist_;
  const Specification& specification_;
  Budget& budget_;
  Refuter refuter_;
  Random random_{1};
};

}  // namespace

void rewire(Netlist& netlist, const Specification& specification, Budget& budget) {
  if (netlist.next.size() <= kWordBits) Rewiring(netlist, specification, budget).run();
}

}  // namespace herbrand::synth
