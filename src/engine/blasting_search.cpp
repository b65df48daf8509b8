#include "engine/blasting_search.hpp"

#include "engine/proving/elaborator.hpp"
#include "ground/eager_solver.hpp"

namespace herbrand {
namespace {

class BlastingSearch final : public Search {
 public:
  explicit BlastingSearch(const SearchInput& input)
      : input_(input),
        solver_(input.environment, input.options),
        applies_(ground::EagerSolver::applies(input.environment.terms, formulas_of(input.problem.facts))) {}

  Progress run() override {
    if (!applies_) return Progress::Failed;
    const std::vector<Fact>& facts = input_.problem.facts;
    while (literals_.size() < facts.size()) {
      if (input_.environment.budget.slice_over()) return Progress::Paused;
      literals_.push_back(solver_.assert_formula(facts[literals_.size()].formula, input_.tracked[literals_.size()]));
    }
    const Truth truth = solver_.solve();
    return truth == Truth::Unknown ? Progress::Paused : truth == Truth::True ? Progress::Candidate : Progress::Refuted;
  }

  [[nodiscard]] std::vector<Step> refuted_facts() const override {
    std::vector<Step> steps;
    for (size_t i = 0; i < literals_.size(); ++i) {
      if (input_.tracked[i] && solver_.is_blamed(literals_[i])) steps.push_back(input_.problem.facts[i].reason);
    }
    return steps;
  }

  proof::Line prove(proving::Elaborator& elaborator) override {
    if (solver_.has_access_lemmas()) return {};
    std::vector<proof::Line> lines;
    for (size_t i = 0; i < literals_.size(); ++i) lines.push_back(elaborator.fact(input_.problem.facts[i]));
    return elaborator.blast({}, lines);
  }

  void build_model(Model& model) override { solver_.build_model(model); }
  void report(Statistics& statistics) const override { solver_.report(statistics); }

 private:
  SearchInput input_;
  ground::EagerSolver solver_;
  bool applies_;
  std::vector<Lit> literals_;  // by fact
};

}  // namespace

std::unique_ptr<Search> make_blasting_search(const SearchInput& input) {
  return std::make_unique<BlastingSearch>(input);
}

}  // namespace herbrand
