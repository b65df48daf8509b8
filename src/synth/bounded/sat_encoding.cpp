// The explicit encoding: a variable for each function in each state and on each letter.
#include "sat/aig_encoder.hpp"
#include "synth/bounded/encoding.hpp"

namespace herbrand::synth {
namespace {

class SatEncoding : public Encoding {
 public:
  explicit SatEncoding(const BoundedProblem& problem)
      : Encoding(problem, problem.states, true),
        solver_(budget_, sat::PureSolver::Use::FewCalls, problem.options.seed),
        encoder_(aig_, solver_) {}

  Truth solve() override { return solver_.solve(); }

 private:
  sat::Edge new_unknown(Function, State, std::optional<Letter>) override { return aig_.input(variable_count_++); }

  void require(sat::Edges clause) override {
    lits_.clear();
    for (const sat::Edge edge : clause) lits_.push_back(encoder_.encode(edge));
    solver_.add_clause(lits_);
  }

  sat::Edge solution(Function function, State state, sat::Aig& into) override {
    const auto value = [&](std::optional<Letter> letter) {
      const Lit lit = encoder_.encoded(unknown(function, state, letter));
      return lit && solver_.value(lit);
    };
    return reads_letter(function) ? tabulate(value, into) : sat::Edge::constant(value({}));
  }

  sat::PureSolver solver_;
  sat::AigEncoder encoder_;
  uint32_t variable_count_ = 0;
  std::vector<Lit> lits_;
};

}  // namespace

std::unique_ptr<Encoding> sat_encoding(const BoundedProblem& problem) { return std::make_unique<SatEncoding>(problem); }

}  // namespace herbrand::synth
