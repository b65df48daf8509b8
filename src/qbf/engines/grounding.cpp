#include "qbf/engines/grounding.hpp"

#include <algorithm>
#include <utility>

#include "qbf/engines/decision_tree.hpp"
#include "sat/circuit_solver.hpp"

namespace herbrand::qbf::engines {
namespace {

constexpr size_t kMostExpandedAtOnce = 20;

class Grounding : public Engine {
 public:
  explicit Grounding(CircuitTask task)
      : budget_(task.budget),
        circuit_(std::move(task.circuit)),
        tables_(circuit_.prefix, budget_),
        solver_(ground_, budget_, sat::PureSolver::Use::FewCalls),
        values_(circuit_.prefix.variable_count()),
        is_assigned_(values_.size()),
        weights_(values_.size()),
        pieces_{{circuit_.matrix, 0, {}}} {}

  Outcome run() override {
    while (!pieces_.empty()) {
      const Piece piece = pieces_.back();
      pieces_.pop_back();
      if (piece.edge == kFalseEdge) return Outcome::False;
      if (!expand(piece) || circuit_.aig.size() + ground_.size() + seen_.size() > kMostNodes) return Outcome::GaveUp;
      if (budget_.slice_over()) return Outcome::Paused;
    }
    const Truth result = solver_.solve();
    is_true_ = result == Truth::True;
    return result == Truth::Unknown ? Outcome::Paused : outcome_of(is_true_);
  }

  std::optional<Certificate> certificate() override {
    if (!is_true_) return std::nullopt;
    const Prefix& prefix = circuit_.prefix;
    std::vector<std::vector<uint32_t>> entries(prefix.variable_count());
    for (uint32_t entry = 0; entry < tables_.entries().size(); ++entry) {
      entries[tables_.entries()[entry].var].push_back(entry);
    }
    Certificate result(true, prefix.variable_count());
    for (const BoolVar var : prefix.existentials()) {
      DecisionTree tree(tables_, prefix.dependencies(var), budget_);
      for (const uint32_t entry : entries[var]) {
        tree.learn(tables_.entries()[entry].point, solver_.value(ground_.input(entry)));
      }
      result.functions[var] = tree.function(result.aig);
    }
    return result;
  }

  void report(Statistics& statistics) const override {
    statistics["grounding.entries"] += tables_.entries().size();
    statistics["grounding.gates"] += ground_.size();
  }

 private:
  static constexpr size_t kMostNodes = 6'000'000;

  // A circuit that must hold under the first `depth` assignments of the trail, and `last` if there is one.
  struct Piece {
    Edge edge;
    size_t depth;
    Lit last;
  };

  void assign(Lit lit) {
    trail_.push_back(lit.var());
    is_assigned_[lit.var()] = true;
    values_[lit.var()] = !lit.negative();
  }

  // Returns false if it has too many instances.
  bool expand(const Piece& piece) {
    for (; trail_.size() > piece.depth; trail_.pop_back()) is_assigned_[trail_.back()] = false;
    if (piece.last) assign(piece.last);
    const std::vector<Edge> parts = conjuncts(circuit_.aig, piece.edge, budget_);
    if (parts.size() != 1) {
      for (size_t i = parts.size(); i-- > 0;) pieces_.push_back({parts[i], trail_.size(), {}});
      return true;
    }
    const Edge edge = parts[0];
    if (falsify_universal_disjuncts(edge)) return true;
    std::vector<BoolVar> open;
    std::vector<uint32_t> key{edge.code};
    BoolVar heaviest = 0;
    const std::vector<BoolVar> relevant = weigh_universals(edge);
    for (const BoolVar var : relevant) {
      is_assigned_[var] ? key.push_back(Lit(var, !values_[var]).code) : open.push_back(var);
      if (!is_assigned_[var] && weights_[var] > weights_[heaviest]) heaviest = var;
    }
    for (const BoolVar var : relevant) weights_[var] = 0;
    if (open.empty()) {
      solver_.require(tables_.instance(circuit_.aig, edge, values_, ground_));
    } else if (seen_.insert(std::move(key)).second) {
      for (const bool value : {true, false}) {
        pieces_.push_back(
            {circuit_.aig.cofactor(edge, heaviest, value, budget_), trail_.size(), Lit(heaviest, !value)});
      }
    }
    return open.size() <= kMostExpandedAtOnce;
  }

  // The instances in which one of them is true hold anyway.
  bool falsify_universal_disjuncts(Edge edge) {
    const size_t depth = trail_.size();
    Aig& aig = circuit_.aig;
    for (const Edge negation : conjuncts(aig, ~edge, budget_)) {
      if (!aig.is_input(negation.node())) continue;
      const BoolVar var = aig.label(negation.node());
      if (circuit_.prefix.is_universal(var) && !is_assigned_[var]) assign({var, negation.negated()});
    }
    if (trail_.size() == depth) return false;
    const auto value = [&](BoolVar var) { return is_assigned_[var] ? Edge::constant(values_[var]) : Edge{}; };
    pieces_.push_back({aig.compose(edge, value, budget_), trail_.size(), {}});
    return true;
  }

  // Returns the universals on which the edge's instances depend. Each weighs 1, and more for each gate that reads it.
  std::vector<BoolVar> weigh_universals(Edge edge) {
    const Aig& aig = circuit_.aig;
    const Prefix& prefix = circuit_.prefix;
    std::vector<BoolVar> relevant;
    const auto weigh = [&](BoolVar var, uint32_t weight) {
      if (weights_[var] == 0) relevant.push_back(var);
      weights_[var] = std::max(weights_[var], 1U) + weight;
    };
    budget_.charge(20);
    for (const uint32_t node : aig.cone({&edge, 1}, budget_)) {
      if (aig.is_and(node)) {
        for (const uint32_t operand : {aig.left(node).node(), aig.right(node).node()}) {
          if (aig.is_input(operand) && prefix.is_universal(aig.label(operand))) weigh(aig.label(operand), 1);
        }
      } else if (prefix.is_existential(aig.label(node))) {
        for (const BoolVar var : prefix.dependencies(aig.label(node))) weigh(var, 0);
      }
    }
    return relevant;
  }

  Budget& budget_;
  Circuit circuit_;
  Tables tables_;
  Aig ground_;
  sat::CircuitSolver solver_;
  Assignment values_;
  std::vector<bool> is_assigned_;
  std::vector<BoolVar> trail_;
  std::vector<uint32_t> weights_;
  std::vector<Piece> pieces_;
  // The edges that were split, each with the assignments that matter to it.
  HashSet<std::vector<uint32_t>> seen_;
  bool is_true_ = false;
};

}  // namespace

std::unique_ptr<Engine> grounding(CircuitTask task) {
  const Prefix& prefix = task.circuit.prefix;
  if (prefix.set_count() > 0 && prefix.members(prefix.set_count() - 1).size() > kMostExpandedAtOnce) return nullptr;
  return std::make_unique<Grounding>(std::move(task));
}

}  // namespace herbrand::qbf::engines
