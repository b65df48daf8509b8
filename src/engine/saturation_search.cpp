#include "engine/saturation_search.hpp"

#include <optional>
#include <utility>

#include "engine/proving/saturation_proof.hpp"
#include "quant/saturation/clausifier.hpp"
#include "quant/saturation/prover.hpp"
#include "quant/saturation/relevance.hpp"
#include "quant/saturation/theory_axioms.hpp"

namespace herbrand {
namespace {

class SaturationSearch final : public Search {
 public:
  explicit SaturationSearch(const SearchInput& input) : input_(input), alphabet_(input.environment.terms) {}

  Progress run() override {
    if (!prover_ && !clausify()) return Progress::Paused;
    switch (prover_->run()) {
      case saturation::Prover::Result::Refuted: return Progress::Refuted;
      case saturation::Prover::Result::Exhausted: return Progress::Failed;
      case saturation::Prover::Result::Paused: break;
    }
    return Progress::Paused;
  }

  [[nodiscard]] std::vector<Step> refuted_facts() const override {
    std::vector<Step> reasons;
    for (const uint32_t fact : prover_->used_facts()) {
      if (input_.tracked[fact]) reasons.push_back(input_.problem.facts[fact].reason);
    }
    return reasons;
  }

  proof::Line prove(proving::Elaborator& elaborator) override {
    return proving::prove_saturation(elaborator, input_.problem.facts, alphabet_, glossary_, *prover_,
                                     input_.environment.budget);
  }

  void build_model(Model& /*model*/) override {}

  quant::Profile profile() override {
    Statistics counts;
    report(counts);
    return {.remark = "superposition generated " + std::to_string(counts["saturation.generated"]) +
                      " clauses and took " + std::to_string(counts["saturation.taken"])};
  }

  void report(Statistics& statistics) const override {
    if (prover_) prover_->report(statistics);
  }

 private:
  // Returns whether it is done, and has made the prover.
  bool clausify() {
    TermStore& terms = input_.environment.terms;
    Budget& budget = input_.environment.budget;
    const std::vector<Fact>& facts = input_.problem.facts;
    saturation::Glossary* glossary = input_.options.wants_proof() ? &glossary_ : nullptr;
    if (!clausifier_) clausifier_.emplace(terms, alphabet_, budget, formulas_of(facts), glossary);
    for (; next_fact_ < facts.size(); ++next_fact_) {
      if (budget.slice_over()) return false;
      const Fact& fact = facts[next_fact_];
      clausifier_->add(fact.formula, {{}, saturation::Inference::Input, next_fact_, fact.is_goal});
    }
    for (const Term axiom : saturation::theory_axioms(terms, clausifier_->subterms())) {
      clausifier_->add(axiom, {{}, saturation::Inference::Axiom, 0, false});
    }
    std::vector<saturation::InputClause> clauses = std::move(clausifier_->clauses());
    clausifier_.reset();
    budget.charge(3000 + 30 * clauses.size() + 20 * alphabet_.size());
    remove_pure_clauses(alphabet_, clauses);
    ensure_goal(clauses);
    if (input_.options.name_goal_terms) name_goal_terms(alphabet_, clauses);
    rank_symbols(alphabet_, clauses, input_.options);
    prover_ = std::make_unique<saturation::Prover>(alphabet_, std::move(clauses), input_.options, budget);
    return true;
  }

  SearchInput input_;
  saturation::Alphabet alphabet_;
  saturation::Glossary glossary_;
  std::optional<saturation::Clausifier> clausifier_;
  uint32_t next_fact_ = 0;
  std::unique_ptr<saturation::Prover> prover_;
};

}  // namespace

std::unique_ptr<Search> make_saturation_search(const SearchInput& input) {
  return std::make_unique<SaturationSearch>(input);
}

}  // namespace herbrand
