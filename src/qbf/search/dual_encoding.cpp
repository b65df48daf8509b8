#include "qbf/search/dual_encoding.hpp"

#include <algorithm>
#include <utility>

namespace herbrand::qbf::search {
namespace {

// Looking for a new watch in a longer clause would take quadratic time on each branch.
constexpr size_t kWidestConjunction = 64;

class DualEncoder {
 public:
  DualEncoder(const Formula& formula, Budget& budget) : formula_(formula), budget_(budget) {}

  DualEncoding encode() {
    const uint32_t count = formula_.prefix.variable_count();
    result_.levels.resize(count);
    depths_.resize(count);
    copies_.resize(count);
    const std::span<const Clause> constraints = std::span(formula_.clauses).subspan(formula_.defining_clauses);
    const std::vector<bool> matters = cone_of(constraints);
    add_inputs(matters);
    for (const Gate& gate : formula_.gates) {
      if (matters[gate.output.var()]) add_both_copies(gate);
    }
    std::vector<Lit> satisfied;
    satisfied.reserve(constraints.size());
    for (const Clause& clause : constraints) {
      result_.goals[kExists].push_back(clause);
      std::vector<Lit> negations = universal_copies(clause);
      for (Lit& lit : negations) lit = ~lit;
      satisfied.push_back(~conjunction(kForall, std::move(negations)));
    }
    result_.goals[kForall].push_back({~conjunction(kForall, std::move(satisfied))});
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::vector<bool> cone_of(std::span<const Clause> constraints) const {
    std::vector<bool> matters(formula_.prefix.variable_count());
    for (const Clause& clause : constraints) {
      for (const Lit lit : clause) matters[lit.var()] = true;
    }
    for (auto gate = formula_.gates.rbegin(); gate != formula_.gates.rend(); ++gate) {
      if (!matters[gate->output.var()]) continue;
      for (const Lit input : gate->inputs) matters[input.var()] = true;
    }
    return matters;
  }

  void add_inputs(std::vector<bool> is_input) {
    const Prefix& prefix = formula_.prefix;
    for (const Gate& gate : formula_.gates) is_input[gate.output.var()] = false;
    for (const Block& block : prefix.blocks()) {
      for (const BoolVar var : block.variables) {
        if (!is_input[var]) continue;
        result_.inputs.push_back(var);
        result_.levels[var] = depths_[var] = prefix.level(var) + (prefix.blocks()[0].universal ? 1 : 0);
        copies_[var] = var;
      }
    }
  }

  [[nodiscard]] std::vector<Lit> universal_copies(std::vector<Lit> lits) const {
    for (Lit& lit : lits) lit = Lit(copies_[lit.var()], lit.negative());
    return lits;
  }

  Lit new_output() {
    result_.levels.push_back(0);
    depths_.push_back(0);
    return {static_cast<BoolVar>(depths_.size() - 1), false};
  }

  Lit add_gate(Player player, Gate gate) {
    budget_.charge(10 + 2 * gate.inputs.size());
    const Lit output = gate.output;
    uint32_t depth = 0;
    for (const Lit input : gate.inputs) depth = std::max(depth, depths_[input.var()]);
    depths_[output.var()] = depth;
    result_.levels[output.var()] = depth + ((depth & 1) ^ player);
    result_.gates.push_back(std::move(gate));
    return output;
  }

  // Gives the outer part of a conjunction a gate of its own, which learned clauses can then name.
  std::vector<Lit> group_by_level(Player player, std::vector<Lit> operands) {
    std::stable_sort(operands.begin(), operands.end(),
                     [&](Lit a, Lit b) { return depths_[a.var()] < depths_[b.var()]; });
    const auto level = [&](Lit lit) { return (depths_[lit.var()] + 1 - player) / 2; };
    std::vector<Lit> group;
    for (const Lit operand : operands) {
      if (group.size() >= kWidestConjunction || (group.size() > 1 && level(group.back()) != level(operand))) {
        group = {add_gate(player, {Gate::Kind::And, new_output(), group})};
      }
      group.push_back(operand);
    }
    return group;
  }

  Lit conjunction(Player player, std::vector<Lit> operands) {
    if (operands.size() == 1) return operands[0];
    operands = group_by_level(player, std::move(operands));
    return add_gate(player, {Gate::Kind::And, new_output(), std::move(operands)});
  }

  void add_both_copies(const Gate& gate) {
    const Lit copy = new_output() ^ gate.output.negative();
    copies_[gate.output.var()] = copy.var();
    for (const Player player : {kExists, kForall}) {
      Gate own = player == kExists ? gate : Gate{gate.kind, copy, universal_copies(gate.inputs)};
      if (own.kind == Gate::Kind::And) own.inputs = group_by_level(player, std::move(own.inputs));
      add_gate(player, std::move(own));
    }
  }

  const Formula& formula_;
  Budget& budget_;
  DualEncoding result_;
  // The level of the innermost input below each variable.
  std::vector<uint32_t> depths_;
  // What the universal player calls each variable of the formula.
  std::vector<BoolVar> copies_;
};

}  // namespace

DualEncoding encode_both_players(const Formula& formula, Budget& budget) {
  return DualEncoder(formula, budget).encode();
}

}  // namespace herbrand::qbf::search
