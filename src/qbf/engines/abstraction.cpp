#include "qbf/engines/abstraction.hpp"

#include <algorithm>
#include <utility>

#include "sat/circuit_solver.hpp"
#include "util/hash.hpp"

namespace herbrand::qbf::engines {
namespace {

class Abstraction : public Engine {
 public:
  explicit Abstraction(CircuitTask task)
      : budget_(task.budget),
        certify_(task.certify),
        prefix_(std::move(task.circuit.prefix)),
        players_(blocks().size()) {
    matrix_ = regroup(task.circuit.aig, task.circuit.matrix);
    for (const Block& block : blocks()) {
      for (const BoolVar var : block.variables) aig_.input(var);
    }
    register_nodes();
    original_size_ = aig_.size();
  }

  Outcome run() override {
    do {
      sat::CircuitSolver& solver = solver_at(current_);
      std::vector<Edge> harmful;
      for (const Edge leaf : solver.helpful_leaves()) {
        if (level(leaf) < current_ && !value(leaf)) harmful.push_back(~leaf);
      }
      budget_.charge(solver.helpful_leaves().size() / 4);
      std::stable_sort(harmful.begin(), harmful.end(), [&](Edge a, Edge b) { return level(a) < level(b); });
      const Truth can_move = solver.solve(harmful);
      if (can_move == Truth::Unknown) break;
      if (can_move == Truth::True) {
        move(solver);
        if (++current_ < blocks().size()) continue;
        winner_is_universal_ = blocks().back().universal;
      } else {
        winner_is_universal_ = !blocks()[current_].universal;
      }
      const std::vector<Edge> reason = can_move == Truth::True ? std::vector{goal(current_ - 1)} : solver.core(harmful);
      if (!refine(reason)) return outcome_of(!winner_is_universal_);
    } while (!budget_.slice_over());
    return Outcome::Paused;
  }

  // Any rule that applies wins: it leads to a rule further in, or to the goal.
  std::optional<Certificate> certificate() override {
    Certificate result(!winner_is_universal_, prefix_.variable_count());
    for (uint32_t at = 0; at < blocks().size(); ++at) {
      if (blocks()[at].universal != winner_is_universal_) continue;
      const std::vector<BoolVar>& variables = blocks()[at].variables;
      for (const Rule& rule : players_[at].rules) {
        budget_.charge(4 * (variables.size() + rule.condition.size()));
        const Edge applies = aig_.conjoin(rule.condition);
        for (size_t i = 0; i < variables.size(); ++i) {
          Edge& function = result.functions[variables[i]];
          const Edge move = Edge::constant(rule.move[i]);
          function = function ? aig_.ite(applies, move, function) : move;
        }
      }
    }
    result.aig = std::move(aig_);
    return result;
  }

  void report(Statistics& statistics) const override { statistics["abstraction.refinements"] += refinements_; }

 private:
  // With the matrix, a solver avoids the moves that lose even if the opponent helps. This bounds all those copies.
  static constexpr uint64_t kMostCopiedNodes = 1'000'000;

  struct Rule {
    std::vector<Edge> condition;
    std::vector<bool> move;
  };
  struct Player {
    std::unique_ptr<sat::CircuitSolver> solver;
    // Those whose innermost variable is in this block.
    std::vector<uint32_t> gates;
    std::vector<Rule> rules;
  };

  [[nodiscard]] const std::vector<Block>& blocks() const { return prefix_.blocks(); }
  [[nodiscard]] Edge goal(uint32_t at) const { return matrix_ ^ blocks()[at].universal; }
  [[nodiscard]] uint32_t level(Edge edge) const { return levels_[edge.node()]; }
  [[nodiscard]] bool value(Edge edge) const { return (values_[edge.node()] != 0) != edge.negated(); }

  void evaluate(uint32_t gate) { values_[gate] = value(aig_.left(gate)) && value(aig_.right(gate)) ? 1 : 0; }

  void register_nodes() {
    values_.resize(aig_.size());
    for (uint32_t node = levels_.size(); node < aig_.size(); ++node) {
      if (aig_.is_input(node)) {
        levels_.push_back(prefix_.level(aig_.label(node)));
        continue;
      }
      levels_.push_back(std::max(level(aig_.left(node)), level(aig_.right(node))));
      players_[levels_.back()].gates.push_back(node);
      evaluate(node);
    }
  }

  // Copies the circuit so that in each wide conjunction the operands of the outer blocks form a gate of their own.
  Edge regroup(const Aig& source, Edge root) {
    const std::vector<uint32_t> cone = source.cone({&root, 1}, budget_);
    std::vector<uint32_t> readers(source.size());
    readers[root.node()] = 2;
    for (const uint32_t node : cone) {
      if (!source.is_and(node)) continue;
      for (const Edge edge : {source.left(node), source.right(node)}) readers[edge.node()] += edge.negated() ? 2 : 1;
    }
    std::vector<Edge> images(source.size());
    for (const uint32_t node : cone) {
      budget_.charge(10);
      if (source.is_input(node)) images[node] = aig_.input(source.label(node));
      if (source.is_input(node) || readers[node] == 1) continue;
      std::vector<Edge> operands;
      for (std::vector<Edge> stack{Edge::to(node)}; !stack.empty();) {
        const Edge edge = stack.back();
        stack.pop_back();
        if (images[edge.node()]) {
          operands.push_back(images[edge.node()] ^ edge.negated());
        } else {
          stack.insert(stack.end(), {source.right(edge.node()), source.left(edge.node())});
        }
      }
      images[node] = conjoin_outermost_first(std::move(operands));
    }
    return images[root.node()] ^ root.negated();
  }

