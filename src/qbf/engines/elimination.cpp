#include "qbf/engines/elimination.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "sat/circuit_solver.hpp"
#include "sat/sweeping.hpp"
#include "util/hash.hpp"

namespace herbrand::qbf::engines {
namespace {

// The existential quantification of one variable.
class Projection {
 public:
  Projection(Aig& aig, const std::vector<uint32_t>& cone, BoolVar var, Budget& budget)
      : aig_(aig), budget_(budget), cofactors_(aig.size()) {
    budget.charge(aig.size() / 4);
    cofactors_[aig.input(var).node()] = {kFalseEdge, kTrueEdge};
    for (const uint32_t node : cone) {
      if (!aig.is_and(node) || (!reads(aig.left(node)) && !reads(aig.right(node)))) continue;
      budget.charge(8);
      for (const bool value : {false, true}) {
        cofactors_[node][value ? 1 : 0] =
            aig.conjoin(cofactor(aig.left(node), value), cofactor(aig.right(node), value));
      }
    }
  }

  [[nodiscard]] Edge cofactor(Edge edge, bool value) const {
    return reads(edge) ? cofactors_[edge.node()][value ? 1 : 0] ^ edge.negated() : edge;
  }

  Edge exists(Edge root) {
    for (stack_.assign(1, root); !stack_.empty();) {
      budget_.charge(4);
      const Edge edge = stack_.back();
      const Edge result = edge.negated() ? of_disjunction(edge) : of_conjunction(edge);
      if (!result) continue;
      results_[edge.code] = result;
      stack_.pop_back();
    }
    return results_[root.code];
  }

 private:
  [[nodiscard]] bool reads(Edge edge) const { return static_cast<bool>(cofactors_[edge.node()][0]); }

  // "None" if it is not known yet; it is then next on the stack. The same goes for the two below.
  Edge known(Edge edge) {
    if (!reads(edge)) return edge;
    if (const auto found = results_.find(edge.code); found != results_.end()) return found->second;
    stack_.push_back(edge);
    return {};
  }

  Edge of_disjunction(Edge edge) {
    if (aig_.is_input(edge.node())) return reads(edge) ? kTrueEdge : edge;
    const Edge a = known(~aig_.left(edge.node()));
    const Edge b = a ? known(~aig_.right(edge.node())) : a;
    return b ? aig_.disjoin(a, b) : b;
  }

  Edge of_conjunction(Edge edge) {
    std::vector<Edge> outside;
    std::vector<Edge> inside;
    HashSet<uint64_t> seen;
    for (std::vector<Edge> stack{edge}; !stack.empty();) {
      budget_.charge(3);
      const Edge part = stack.back();
      stack.pop_back();
      if (!seen.insert(part.code).second) continue;
      if (reads(part) && !part.negated() && aig_.is_and(part.node())) {
        stack.insert(stack.end(), {aig_.left(part.node()), aig_.right(part.node())});
      } else {
        (reads(part) ? inside : outside).push_back(part);
      }
    }
    const auto all_with = [&](bool value) {
      std::vector<Edge> parts = inside;
      for (Edge& part : parts) part = cofactor(part, value);
      return aig_.conjoin(parts);
    };
    if (inside.size() == 1 && inside[0].negated()) {
      outside.push_back(known(inside[0]));
      if (!outside.back()) return {};
    } else {
      const Edge low = all_with(false);
      outside.push_back(aig_.disjoin(low, all_with(true)));
    }
    return aig_.conjoin(outside);
  }

  Aig& aig_;
  Budget& budget_;
  // "None" for the nodes that do not read the variable.
  std::vector<std::array<Edge, 2>> cofactors_;
  HashMap<uint64_t, Edge> results_;
  std::vector<Edge> stack_;
};

class Elimination : public Engine {
 public:
  explicit Elimination(CircuitTask task)
      : budget_(task.budget),
        certify_(task.certify),
        circuit_(std::move(task.circuit)),
        blocks_(circuit_.prefix.blocks()),
        witnesses_(true, circuit_.prefix.variable_count()) {}

  Outcome run() override {
    while (blocks_.size() > 1 && !circuit_.matrix.is_constant()) {
      if (!step()) return Outcome::GaveUp;
      if (budget_.slice_over()) return Outcome::Paused;
    }
    if (!solver_) {
      solver_.emplace(circuit_.aig, budget_, sat::PureSolver::Use::FewCalls);
      solver_->require(circuit_.matrix ^ blocks_[0].universal);
    }
    const Truth wins = solver_->solve();
    if (wins == Truth::Unknown) return Outcome::Paused;
    witnesses_.truth = (wins == Truth::True) != blocks_[0].universal;
    return outcome_of(witnesses_.truth);
  }

