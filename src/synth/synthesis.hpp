// Decides a specification: splits it, lets methods take turns on the parts, and checks and minimises the circuit.
//
//   Synthesis synthesis(specification, options, budget);
//   if (synthesis.run() == Truth::True) print(to_aiger(*synthesis.circuit()));
#pragma once

#include <deque>
#include <string>

#include "synth/circuit/netlist.hpp"
#include "synth/decomposition.hpp"
#include "synth/method.hpp"
#include "util/statistics.hpp"
#include "util/truth.hpp"

namespace herbrand::synth {

class Synthesis {
 public:
  // Of the options, `encoding`, `engine`, `model` and `seed` count. The arguments must outlive this.
  Synthesis(const Specification& specification, const Options& options, Budget& budget)
      : specification_(specification), options_(options), budget_(budget) {}

  // Whether the specification is realizable. It is called once, and a limit only ends it.
  Truth run();

  // After True a checked circuit. After False, under `model`, one for the dual: the counter-strategy.
  [[nodiscard]] const std::optional<sat::Circuit>& circuit() const { return circuit_; }
  [[nodiscard]] const std::string& reason_unknown() const { return reason_unknown_; }
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  struct Attempt {
    std::string name;
    bool is_for_dual;
    uint64_t share;
    std::unique_ptr<Method> method;
  };
  struct Part {
    explicit Part(const Specification& specification) : system(specification), environment(dual(specification)) {}

    Goal system;
    Goal environment;
    std::vector<Attempt> attempts;
    Truth is_realizable = Truth::Unknown;
    sat::Circuit circuit;
  };
  struct Solution {
    const Specification& specification;
    Netlist netlist;
  };
  using Pass = void (*)(Netlist&, const Specification&, Budget&);

  void plan(Part& part);
  void take_turn(Part& part, Attempt& attempt, uint64_t work);
  Truth decide_parts();
  bool keep_if_correct(const Specification& whole, const std::vector<Solution>& solutions);
  bool minimise(std::vector<Solution>& solutions, Pass pass, uint64_t work);
  void build_circuit(bool is_realizable);

  const Specification& specification_;
  const Options& options_;
  Budget& budget_;
  Decomposition decomposition_;
  std::deque<Part> parts_;
  std::optional<sat::Circuit> circuit_;
  std::string reason_unknown_;
  Statistics statistics_;
};

}  // namespace herbrand::synth
