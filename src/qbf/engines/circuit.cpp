#include "qbf/engines/circuit.hpp"

#include <utility>

#include "qbf/gates.hpp"
#include "util/hash.hpp"

namespace herbrand::qbf::engines {
namespace {

std::vector<Edge> inputs_by_variable(Aig& aig, const Prefix& prefix) {
  std::vector<Edge> inputs(prefix.variable_count());
  for (BoolVar var = 1; var < inputs.size(); ++var) inputs[var] = aig.input(var);
  return inputs;
}

Circuit circuit_of(const Formula& formula, Budget& budget) {
  Circuit circuit{{}, {}, formula.prefix};
  Aig& aig = circuit.aig;
  std::vector<Edge> functions = inputs_by_variable(aig, formula.prefix);
  for (const Gate& gate : formula.gates) {
    budget.charge(5 * gate.inputs.size());
    functions[gate.output.var()] = gate_function(gate, aig, functions);
  }
  std::vector<Edge> constraints;
  std::vector<Edge> literals;
  for (const Clause& clause : std::span(formula.clauses).subspan(formula.defining_clauses)) {
    budget.charge(5 * clause.size());
    literals.clear();
    for (const Lit lit : clause) literals.push_back(functions[lit.var()] ^ lit.negative());
    constraints.push_back(aig.disjoin(literals));
  }
  circuit.matrix = aig.conjoin(constraints);
  return circuit;
}

Prefix restricted(const Prefix& prefix, const std::vector<bool>& is_kept, Budget& budget) {
  Prefix result;
  budget.charge(4 * prefix.variable_count());
  for (const Block& block : prefix.blocks()) {
    for (const BoolVar var : block.variables) {
      if (is_kept[var]) block.universal ? result.add_universal(var) : result.add_existential(var);
    }
  }
  if (!prefix.is_linear()) {
    for (const BoolVar var : prefix.universals()) {
      if (is_kept[var]) result.add_universal(var);
    }
    std::vector<std::optional<SetId>> sets(prefix.set_count());
    for (const BoolVar var : prefix.existentials()) {
      if (!is_kept[var]) continue;
      std::optional<SetId>& set = sets[prefix.set_of(var)];
      if (!set) {
        std::vector<BoolVar> members(prefix.dependencies(var).begin(), prefix.dependencies(var).end());
        budget.charge(members.size());
        std::erase_if(members, [&](BoolVar universal) { return !is_kept[universal]; });
        set = result.add_set(std::move(members));
      }
      result.add_existential(var, *set);
    }
  }
  result.finish();
  return result;
}

class ConstantMatrix : public Engine {
 public:
  explicit ConstantMatrix(bool truth) : truth_(truth) {}
  Outcome run() override { return outcome_of(truth_); }
  std::optional<Certificate> certificate() override { return Certificate(truth_, 0); }
  void report(Statistics& /*statistics*/) const override {}

 private:
  bool truth_;
};

class OnCircuit : public Engine {
 public:
  OnCircuit(MakeOnCircuit make, const Task& task) : make_(make), task_(task) {}

  Outcome run() override {
    if (!engine_) engine_ = start(make_, {circuit_of(task_.formula, task_.budget), task_.budget, task_.certify});
    return engine_ ? engine_->run() : Outcome::GaveUp;
  }

  std::optional<Certificate> certificate() override {
    std::optional<Certificate> result = engine_->certificate();
    if (!result) return result;
    result->functions.resize(task_.formula.prefix.variable_count());
    if (result->truth) define_gates(task_.formula, *result);
    return result;
  }

  void report(Statistics& statistics) const override {
    if (engine_) engine_->report(statistics);
  }

 private:
  MakeOnCircuit make_;
  Task task_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace

std::unique_ptr<Engine> start(MakeOnCircuit make, CircuitTask task) {
  Circuit& circuit = task.circuit;
  Aig live;
  circuit.matrix = live.copy(circuit.aig, {&circuit.matrix, 1}, task.budget)[0];
  circuit.aig = std::move(live);
  if (circuit.matrix.is_constant()) return std::make_unique<ConstantMatrix>(circuit.matrix == kTrueEdge);
  std::vector<bool> is_read(circuit.prefix.variable_count());
  for (const BoolVar var : circuit.aig.support({&circuit.matrix, 1}, task.budget)) is_read[var] = true;
  circuit.prefix = restricted(circuit.prefix, is_read, task.budget);
  return make(std::move(task));
}

std::unique_ptr<Engine> start_on_circuit(MakeOnCircuit make, const Task& task) {
  return std::make_unique<OnCircuit>(make, task);
}

std::vector<Edge> conjuncts(const Aig& aig, Edge root, Budget& budget) {
  std::vector<Edge> found;
  HashSet<uint64_t> seen;
  for (std::vector<Edge> stack{root}; !stack.empty();) {
    budget.charge(2);
    const Edge edge = stack.back();
    stack.pop_back();
    if (edge == kTrueEdge || !seen.insert(edge.code).second) continue;
    if (edge.negated() || !aig.is_and(edge.node())) {
      found.push_back(edge);
    } else {
      stack.push_back(aig.right(edge.node()));
      stack.push_back(aig.left(edge.node()));
    }
  }
  return found;
}

}  // namespace herbrand::qbf::engines
