#include "check/strategy_check.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

#include "check/diagram_search.hpp"
#include "check/play_diagrams.hpp"
#include "sat/aig_encoder.hpp"
#include "sat/pure_solver.hpp"
#include "util/hash.hpp"

namespace herbrand::check {
namespace {

using sat::Edge;

// Each step returns the fault that it finds, or an empty string.
class StrategyChecker {
 public:
  StrategyChecker(const qdimacs::Problem& problem, const sat::Circuit& circuit, Budget& budget, Turns turns)
      : problem_(problem), prefix_(problem.formula.prefix), circuit_(circuit), budget_(budget), turns_(turns) {
    for (BoolVar var = 1; var < problem.names.size(); ++var) {
      if (!problem.names[var].empty()) variables_.emplace(problem.names[var], var);
    }
  }

  // Whether the first port fits the claim.
  [[nodiscard]] bool may_claim(bool truth) const {
    if (circuit_.outputs.empty() && circuit_.inputs.empty()) return true;
    const bool is_output = !circuit_.outputs.empty();
    const BoolVar var = variable(is_output ? circuit_.outputs[0].name : circuit_.inputs[0].name);
    return var == 0 || prefix_.is_existential(var) == (truth == is_output);
  }

  std::string find_fault(bool truth) {
    truth_ = truth;
    if (!circuit_.latches.empty()) return "the circuit has latches";
    if (!truth && !prefix_.is_linear()) return "a DQBF has no Herbrand functions";
    std::string fault = match_ports();
    if (fault.empty()) fault = prefix_.is_linear() ? check_levels() : check_sets();
    if (!fault.empty()) return fault;
    evaluate_gates();
    return truth ? find_false_clause() : find_model();
  }

 private:
  [[nodiscard]] BoolVar variable(std::string_view name) const {
    const auto found = variables_.find(name);
    return found == variables_.end() ? 0 : found->second;
  }

  [[nodiscard]] bool is_winner(BoolVar var) const { return prefix_.is_existential(var) == truth_; }

  [[nodiscard]] std::string misfit(const std::string& name, bool is_output) const {
    const BoolVar var = variable(name);
    const std::string port = std::string(is_output ? "output" : "input") + " '" + name + "' ";
    if (var == 0) return port + "names no variable";
    if (is_winner(var) != is_output) return port + "is " + (prefix_.is_universal(var) ? "universal" : "existential");
    return is_output && values_[var] ? port + "is given twice" : "";
  }

  std::string match_ports() {
    values_.assign(prefix_.variable_count(), {});
    HashMap<uint64_t, BoolVar> read;
    for (const sat::Circuit::Input& input : circuit_.inputs) {
      if (std::string fault = misfit(input.name, false); !fault.empty()) return fault;
      read[input.label] = variable(input.name);
    }
    std::vector<Edge> roots;
    roots.reserve(circuit_.outputs.size());
    for (const sat::Circuit::Output& output : circuit_.outputs) roots.push_back(output.function);
    roots = aig_.copy(circuit_.aig, roots, budget_, [&](uint32_t label) { return aig_.input(read.at(label)); });
    winners_.clear();
    for (size_t i = 0; i < roots.size(); ++i) {
      if (std::string fault = misfit(circuit_.outputs[i].name, true); !fault.empty()) return fault;
      winners_.push_back(variable(circuit_.outputs[i].name));
      values_[winners_.back()] = roots[i];
    }
    for (BoolVar var = 1; var < values_.size(); ++var) {
      if (values_[var] || problem_.names[var].empty()) continue;
      if (is_winner(var)) return "there is no function for " + problem_.names[var];
      values_[var] = aig_.input(var);
    }
    return "";
  }

  [[nodiscard]] std::string forbidden(BoolVar var, BoolVar read) const {
    return "the function of " + problem_.names[var] + " reads " + problem_.names[read] + ", which it cannot know";
  }

