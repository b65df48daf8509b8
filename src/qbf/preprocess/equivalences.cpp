#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "qbf/gates.hpp"
#include "qbf/preprocess/passes.hpp"
#include "util/strong_components.hpp"

namespace herbrand::qbf::simplify {
namespace {

// The strongly connected components, of more than one literal, of the implications in binary clauses.
std::vector<Clause> implication_cycles(Matrix& matrix) {
  const auto implied = [&](uint32_t code, uint32_t& next) -> std::optional<uint32_t> {
    const Lit negation = ~Lit::from_code(code);
    const std::vector<ClauseId>& ids = matrix.occurrences(negation);
    for (; next < ids.size(); ++next) {
      matrix.budget.charge();
      const Lits clause = matrix.clause(ids[next]);
      if (clause.size() == 2) return clause[clause[0] == negation ? 1 : 0].code;
    }
    return std::nullopt;
  };
  std::vector<Clause> cycles;
  const auto keep = [&](std::span<const uint32_t> codes) {
    if (codes.size() > 1) std::ranges::transform(codes, cycles.emplace_back(codes.size()).begin(), Lit::from_code);
  };
  StrongComponents search(matrix.literal_limit());
  for (uint32_t code = 2; code < matrix.literal_limit(); ++code) {
    if (matrix.count(Lit::from_code(code)) != 0) search.explore(code, implied, keep);
  }
  return cycles;
}

// Gives each existential of the component that sees its outermost literal that literal as its replacement.
void choose_replacements(Matrix& matrix, const Clause& component, std::vector<Lit>& replacements) {
  const Prefix& prefix = matrix.prefix;
  const auto depth = [&](Lit lit) {
    return std::pair(prefix.is_universal(lit.var()) ? 0 : prefix.set_of(lit.var()) + 1, lit.var());
  };
  const Lit outermost =
      *std::min_element(component.begin(), component.end(), [&](Lit a, Lit b) { return depth(a) < depth(b); });
  if (std::find(component.begin(), component.end(), ~outermost) != component.end()) return matrix.add({});
  // The component of the negations says the same.
  if (outermost.negative()) return;
  for (const Lit lit : component) {
    if (lit == outermost) continue;
    if (prefix.is_existential(lit.var()) && matrix.sees(lit, outermost)) {
      replacements[lit.var()] = outermost ^ lit.negative();
    } else if (prefix.is_universal(outermost.var())) {
      // Nothing can follow a universal that it does not see, and reduction shows that.
      matrix.add({lit, ~outermost});
      matrix.add({~lit, outermost});
    }
  }
}

}  // namespace

void substitute_equivalences(Matrix& matrix) {
  std::vector<Lit> replacements(matrix.prefix.variable_count());
  for (const Clause& component : implication_cycles(matrix)) choose_replacements(matrix, component, replacements);
  const auto is_replaced = [&](Lit lit) { return static_cast<bool>(replacements[lit.var()]); };
  for (ClauseId id = 0, end = matrix.end(); id < end; ++id) {
    const Lits old = matrix.clause(id);
    if (!matrix.is_live(id) || std::none_of(old.begin(), old.end(), is_replaced)) continue;
    Clause clause(old.begin(), old.end());
    for (Lit& lit : clause) {
      if (is_replaced(lit)) lit = replacements[lit.var()] ^ lit.negative();
    }
    matrix.add(std::move(clause));
    matrix.remove(id);
  }
  for (BoolVar var = 1; var < replacements.size(); ++var) {
    if (replacements[var]) matrix.history.repair_existential({var, false}, Clause{~replacements[var]});
  }
}

void merge_gates(Matrix& matrix) {
  Formula formula = matrix.extract();
  recover_gates(formula, matrix.budget);
  std::vector<Lit> equals(formula.prefix.variable_count());
  std::map<std::pair<Gate::Kind, Clause>, Lit> outputs;
  for (Gate& gate : formula.gates) {
    matrix.budget.charge(20 + gate.inputs.size());
    for (Lit& input : gate.inputs) {
      if (equals[input.var()]) input = equals[input.var()] ^ input.negative();
      if (gate.kind != Gate::Kind::Xor) continue;
      gate.output = gate.output ^ input.negative();
      input = Lit(input.var(), false);
    }
    if (gate.kind != Gate::Kind::Ite) std::sort(gate.inputs.begin(), gate.inputs.end());
    const auto [known, is_new] = outputs.try_emplace({gate.kind, std::move(gate.inputs)}, gate.output);
    if (is_new) continue;
    equals[gate.output.var()] = known->second ^ gate.output.negative();
    matrix.add({gate.output, ~known->second});
    matrix.add({~gate.output, known->second});
  }
}

}  // namespace herbrand::qbf::simplify
