#include "qbf/engines/definition.hpp"

#include <array>
#include <utility>

#include "qbf/engines/arbitration.hpp"
#include "sat/circuit_solver.hpp"
#include "sat/interpolation.hpp"

namespace herbrand::qbf::engines {
namespace {

class Definition : public Engine {
 public:
  explicit Definition(CircuitTask task)
      : budget_(task.budget),
        certify_(task.certify),
        circuit_(std::move(task.circuit)),
        definitions_(circuit_.prefix.variable_count()),
        agreements_(definitions_.size()) {
    twins_.emplace(circuit_.aig, budget_);
    twins_->require(circuit_.matrix);
    twins_->require(twin_matrix(std::vector<bool>(definitions_.size())));
  }

  Outcome run() override {
    const std::vector<BoolVar>& existentials = circuit_.prefix.existentials();
    while (tested_ < existentials.size() && wasted_ < kMostWasted) {
      const uint64_t before = budget_.work();
      if (!define(existentials[tested_])) wasted_ += budget_.work() - before;
      ++tested_;
      if (budget_.slice_over()) return Outcome::Paused;
    }
    if (!rest_) {
      twins_.reset();
      circuit_.matrix = with_definitions(circuit_.matrix);
      rest_ = start(arbitration, {circuit_, budget_, certify_});
    }
    const Outcome outcome = rest_->run();
    is_true_ = outcome == Outcome::True;
    return outcome;
  }

  std::optional<Certificate> certificate() override {
    if (!is_true_) return std::nullopt;
    std::optional<Certificate> result = rest_->certificate();
    result->functions.resize(definitions_.size());
    for (BoolVar var = 1; var < definitions_.size(); ++var) {
      if (definitions_[var])
        result->functions[var] = result->aig.copy(circuit_.aig, {&definitions_[var], 1}, budget_)[0];
    }
    return result;
  }

  void report(Statistics& statistics) const override {
    statistics["definition.interpolants"] += defined_;
    if (rest_) rest_->report(statistics);
  }

 private:
  static constexpr uint64_t kWorkPerTest = 50'000;
  static constexpr uint64_t kWorkPerProof = 500'000;
  // On tests that find nothing.
  static constexpr uint64_t kMostWasted = 1'000'000;

  Edge twin(BoolVar var) { return circuit_.input(definitions_.size() + var); }

  Edge twin_matrix(const std::vector<bool>& is_shared) {
    return circuit_.aig.compose(
        circuit_.matrix, [&](BoolVar var) { return is_shared[var] ? Edge{} : twin(var); }, budget_);
  }

  Edge with_definitions(Edge edge) {
    return circuit_.aig.compose(
        edge, [&](BoolVar var) { return definitions_[var]; }, budget_);
  }

  bool define(BoolVar var) {
    const Prefix& prefix = circuit_.prefix;
    Aig& aig = circuit_.aig;
    std::vector<BoolVar> seen(prefix.dependencies(var).begin(), prefix.dependencies(var).end());
    for (const BoolVar earlier : Vars(prefix.existentials()).first(tested_)) {
      if (prefix.sees(var, earlier)) seen.push_back(earlier);
    }
    std::vector<Edge> assumptions{aig.input(var), ~twin(var)};
    for (const BoolVar other : seen) {
      if (!agreements_[other]) agreements_[other] = aig.equivalence(aig.input(other), twin(other));
      assumptions.push_back(agreements_[other]);
    }
    if (twins_->solve_within(kWorkPerTest + 10 * assumptions.size(), assumptions) != Truth::False) return false;
    std::vector<bool> is_shared(definitions_.size());
    for (const BoolVar other : seen) is_shared[other] = !twins_->core({&agreements_[other], 1}).empty();
    const std::array parts{aig.conjoin(circuit_.matrix, assumptions[0]),
                           aig.conjoin(twin_matrix(is_shared), assumptions[1])};
    const auto interpolants = sat::interpolate(aig, parts, std::array{sat::PartRange{0, 1}}, budget_, kWorkPerProof);
    if (!interpolants) return false;
    definitions_[var] = with_definitions(interpolants->front());
    ++defined_;
    return true;
  }

  Budget& budget_;
  bool certify_;
  Circuit circuit_;
  // By variable. None reads a defined one.
  std::vector<Edge> definitions_;
  // By variable: that it equals its twin.
  std::vector<Edge> agreements_;
  // The matrix, and a copy on twins of the variables.
  std::optional<sat::CircuitSolver> twins_;
  size_t tested_ = 0;
  uint64_t wasted_ = 0;
  uint64_t defined_ = 0;
  std::unique_ptr<Engine> rest_;
  bool is_true_ = false;
};

}  // namespace

std::unique_ptr<Engine> definition(CircuitTask task) { return std::make_unique<Definition>(std::move(task)); }

}  // namespace herbrand::qbf::engines