  std::string check_levels() {
    // Of the variables that each node reads; 0 for none.
    std::vector<BoolVar> innermost(aig_.size());
    for (uint32_t node = 1; node < aig_.size(); ++node) {
      budget_.charge();
      const BoolVar a = aig_.is_input(node) ? aig_.label(node) : innermost[aig_.left(node).node()];
      const BoolVar b = aig_.is_input(node) ? a : innermost[aig_.right(node).node()];
      innermost[node] = prefix_.level(a) > prefix_.level(b) ? a : b;
    }
    for (const BoolVar var : winners_) {
      const BoolVar read = innermost[values_[var].node()];
      if (read != 0 && prefix_.level(read) > prefix_.level(var)) return forbidden(var, read);
    }
    return "";
  }

  // Follows 64 universals at a time through the graph, each in a bit.
  std::string check_sets() {
    std::vector<uint64_t> reads(aig_.size());
    for (uint32_t first = 0; first < prefix_.universals().size(); first += 64) {
      budget_.charge(aig_.size() / 4);
      for (uint32_t node = 1; node < aig_.size(); ++node) {
        if (aig_.is_and(node)) {
          reads[node] = reads[aig_.left(node).node()] | reads[aig_.right(node).node()];
        } else {
          const uint32_t bit = prefix_.rank(aig_.label(node)) - first;
          reads[node] = bit < 64 ? uint64_t{1} << bit : 0;
        }
      }
      for (const BoolVar var : winners_) {
        for (uint64_t bits = reads[values_[var].node()]; bits != 0; bits &= bits - 1) {
          budget_.charge();
          const BoolVar read = prefix_.universals()[first + std::countr_zero(bits)];
          if (!prefix_.depends(var, read)) return forbidden(var, read);
        }
      }
    }
    return "";
  }

  [[nodiscard]] std::vector<Edge> values_of(Lits lits) const {
    budget_.charge(2 + 3 * lits.size());
    std::vector<Edge> edges;
    edges.reserve(lits.size());
    for (const Lit lit : lits) edges.push_back(values_[lit.var()] ^ lit.negative());
    return edges;
  }

  void evaluate_gates() {
    for (const qbf::Gate& gate : problem_.gates) {
      const std::vector<Edge> in = values_of(gate.inputs);
      const Edge value = gate.kind == qbf::Gate::Kind::And   ? aig_.conjoin(in)
                         : gate.kind == qbf::Gate::Kind::Xor ? aig_.exclusive_or(in[0], in[1])
                                                             : aig_.ite(in[0], in[1], in[2]);
      values_[gate.output.var()] = value ^ gate.output.negative();
    }
  }

  // The loser's variables that are true in the solver's model.
  [[nodiscard]] std::string play(const sat::PureSolver& solver, const sat::AigEncoder& encoder) {
    std::string text = " when the true " + std::string(truth_ ? "universals" : "existentials") + " are {";
    for (BoolVar var = 1; var < values_.size(); ++var) {
      if (is_winner(var) || problem_.names[var].empty()) continue;
      const Lit lit = encoder.encoded(values_[var]);
      if (lit && solver.value(lit)) text += (text.back() == '{' ? "" : " ") + problem_.names[var];
    }
    return text + "}";
  }

  std::vector<Lit> encode(Lits clause, sat::AigEncoder& encoder) const {
    std::vector<Lit> lits;
    lits.reserve(clause.size());
    for (const Edge edge : values_of(clause)) lits.push_back(encoder.encode(edge));
    return lits;
  }

  bool is_refuted_in_play_order(Edge violation, uint64_t work) {
    if (!play_diagrams_) {
      std::vector<uint32_t> ranks(values_.size());
      for (BoolVar var = 1; var < ranks.size(); ++var) ranks[var] = prefix_.rank(var);
      play_diagrams_.emplace(aig_, violations_, ranks, budget_);
    }
    play_diagrams_->run(work);
    return play_diagrams_->is_never_true(violation);
  }

