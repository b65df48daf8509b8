#include "qbf/search/search.hpp"

#include <string>

#include "qbf/gates.hpp"
#include "qbf/search/analysis.hpp"
#include "qbf/search/table_search.hpp"

namespace herbrand::qbf::search {
namespace {

constexpr uint64_t kRestartUnit = 100;
constexpr uint64_t kFirstForgetting = 2000;
constexpr uint64_t kForgettingIncrement = 300;

class TwoPlayerSearch final : public Engine {
 public:
  TwoPlayerSearch(const Task& task, Order order)
      : task_(task),
        order_(order),
        encoding_(encode_both_players(task.formula, task.budget)),
        board_(encoding_, task.certify ? &refutation_ : nullptr, task.budget),
        decisions_(encoding_, order, task.seed, task.budget),
        analysis_(encoding_, board_, decisions_, task.certify, task.budget) {
    std::vector<Clause> clauses;
    for (const Gate& gate : encoding_.gates) {
      clauses.clear();
      append_clauses(gate, clauses);
      for (Clause& clause : clauses) board_.add_axiom(encoding_.owner(gate.output.var()), std::move(clause));
    }
    for (const Player player : {kExists, kForall}) {
      for (Clause& clause : encoding_.goals[player]) board_.add_axiom(player, std::move(clause));
    }
  }

  Outcome run() override {
    do {
      while (const Board::Conflict conflict = board_.propagate()) {
        if (!learn(conflict)) return loser_ == kForall ? Outcome::True : Outcome::False;
      }
      if (conflicts() >= next_forgetting_) {
        backtrack(0);
        board_.forget_clauses();
        next_forgetting_ = conflicts() + kFirstForgetting + kForgettingIncrement * ++forgettings_;
      } else if (conflicts() >= next_restart_) {
        restart();
      }
      // Were all inputs assigned, one of the players would have a conflict.
      board_.decide(decisions_.choose(board_));
    } while (!task_.budget.slice_over());
    return Outcome::Paused;
  }

  std::optional<Certificate> certificate() override {
    const uint32_t count = encoding_.levels.size();
    Certificate certificate(loser_ == kForall, count);
    refutation_.extract(empty_clause_, loser_, encoding_, certificate, task_.budget);
    // The strategy reads the loser's copies of gates, which stand for their definitions.
    std::vector<sat::Edge> meanings(count, sat::kFalseEdge);
    for (const BoolVar var : encoding_.inputs) meanings[var] = certificate.aig.input(var);
    for (const Gate& gate : encoding_.gates)
      meanings[gate.output.var()] = gate_function(gate, certificate.aig, meanings);
    std::vector<BoolVar> winners;
    std::vector<sat::Edge> roots;
    for (const BoolVar var : encoding_.inputs) {
      if (!certificate.functions[var]) continue;
      winners.push_back(var);
      roots.push_back(certificate.functions[var]);
    }
    roots = certificate.aig.copy(certificate.aig, roots, task_.budget, [&](uint32_t var) { return meanings[var]; });
    certificate.functions.assign(task_.formula.prefix.variable_count(), {});
    for (size_t i = 0; i < winners.size(); ++i) certificate.functions[winners[i]] = roots[i];
    if (certificate.truth) define_gates(task_.formula, certificate);
    return certificate;
  }

  void report(Statistics& statistics) const override {
    const std::string name = order_ == Order::Prefix ? "search" : "dependency-learning";
    statistics[name + ".clauses"] += learned_[kExists];
    statistics[name + ".cubes"] += learned_[kForall];
    if (order_ != Order::Prefix) statistics[name + ".dependencies"] += dependencies_;
  }

 private:
  [[nodiscard]] uint64_t conflicts() const { return learned_[kExists] + learned_[kForall]; }

  void backtrack(uint32_t depth) {
    board_.backtrack(depth, [&](Lit lit) { decisions_.undo(lit); });
  }

  // At the intervals of Luby's sequence, by Knuth's reluctant doubling.
  void restart() {
    backtrack(0);
    const bool is_peak = (restart_index_ & (~restart_index_ + 1)) == restart_length_;
    restart_index_ += is_peak ? 1 : 0;
    restart_length_ = is_peak ? 1 : 2 * restart_length_;
    next_restart_ = conflicts() + kRestartUnit * restart_length_;
  }

  // Returns false if the player has lost.
  bool learn(Board::Conflict conflict) {
    ++learned_[conflict.player];
    const Lesson& lesson = analysis_.analyze(conflict);
    const StepId step = task_.certify ? refutation_.chain(lesson.links) : 0;
    if (lesson.clause.empty()) {
      loser_ = conflict.player;
      empty_clause_ = step;
      return false;
    }
    backtrack(lesson.depth);
    const ClauseRef clause = board_.add_learned(lesson.clause, lesson.glue, step);
    if (lesson.dependencies.empty()) board_.imply(lesson.clause[0], clause);
    for (const BoolVar outer : lesson.dependencies) decisions_.add_dependency(lesson.clause[0].var(), outer);
    dependencies_ += lesson.dependencies.size();
    decisions_.decay();
    return true;
  }

  Task task_;
  Order order_;
  DualEncoding encoding_;
  Refutation refutation_;
  Board board_;
  Decisions decisions_;
  Analysis analysis_;

  Player loser_ = kExists;
  StepId empty_clause_ = 0;
  std::array<uint64_t, 2> learned_{};
  uint64_t dependencies_ = 0;
  uint64_t restart_index_ = 1;
  uint64_t restart_length_ = 1;
  uint64_t next_restart_ = kRestartUnit;
  uint64_t forgettings_ = 0;
  uint64_t next_forgetting_ = kFirstForgetting;
};

}  // namespace
}  // namespace herbrand::qbf::search

namespace herbrand::qbf {

std::unique_ptr<Engine> make_search(const Task& task) {
  if (!task.formula.prefix.is_linear()) return search::make_table_search(task);
  return std::make_unique<search::TwoPlayerSearch>(task, search::Order::Prefix);
}

std::unique_ptr<Engine> make_dependency_learning(const Task& task) {
  if (!task.formula.prefix.is_linear()) return nullptr;
  return std::make_unique<search::TwoPlayerSearch>(task, search::Order::LearnedDependencies);
}

}  // namespace herbrand::qbf
