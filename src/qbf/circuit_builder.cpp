#include "qbf/circuit_builder.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "util/hash.hpp"

namespace herbrand::qbf {

BoolVar CircuitBuilder::add_variable(uint32_t level) {
  budget_.charge(4);
  levels_.push_back(level);
  return levels_.size() - 1;
}

sat::Edge CircuitBuilder::new_variable(uint32_t level) { return aig.input(add_variable(level)); }

// An argument that is a universal stands for itself, unless the call could then not differ from the first in it.
std::vector<BoolVar> CircuitBuilder::choose_parameters(sat::Edges arguments, Vars taken) {
  HashSet<uint64_t> used(taken.begin(), taken.end());
  std::vector<BoolVar> parameters;
  for (const sat::Edge argument : arguments) {
    const BoolVar var = aig.is_input(argument.node()) && !argument.negated() ? aig.label(argument.node()) : 0;
    const bool is_direct = levels_[var] != kNoLevel && levels_[var] % 2 == 1 && used.insert(var).second;
    parameters.push_back(is_direct ? var : add_variable(kNoLevel));
    if (!is_direct) bindings_.push_back(aig.equivalence(aig.input(parameters.back()), argument));
  }
  return parameters;
}

sat::Edge CircuitBuilder::are_equal(Vars first, Vars second) {
  std::vector<sat::Edge> equalities(first.size());
  for (size_t i = 0; i < first.size(); ++i) equalities[i] = aig.equivalence(aig.input(first[i]), aig.input(second[i]));
  return aig.conjoin(equalities);
}

std::vector<sat::Edge> CircuitBuilder::call(uint32_t function, sat::Edges arguments, size_t result_count) {
  budget_.charge(20 + 10 * (arguments.size() + result_count));
  const auto [known, is_new] = results_.try_emplace({function, {arguments.begin(), arguments.end()}});
  if (!is_new) return known->second;
  const auto [first, is_first] = first_calls_.try_emplace(function, calls_.size());
  Call call{choose_parameters(arguments, is_first ? Vars() : Vars(calls_[first->second].parameters)), {}};
  while (call.results.size() < result_count) {
    call.results.push_back(add_variable(kNoLevel));
    known->second.push_back(aig.input(call.results.back()));
  }
  if (!is_first) {
    const Call& other = calls_[first->second];
    const sat::Edge meets = are_equal(call.parameters, other.parameters);
    agreements_.push_back(aig.disjoin(~meets, are_equal(call.results, other.results)));
  }
  calls_.push_back(std::move(call));
  return known->second;
}

Prefix CircuitBuilder::make_prefix() const {
  std::vector<BoolVar> order(levels_.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  std::stable_sort(order.begin(), order.end(), [&](BoolVar a, BoolVar b) { return levels_[a] < levels_[b]; });
  Prefix prefix;
  for (const BoolVar var : order) {
    if (levels_[var] != kNoLevel) levels_[var] % 2 == 1 ? prefix.add_universal(var) : prefix.add_existential(var);
  }
  for (const Call& call : calls_) {
    for (const BoolVar var : call.parameters) {
      if (levels_[var] == kNoLevel) prefix.add_universal(var);
    }
    const SetId set = prefix.add_set(call.parameters);
    for (const BoolVar var : call.results) prefix.add_existential(var, set);
  }
  return prefix;
}

Formula CircuitBuilder::finish(sat::Edge root) {
  std::vector<sat::Edge> goals = agreements_;
  goals.push_back(aig.disjoin(~aig.conjoin(bindings_), root));
  Formula formula;
  formula.prefix = make_prefix();
  std::vector<Lit> lits(aig.size(), ~kTrueLit);
  const auto lit_of = [&](sat::Edge edge) { return lits[edge.node()] ^ edge.negated(); };
  for (const uint32_t node : aig.cone(goals, budget_)) {
    budget_.charge(12);
    lits[node] = Lit(aig.is_input(node) ? aig.label(node) : formula.prefix.new_existential(), false);
    if (aig.is_input(node)) continue;
    append_clauses({Gate::Kind::And, lits[node], {lit_of(aig.left(node)), lit_of(aig.right(node))}}, formula.clauses);
  }
  for (const sat::Edge goal : goals) formula.clauses.push_back({lit_of(goal)});
  return formula;
}

std::vector<sat::Edge> CircuitBuilder::definition(uint32_t function, const Certificate& certificate,
                                                  sat::Aig& target) const {
  const auto first = first_calls_.find(function);
  if (first == first_calls_.end()) return {};
  const Call& call = calls_[first->second];
  HashMap<uint64_t, uint32_t> positions;
  for (uint32_t i = 0; i < call.parameters.size(); ++i) positions[call.parameters[i]] = i;
  std::vector<sat::Edge> roots;
  roots.reserve(call.results.size());
  for (const BoolVar var : call.results) roots.push_back(certificate.functions[var]);
  return target.copy(certificate.aig, roots, budget_, [&](uint32_t var) { return target.input(positions.at(var)); });
}

}  // namespace herbrand::qbf
