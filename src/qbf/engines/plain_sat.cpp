#include "qbf/engines/plain_sat.hpp"

#include "sat/pure_solver.hpp"

namespace herbrand::qbf::engines {
namespace {

class PlainSat : public Engine {
 public:
  explicit PlainSat(const Task& task)
      : prefix_(task.formula.prefix), solver_(task.budget, sat::PureSolver::Use::FewCalls, task.seed) {
    for (const Clause& clause : task.formula.clauses) solver_.add_clause(clause);
  }

  Outcome run() override {
    truth_ = solver_.solve();
    return truth_ == Truth::Unknown ? Outcome::Paused : truth_ == Truth::True ? Outcome::True : Outcome::False;
  }

  std::optional<Certificate> certificate() override {
    Certificate result(truth_ == Truth::True, prefix_.variable_count());
    if (!result.truth) return result;
    for (const BoolVar var : prefix_.existentials())
      result.functions[var] = sat::Edge::constant(solver_.value({var, false}));
    return result;
  }

  void report(Statistics& statistics) const override { statistics["sat.conflicts"] += solver_.conflicts(); }

 private:
  const Prefix& prefix_;
  sat::PureSolver solver_;
  Truth truth_ = Truth::Unknown;
};

}  // namespace

std::unique_ptr<Engine> plain_sat(const Task& task) {
  return task.formula.prefix.universals().empty() ? std::make_unique<PlainSat>(task) : nullptr;
}

}  // namespace herbrand::qbf::engines