  Edge conjoin_outermost_first(std::vector<Edge> operands) {
    register_nodes();
    std::sort(operands.begin(), operands.end(),
              [&](Edge a, Edge b) { return std::pair(level(a), a) < std::pair(level(b), b); });
    Edge result = kTrueEdge;
    for (auto first = operands.begin(); first != operands.end();) {
      const auto last = std::find_if(first, operands.end(), [&](Edge edge) { return level(edge) != level(*first); });
      result = aig_.conjoin(result, aig_.conjoin(Edges(first, last)));
      first = last;
    }
    return result;
  }

  sat::CircuitSolver& solver_at(uint32_t at) {
    std::unique_ptr<sat::CircuitSolver>& solver = players_[at].solver;
    if (solver) return *solver;
    solver = std::make_unique<sat::CircuitSolver>(aig_, budget_, sat::PureSolver::Use::ManyCalls,
                                                  [this, at](uint32_t node) { return levels_[node] < at; });
    if ((blocks().size() - 1 - at) * original_size_ <= kMostCopiedNodes) solver->require(goal(at));
    return *solver;
  }

  void move(const sat::CircuitSolver& solver) {
    for (const BoolVar var : blocks()[current_].variables) {
      const Edge input = aig_.input(var);
      values_[input.node()] = solver.value(input) ? 1 : 0;
    }
    for (const uint32_t gate : players_[current_].gates) evaluate(gate);
    budget_.charge(blocks()[current_].variables.size() + players_[current_].gates.size() / 4);
  }

  // The winner wins whenever all of `reason` holds. Returns false if the loser has no move that could avoid it.
  bool refine(std::vector<Edge> reason) {
    ++refinements_;
    for (;;) {
      std::erase(reason, kTrueEdge);
      if (reason.empty()) return false;
      current_ =
          level(*std::max_element(reason.begin(), reason.end(), [&](Edge a, Edge b) { return level(a) < level(b); }));
      if (blocks()[current_].universal != winner_is_universal_) break;
      reason = with_move(reason);
      if (certify_) record_rule(reason);
    }
    for (Edge& edge : reason) edge = ~edge;
    solver_at(current_).require_any(reason);
    return true;
  }

  void record_rule(const std::vector<Edge>& condition) {
    Rule& rule = players_[current_].rules.emplace_back(Rule{condition, {}});
    for (const BoolVar var : blocks()[current_].variables) rule.move.push_back(value(aig_.input(var)));
  }

  // The conjunction with the current block's values put in.
  std::vector<Edge> with_move(std::vector<Edge> edges) {
    images_.resize(aig_.size());
    std::vector<uint32_t> replaced;
    const auto image = [&](Edge edge) {
      if (level(edge) < current_ || edge.is_constant()) return edge;
      return images_[edge.node()] ? images_[edge.node()] ^ edge.negated() : Edge{};
    };
    for (std::vector<Edge> stack = edges; !stack.empty();) {
      budget_.charge();
      const uint32_t node = stack.back().node();
      if (image(stack.back())) {
        stack.pop_back();
        continue;
      }
      if (aig_.is_input(node)) {
        images_[node] = Edge::constant(values_[node] != 0);
      } else {
        const Edge a = image(aig_.left(node));
        const Edge b = image(aig_.right(node));
        if (a == kFalseEdge || b == kFalseEdge) {
          images_[node] = kFalseEdge;
        } else if (a && b) {
          images_[node] = aig_.conjoin(a, b);
        } else {
          stack.push_back(a ? aig_.right(node) : aig_.left(node));
          continue;
        }
      }
      replaced.push_back(node);
    }
    for (Edge& edge : edges) edge = image(edge);
    for (const uint32_t node : replaced) images_[node] = {};
    register_nodes();
    return split_new_conjunctions(std::move(edges));
  }

  // Their operands are more likely to be known to the solvers already.
  std::vector<Edge> split_new_conjunctions(std::vector<Edge> stack) {
    std::vector<Edge> parts;
    HashSet<uint64_t> seen;
    while (!stack.empty()) {
      budget_.charge(2);
      const Edge edge = stack.back();
      stack.pop_back();
      if (edge == kTrueEdge || !seen.insert(edge.code).second) continue;
      if (edge.negated() || edge.node() < original_size_) {
        parts.push_back(edge);
      } else {
        stack.insert(stack.end(), {aig_.left(edge.node()), aig_.right(edge.node())});
      }
    }
    return parts;
  }

  Budget& budget_;
  bool certify_;
  Prefix prefix_;
  Aig aig_;
  Edge matrix_;
  uint32_t original_size_ = 0;
  std::vector<Player> players_;
  std::vector<uint32_t> levels_{0};
  // Up to date for the nodes of the blocks before the current one.
  std::vector<uint8_t> values_;
  std::vector<Edge> images_;
  uint32_t current_ = 0;
  bool winner_is_universal_ = false;
  uint64_t refinements_ = 0;
};

}  // namespace

std::unique_ptr<Engine> abstraction(CircuitTask task) {
  return task.circuit.prefix.is_linear() ? std::make_unique<Abstraction>(std::move(task)) : nullptr;
}

}  // namespace herbrand::qbf::engines
