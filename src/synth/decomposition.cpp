#include "synth/decomposition.hpp"

#include <algorithm>
#include <map>

#include "util/union_find.hpp"

namespace herbrand::synth {
namespace {

constexpr uint32_t kNoOutput = UINT32_MAX;

Formula fix_pure_signals(const Specification& specification, const std::vector<bool>& is_output,
                         std::vector<bool>& is_high, Budget& budget) {
  Formulas& formulas = *specification.formulas;
  for (Formula formula = specification.formula;;) {
    const std::vector<Formula> all = formulas.subformulas(formula, budget);
    const auto value = [&](Formula f) {
      if (formulas.op(f) != Op::Signal || std::binary_search(all.begin(), all.end(), ~f)) return Formula();
      const uint32_t signal = formulas.signal_of(f);
      is_high[signal] = is_output[signal] != f.is_odd();
      return Formula::constant(is_output[signal]);
    };
    const Formula simpler = formulas.replace(formula, value, budget);
    if (simpler == formula) return formula;
    formula = simpler;
  }
}

// The spine of a formula is its top part, of operators that distribute over conjunction: And, X, and an Or or a
// Release with outputs in one operand only. Outputs that meet in a formula below the spine belong to one part.
class Splitter {
 public:
  Splitter(Formulas& formulas, Formula formula, const std::vector<bool>& is_output, Budget& budget)
      : formulas_(formulas), formula_(formula), budget_(budget), leaders_(is_output.size()) {
    const std::vector<Formula> all = formulas.subformulas(formula, budget);
    some_output_.assign(formulas.size(), kNoOutput);
    for (const Formula f : all) {
      uint32_t& output = some_output_[f.id];
      if (formulas.op(f) == Op::Signal && is_output[formulas.signal_of(f)]) output = formulas.signal_of(f);
      for (const Formula operand : formulas.operands(f)) output = std::min(output, some_output_[operand.id]);
    }
    is_on_spine_.resize(formulas.size());
    std::vector<bool> is_below(formulas.size());
    is_on_spine_[formula.id] = true;
    for (size_t i = all.size(); i-- > 0;) {
      const Formula f = all[i];
      if (is_on_spine_[f.id] && !distributes(f)) is_below[f.id] = true;
      for (const Formula operand : formulas.operands(f)) {
        if (is_on_spine_[f.id] && distributes(f) && has_output(operand)) is_on_spine_[operand.id] = true;
        if (!is_below[f.id] || !has_output(operand)) continue;
        is_below[operand.id] = true;
        leaders_.merge_into(some_output_[f.id], some_output_[operand.id]);
      }
    }
  }

  // Conjuncts without outputs stay in every part.
  std::vector<Formula> parts() {
    std::map<uint32_t, Formula> by_leader;
    for (const Formula f : formulas_.subformulas(formula_, budget_)) {
      if (is_on_spine_[f.id] && has_output(f) && !distributes(f)) by_leader[leaders_.find(some_output_[f.id])] = f;
    }
    if (by_leader.size() < 2) return {formula_};
    std::vector<Formula> result;
    result.reserve(by_leader.size());
    for (const auto& entry : by_leader) {
      const auto drop_foreign = [&](Formula f) {
        if (!is_on_spine_[f.id] || !has_output(f) || distributes(f)) return Formula();
        return leaders_.find(some_output_[f.id]) == entry.first ? f : kTruth;
      };
      result.push_back(formulas_.replace(formula_, drop_foreign, budget_));
    }
    return result;
  }

 private:
  [[nodiscard]] bool has_output(Formula f) const { return some_output_[f.id] != kNoOutput; }

  [[nodiscard]] bool distributes(Formula f) const {
    const std::vector<Formula>& operands = formulas_.operands(f);
    switch (formulas_.op(f)) {
      case Op::And:
      case Op::Next: return true;
      case Op::Or:
        return std::count_if(operands.begin(), operands.end(), [&](Formula g) { return has_output(g); }) == 1;
      case Op::Release: return !has_output(operands.front());
      default: return false;
    }
  }

  Formulas& formulas_;
  Formula formula_;
  Budget& budget_;
  UnionFind leaders_;
  std::vector<uint32_t> some_output_;
  std::vector<bool> is_on_spine_;
};

}  // namespace

Decomposition decompose(const Specification& specification, Budget& budget) {
  std::vector<bool> is_output(specification.signal_count);
  for (const uint32_t signal : specification.outputs) is_output[signal] = true;
  Decomposition result{{}, std::vector<bool>(specification.signal_count)};
  Formulas& formulas = *specification.formulas;
  const Formula formula = fix_pure_signals(specification, is_output, result.is_high, budget);
  for (const Formula f : Splitter(formulas, formula, is_output, budget).parts()) {
    Specification part{specification.formulas, f, specification.signal_count, {}, {}, specification.is_moore};
    for (const uint32_t signal : formulas.signals(f, budget)) {
      (is_output[signal] ? part.outputs : part.inputs).push_back(signal);
    }
    result.parts.push_back(std::move(part));
  }
  return result;
}

sat::Circuit assemble(const Specification& whole, const std::vector<bool>& is_high,
                      std::span<const Specification> parts, std::span<const sat::Circuit> circuits, Budget& budget) {
  sat::Circuit result = blank_circuit(whole);
  std::vector<sat::Edge> functions(whole.signal_count);
  for (size_t i = 0; i < parts.size(); ++i) {
    const sat::Circuit& circuit = circuits[i];
    const size_t first_latch = result.latches.size();
    HashMap<uint32_t, sat::Edge> renamed;
    std::vector<sat::Edge> roots;
    for (const sat::Circuit::Latch& latch : circuit.latches) {
      const uint32_t label = whole.signal_count + result.latches.size();
      renamed[latch.label] = result.aig.input(label);
      result.latches.push_back({label, {}, {}});
      roots.push_back(latch.next);
    }
    for (const sat::Circuit::Output& output : circuit.outputs) roots.push_back(output.function);
    roots = result.aig.copy(circuit.aig, roots, budget, [&](uint32_t label) { return renamed[label]; });
    for (size_t k = 0; k < circuit.latches.size(); ++k) result.latches[first_latch + k].next = roots[k];
    for (size_t k = 0; k < circuit.outputs.size(); ++k) {
      functions[parts[i].outputs[k]] = roots[circuit.latches.size() + k];
    }
  }
  for (size_t k = 0; k < whole.outputs.size(); ++k) {
    const uint32_t signal = whole.outputs[k];
    result.outputs[k].function = functions[signal] ? functions[signal] : sat::Edge::constant(is_high[signal]);
  }
  return result;
}

}  // namespace herbrand::synth
