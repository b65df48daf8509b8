#include "qbf/gates.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "util/hash.hpp"

namespace herbrand::qbf {
namespace {

// A gate that some clauses spell. The same clauses may spell others: an exclusive or defines any of its variables.
struct GateCandidate {
  Gate gate;
  std::vector<uint32_t> clauses;
};

class GateFinder {
 public:
  GateFinder(const Formula& formula, Budget& budget)
      : formula_(formula), budget_(budget), occurrences_(2 * formula.prefix.variable_count()) {
    for (uint32_t index = 0; index < formula.clauses.size(); ++index) {
      const Clause& clause = formula.clauses[index];
      budget.charge(3 + clause.size());
      for (const Lit lit : clause) occurrences_[lit.code].push_back(index);
      if (clause.size() == 3) ternaries_.insert(hash_of(clause), index);
    }
    binary_with_.assign(occurrences_.size(), kNoClause);
  }

  std::vector<GateCandidate> find() {
    for (const BoolVar var : formula_.prefix.existentials()) {
      find_conjunctions({var, false});
      find_conjunctions({var, true});
      find_choices({var, false});
    }
    return std::move(found_);
  }

 private:
  static constexpr uint32_t kNoClause = IndexTable::kAbsent;
  static constexpr size_t kMostHalves = 40;

  static uint32_t hash_of(Lits three) {
    return hash_step(hash_step(1, pair_key(three[0].code, three[1].code)), three[2].code);
  }

  [[nodiscard]] uint32_t ternary(std::array<Lit, 3> lits) const {
    std::sort(lits.begin(), lits.end());
    return ternaries_.find(hash_of(lits), [&](uint32_t index) {
      return std::equal(lits.begin(), lits.end(), formula_.clauses[index].begin());
    });
  }

  void offer(Gate gate, std::vector<uint32_t> clauses) {
    budget_.charge(10 + gate.inputs.size());
    const auto visible = [&](Lit input) { return formula_.prefix.sees(gate.output.var(), input.var()); };
    if (std::all_of(gate.inputs.begin(), gate.inputs.end(), visible)) {
      found_.push_back({std::move(gate), std::move(clauses)});
    }
  }

  void mark_implied(Lit output, bool marked) {
    budget_.charge(occurrences_[(~output).code].size());
    for (const uint32_t index : occurrences_[(~output).code]) {
      const Clause& clause = formula_.clauses[index];
      if (clause.size() == 2) binary_with_[clause[clause[0] == ~output ? 1 : 0].code] = marked ? index : kNoClause;
    }
  }

  void find_conjunctions(Lit output) {
    mark_implied(output, true);
    for (const uint32_t index : occurrences_[output.code]) {
      const Clause& clause = formula_.clauses[index];
      budget_.charge();
      // An equivalence is found from its positive output.
      if (clause.size() < (output.negative() ? 3 : 2)) continue;
      const auto implied = [&](Lit lit) { return lit == output || binary_with_[(~lit).code] != kNoClause; };
      if (!std::all_of(clause.begin(), clause.end(), implied)) continue;
      Gate gate{Gate::Kind::And, output, {}};
      std::vector<uint32_t> clauses{index};
      for (const Lit lit : clause) {
        if (lit == output) continue;
        gate.inputs.push_back(~lit);
        clauses.push_back(binary_with_[(~lit).code]);
      }
      offer(std::move(gate), std::move(clauses));
    }
    mark_implied(output, false);
  }

  void find_choices(Lit output) {
    // Two clauses which say that the output equals `value` if `condition` holds.
    struct Half {
      Lit condition;
      Lit value;
      uint32_t first;
      uint32_t second;
    };
    std::vector<Half> halves;
    for (const uint32_t index : occurrences_[output.code]) {
      const Clause& clause = formula_.clauses[index];
      if (clause.size() != 3 || halves.size() >= kMostHalves) continue;
      budget_.charge(5);
      const Lit a = clause[clause[0] == output ? 1 : 0];
      const Lit b = clause[clause[2] == output ? 1 : 2];
      if (const uint32_t twin = ternary({~output, a, ~b}); twin != kNoClause) halves.push_back({~a, ~b, index, twin});
      if (const uint32_t twin = ternary({~output, ~a, b}); twin != kNoClause) halves.push_back({~b, ~a, index, twin});
    }
    for (const Half& then : halves) {
      if (then.condition.negative()) continue;
      for (const Half& otherwise : halves) {
        if (otherwise.condition != ~then.condition) continue;
        std::vector<uint32_t> clauses{then.first, then.second, otherwise.first, otherwise.second};
        if (then.value != ~otherwise.value) {
          offer({Gate::Kind::Ite, output, {then.condition, then.value, otherwise.value}}, std::move(clauses));
        } else if (then.condition.var() < then.value.var()) {
          offer({Gate::Kind::Xor, output, {then.condition, otherwise.value}}, std::move(clauses));
        }
      }
    }
  }