  // SAT and diagrams take turns. Only SAT says yes, so that the solver then has the play.
  bool can_hold(Edge violation, const std::vector<Lit>& assumptions, sat::PureSolver& solver,
                sat::AigEncoder& encoder) {
    const auto try_sat = [&](uint64_t work) {
      return work == 0 ? Truth::Unknown : solver.solve_within(work, assumptions);
    };
    Truth truth = try_sat(turns_.sat);
    if (truth != Truth::Unknown) return truth == Truth::True;

    std::vector<Edge> functions;
    functions.reserve(winners_.size());
    for (const BoolVar var : winners_) functions.push_back(values_[var]);
    uint64_t scale = 0;
    const auto next_turn = [&] {
      truth = try_sat(2 * scale * turns_.sat);
      scale = std::max<uint64_t>(1, 2 * scale);
      if (truth == Truth::Unknown && is_refuted_in_play_order(violation, scale * turns_.diagrams)) truth = Truth::False;
      return truth == Truth::Unknown ? scale * turns_.diagrams : 0;
    };
    const DiagramVerdict verdict = search_diagrams(aig_, violation, functions, next_turn, budget_);
    if (truth != Truth::Unknown) return truth == Truth::True;
    if (verdict.kind == DiagramVerdict::Kind::Unsatisfiable) return false;

    std::vector<Lit> hinted = assumptions;
    for (const auto [var, is_true] : verdict.witness) hinted.push_back(encoder.encode(values_[var] ^ !is_true));
    return solver.satisfiable(hinted) || solver.satisfiable(assumptions);
  }

  // One clause at a time, so that those proved help with the rest.
  std::string find_false_clause() {
    sat::PureSolver solver(budget_);
    sat::AigEncoder encoder(aig_, solver);
    const std::vector<qbf::Clause>& clauses = problem_.formula.clauses;
    for (const qbf::Clause& clause : clauses) violations_.push_back(~aig_.disjoin(values_of(clause)));
    for (size_t i = 0; i < clauses.size(); ++i) {
      const Edge violation = violations_[i];
      if (violation == sat::kFalseEdge || (play_diagrams_ && play_diagrams_->is_never_true(violation))) continue;
      const std::vector<Lit> lits = encode(clauses[i], encoder);
      std::vector<Lit> negations = lits;
      for (Lit& lit : negations) lit = ~lit;
      if (can_hold(violation, negations, solver, encoder)) {
        return (problem_.gates.empty() ? "clause " + std::to_string(i + 1) : "the output") + " is false" +
               play(solver, encoder);
      }
      solver.add_clause(lits);
    }
    return "";
  }

  std::string find_model() {
    sat::PureSolver solver(budget_, sat::PureSolver::Use::FewCalls);
    sat::AigEncoder encoder(aig_, solver);
    for (const qbf::Clause& clause : problem_.formula.clauses) solver.add_clause(encode(clause, encoder));
    return solver.satisfiable() ? "the matrix is true" + play(solver, encoder) : "";
  }

  const qdimacs::Problem& problem_;
  const qbf::Prefix& prefix_;
  const sat::Circuit& circuit_;
  Budget& budget_;
  Turns turns_;
  HashMap<std::string_view, BoolVar> variables_;
  bool truth_ = true;
  // The labels of its inputs are the loser's variables.
  sat::Aig aig_;
  std::vector<BoolVar> winners_;
  std::vector<Edge> values_;
  // By clause: where it is false.
  std::vector<Edge> violations_;
  std::optional<PlayDiagrams> play_diagrams_;
};

}  // namespace

StrategyVerdict check_strategy(const qdimacs::Problem& problem, const sat::Circuit& circuit, Budget& budget,
                               Turns turns) {
  std::string first_fault;
  for (const bool truth : {true, false}) {
    StrategyChecker checker(problem, circuit, budget, turns);
    if (!checker.may_claim(truth)) continue;
    const std::string fault = checker.find_fault(truth);
    if (fault.empty()) return {true, ""};
    if (first_fault.empty()) first_fault = fault;
  }
  return {false, first_fault};
}

}  // namespace herbrand::check
