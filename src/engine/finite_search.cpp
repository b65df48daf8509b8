#include "engine/finite_search.hpp"

#include <algorithm>

#include "quant/finite/bounded_solver.hpp"

namespace herbrand {
namespace {

class FiniteSearch final : public Search {
 public:
  explicit FiniteSearch(const SearchInput& input) : input_(input), is_blamed_(input.problem.facts.size()) {}

  Progress run() override {
    if (!frontier_ && !prepare()) return Progress::Failed;
    while (!frontier_->is_empty()) {
      if (input_.environment.budget.slice_over()) return Progress::Paused;
      if (!solver_ || solver_->sizes() != frontier_->next()) move_to(frontier_->next());
      const ground::Outcome outcome = solver_->search();
      if (outcome == ground::Outcome::Paused) return Progress::Paused;
      if (outcome != ground::Outcome::Unsat) return Progress::Candidate;
      for (const uint32_t position : solver_->blamed_formulas()) is_blamed_[position] = true;
      frontier_->refute(solver_->blamed_dimensions());
    }
    return Progress::Refuted;
  }

  [[nodiscard]] std::vector<Step> refuted_facts() const override {
    std::vector<Step> steps;
    for (size_t i = 0; i < is_blamed_.size(); ++i) {
      if (is_blamed_[i]) steps.push_back(input_.problem.facts[i].reason);
    }
    return steps;
  }

  void build_model(Model& model) override { solver_->build_model(model); }

  quant::Profile profile() override { return solver_ ? solver_->profile() : Search::profile(); }

  void report(Statistics& statistics) const override {
    if (!solver_) return;
    for (const auto& [name, count] : earlier_) statistics[name] += count;
    solver_->report(statistics);
    statistics["finite.subsorts"] += sorts_->subsorts().size();
    statistics["finite.largest_size"] += std::ranges::max(solver_->sizes());
  }

 private:
  [[nodiscard]] bool ranges_over_infinity() const {
    const Environment& environment = input_.environment;
    Cardinalities cardinalities(environment.terms, environment.budget);
    const auto is_infinite = [&](Sort sort) { return cardinalities.is_infinite(sort); };
    return std::ranges::any_of(input_.problem.facts, [&](const Fact& fact) {
      return environment.terms.kind(fact.formula) == Kind::Forall &&
             std::ranges::any_of(environment.terms.binder(fact.formula).sorts, is_infinite) &&
             !plan_quantifier(environment.rewriter, environment.budget, cardinalities, fact.formula).is_finite;
    });
  }

  // Returns whether the problem is one for this search.
  bool prepare() {
    if (ranges_over_infinity()) return false;
    const Environment& environment = input_.environment;
    std::vector<Term> formulas;
    std::vector<Term> untracked;
    for (const Fact& fact : input_.problem.facts) {
      if (!input_.tracked[formulas.size()]) untracked.push_back(fact.formula);
      formulas.push_back(fact.formula);
    }
    sorts_ = std::make_unique<quant::SortInference>(environment.terms, environment.budget, formulas);
    if (!sorts_->is_understood()) return false;
    symmetry_ = std::make_unique<quant::Symmetry>(environment.terms, environment.budget, *sorts_, untracked);
    frontier_ =
        std::make_unique<quant::SizeFrontier>(sorts_->dimensions(), environment.budget, symmetry_->least_sizes());
    return true;
  }

  void move_to(const quant::Sizes& sizes) {
    ++earlier_["finite.attempts"];
    if (!solver_ || !quant::is_within(solver_->sizes(), sizes)) {
      if (solver_) solver_->report(earlier_);
      input_.environment.budget.charge(2000);
      solver_ = std::make_unique<quant::BoundedSolver>(input_.environment, input_.options, *sorts_, *symmetry_);
      const std::vector<Fact>& facts = input_.problem.facts;
      for (uint32_t i = 0; i < facts.size(); ++i) solver_->add(facts[i].formula, i, input_.tracked[i]);
    }
    solver_->grow(sizes);
  }

  const SearchInput input_;
  std::unique_ptr<quant::SortInference> sorts_;
  std::unique_ptr<quant::Symmetry> symmetry_;
  std::unique_ptr<quant::SizeFrontier> frontier_;
  std::unique_ptr<quant::BoundedSolver> solver_;
  std::vector<bool> is_blamed_;  // by fact
  Statistics earlier_;
};

}  // namespace

std::unique_ptr<Search> make_finite_search(const SearchInput& input) { return std::make_unique<FiniteSearch>(input); }

}  // namespace herbrand