  std::optional<Certificate> certificate() override {
    for (const BoolVar var : blocks_[0].variables) {
      witnesses_.functions[var] = Edge::constant(solver_->value(circuit_.input(var)));
    }
    const Prefix& prefix = circuit_.prefix;
    for (const BoolVar var : witnesses_.truth ? prefix.universals() : prefix.existentials()) {
      witnesses_.functions[var] = {};
    }
    return std::move(witnesses_);
  }

  void report(Statistics& statistics) const override {
    statistics["elimination.variables"] += eliminated_;
    statistics["elimination.sweeps"] += sweeps_;
  }

 private:
  static constexpr size_t kMostNodes = 300'000;
  static constexpr uint64_t kSweepingPerNode = 1'000;
  static constexpr uint64_t kLongestSweep = 10'000'000;
  // As many as there are bits in a word.
  static constexpr size_t kCandidates = 64;

  // Returns false if the circuit has grown too large.
  bool step() {
    if (blocks_.back().variables.empty()) {
      blocks_.pop_back();
      return true;
    }
    const std::vector<uint32_t> cone = circuit_.aig.cone({&circuit_.matrix, 1}, budget_);
    if (cone.size() > kMostNodes) return false;
    if (cone.size() > swept_size_ + swept_size_ / 2 + 50) {
      ++sweeps_;
      const uint64_t work = std::min(kSweepingPerNode * cone.size(), kLongestSweep);
      circuit_.matrix = sat::sweep(circuit_.aig, {&circuit_.matrix, 1}, budget_, work)[0];
      swept_size_ = circuit_.aig.size();
    } else if (circuit_.aig.size() > 4 * cone.size() + 1000) {
      Aig live;
      circuit_.matrix = live.copy(circuit_.aig, {&circuit_.matrix, 1}, budget_)[0];
      circuit_.aig = std::move(live);
    } else {
      swept_size_ = std::min(swept_size_, cone.size());
      eliminate(take_cheapest(cone), cone);
    }
    return true;
  }

  BoolVar take_cheapest(const std::vector<uint32_t>& cone) {
    std::vector<BoolVar>& variables = blocks_.back().variables;
    const size_t count = std::min(variables.size(), kCandidates);
    const size_t first = variables.size() - count;
    for (size_t i = 0; i < count; ++i) circuit_.input(variables[first + i]);
    const Aig& aig = circuit_.aig;
    std::vector<uint64_t> read(aig.size());
    for (size_t i = 0; i < count; ++i) read[circuit_.input(variables[first + i]).node()] = uint64_t{1} << i;
    std::vector<uint32_t> readers(count);
    for (const uint32_t node : cone) {
      if (!aig.is_and(node)) continue;
      read[node] = read[aig.left(node).node()] | read[aig.right(node).node()];
      budget_.charge(std::popcount(read[node]) / 16);
      for (uint64_t bits = read[node]; bits != 0; bits &= bits - 1) ++readers[std::countr_zero(bits)];
    }
    const auto cheapest =
        variables.begin() + first + (std::min_element(readers.begin(), readers.end()) - readers.begin());
    const BoolVar var = *cheapest;
    variables.erase(cheapest);
    return var;
  }

  void eliminate(BoolVar var, const std::vector<uint32_t>& cone) {
    ++eliminated_;
    const bool universal = blocks_.back().universal;
    const Edge goal = circuit_.matrix ^ universal;
    Projection projection(circuit_.aig, cone, var, budget_);
    if (certify_) {
      const Edge wins_if_true = projection.cofactor(goal, true);
      witnesses_.functions[var] = witnesses_.aig.copy(circuit_.aig, {&wins_if_true, 1}, budget_)[0];
    }
    circuit_.matrix = projection.exists(goal) ^ universal;
  }

  Budget& budget_;
  bool certify_;
  Circuit circuit_;
  // The variables that are left.
  std::vector<Block> blocks_;
  // Of both players, until the winner is known.
  Certificate witnesses_;
  std::optional<sat::CircuitSolver> solver_;
  size_t swept_size_ = 0;
  uint64_t eliminated_ = 0;
  uint64_t sweeps_ = 0;
};

}  // namespace

std::unique_ptr<Engine> elimination(CircuitTask task) {
  return task.circuit.prefix.is_linear() ? std::make_unique<Elimination>(std::move(task)) : nullptr;
}

}  // namespace herbrand::qbf::engines
