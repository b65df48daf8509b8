#include "qbf/engines/diagrams.hpp"

#include "util/hash.hpp"

namespace herbrand::qbf::engines {

uint32_t Diagrams::index(BoolVar var) {
  if (var >= indices_.size()) indices_.resize(var + 1, kNoIndex);
  if (indices_[var] == kNoIndex) indices_[var] = index_count_++;
  return indices_[var];
}

void Diagrams::share_index(BoolVar var, BoolVar other) {
  if (var >= indices_.size()) indices_.resize(var + 1, kNoIndex);
  const uint32_t shared = index(other);
  indices_[var] = shared;
}

Bdd Diagrams::cube(Vars variables) {
  std::vector<uint32_t> indices(variables.size());
  std::transform(variables.begin(), variables.end(), indices.begin(), [&](BoolVar var) { return index(var); });
  std::sort(indices.begin(), indices.end());
  return bdds.cube(indices);
}

void Diagrams::plan(Edges roots) {
  cone_ = aig_.cone(roots, budget_);
  images_.resize(aig_.size());
  images_[0] = bdds.constant(false);
  readers_.resize(aig_.size());
  for (const Edge root : roots) ++readers_[root.node()];
  for (const uint32_t node : cone_) {
    if (!aig_.is_and(node)) continue;
    ++readers_[aig_.left(node).node()];
    ++readers_[aig_.right(node).node()];
  }
}

bool Diagrams::translate_one() {
  if (translated_ == cone_.size()) return false;
  budget_.charge(4);
  const uint32_t node = cone_[translated_];
  if (aig_.is_input(node)) {
    images_[node] = variable(aig_.label(node));
  } else {
    images_[node] = of(aig_.left(node)) & of(aig_.right(node));
    for (const Edge operand : {aig_.left(node), aig_.right(node)}) {
      if (--readers_[operand.node()] == 0) images_[operand.node()] = {};
    }
  }
  ++translated_;
  return true;
}

Edge Diagrams::circuit_of(const Bdd& function, Vars variables, Aig& target) {
  HashMap<uint64_t, BoolVar> meanings;
  for (const BoolVar var : variables) meanings[index(var)] = var;
  HashMap<uint64_t, Edge> circuits;
  const auto known = [&](const Bdd& bdd) {
    if (bdd.is_constant()) return Edge::constant(bdd.is_true());
    const auto found = circuits.find(bdd.id() / 2);
    return found == circuits.end() ? Edge{} : found->second ^ (bdd.id() % 2 != 0);
  };
  for (std::vector<Bdd> path{function}; !known(function);) {
    budget_.charge(8);
    const Bdd& top = path.back();
    const Edge low = known(top.branch(false));
    const Edge high = known(top.branch(true));
    if (low && high) {
      circuits[top.id() / 2] = target.ite(target.input(meanings.at(top.top())), high, low) ^ (top.id() % 2 != 0);
      path.pop_back();
    } else {
      path.push_back(top.branch(static_cast<bool>(low)));
    }
  }
  return known(function);
}

}  // namespace herbrand::qbf::engines