  const Formula& formula_;
  Budget& budget_;
  std::vector<std::vector<uint32_t>> occurrences_;
  IndexTable ternaries_;
  std::vector<uint32_t> binary_with_;
  std::vector<GateCandidate> found_;
};

// Takes a candidate once all its inputs are settled, which rules out cycles. When none is ready, the outermost and
// then lowest variable that is left is taken to be an input: encoders number a gate after its operands.
std::vector<uint32_t> choose_gates(const Formula& formula, const std::vector<GateCandidate>& candidates) {
  const Prefix& prefix = formula.prefix;
  std::vector<std::vector<uint32_t>> readers(prefix.variable_count());
  std::vector<uint32_t> waiting(candidates.size());
  std::vector<bool> definable(prefix.variable_count());
  for (uint32_t index = 0; index < candidates.size(); ++index) {
    const Gate& gate = candidates[index].gate;
    definable[gate.output.var()] = true;
    waiting[index] = gate.inputs.size();
    for (const Lit input : gate.inputs) readers[input.var()].push_back(index);
  }
  std::vector<BoolVar> order = prefix.existentials();
  std::sort(order.begin(), order.end(), [&](BoolVar a, BoolVar b) {
    return std::tuple<bool, SetId, BoolVar>(definable[a], prefix.set_of(a), a) <
           std::tuple<bool, SetId, BoolVar>(definable[b], prefix.set_of(b), b);
  });
  order.insert(order.begin(), prefix.universals().begin(), prefix.universals().end());

  std::vector<uint32_t> chosen;
  std::vector<bool> settled(prefix.variable_count());
  std::vector<BoolVar> queue;
  size_t next = 0;
  for (const BoolVar input : order) {
    if (settled[input]) continue;
    settled[input] = true;
    for (queue.push_back(input); next < queue.size(); ++next) {
      for (const uint32_t index : readers[queue[next]]) {
        const BoolVar output = candidates[index].gate.output.var();
        if (--waiting[index] > 0 || settled[output]) continue;
        settled[output] = true;
        queue.push_back(output);
        chosen.push_back(index);
      }
    }
  }
  return chosen;
}

}  // namespace

void recover_gates(Formula& formula, Budget& budget) {
  std::vector<GateCandidate> candidates = GateFinder(formula, budget).find();
  std::vector<Clause> clauses;
  clauses.reserve(formula.clauses.size());
  std::vector<bool> moved(formula.clauses.size());
  const auto move = [&](uint32_t index) {
    if (!moved[index]) clauses.push_back(std::move(formula.clauses[index]));
    moved[index] = true;
  };
  formula.gates.clear();
  for (const uint32_t index : choose_gates(formula, candidates)) {
    formula.gates.push_back(std::move(candidates[index].gate));
    for (const uint32_t clause : candidates[index].clauses) move(clause);
  }
  formula.defining_clauses = clauses.size();
  for (uint32_t index = 0; index < moved.size(); ++index) move(index);
  formula.clauses = std::move(clauses);
  budget.charge(formula.clauses.size() + 10 * formula.prefix.variable_count());
}

sat::Edge gate_function(const Gate& gate, sat::Aig& aig, sat::Edges functions) {
  std::vector<sat::Edge> inputs;
  inputs.reserve(gate.inputs.size());
  for (const Lit input : gate.inputs) inputs.push_back(functions[input.var()] ^ input.negative());
  const bool flip = gate.output.negative();
  if (gate.kind == Gate::Kind::And) return aig.conjoin(inputs) ^ flip;
  if (gate.kind == Gate::Kind::Xor) return aig.exclusive_or(inputs[0], inputs[1]) ^ flip;
  return aig.ite(inputs[0], inputs[1], inputs[2]) ^ flip;
}

void define_gates(const Formula& formula, Certificate& certificate) {
  std::vector<sat::Edge> inputs(formula.prefix.variable_count());
  for (const Gate& gate : formula.gates) {
    for (const Lit input : gate.inputs) inputs[input.var()] = certificate.aig.input(input.var());
    certificate.functions[gate.output.var()] = gate_function(gate, certificate.aig, inputs);
  }
}

}  // namespace herbrand::qbf
