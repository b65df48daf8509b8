#include "engine/covering_search.hpp"

#include <optional>

#include "term/algebraic/elimination.hpp"
#include "term/algebraic/evaluation.hpp"
#include "theory/nonlinear/covering.hpp"
#include "theory/nonlinear/prenex.hpp"
#include "util/options.hpp"

namespace herbrand {
namespace {

class CoveringSearch final : public Search {
 public:
  explicit CoveringSearch(const SearchInput& input) : input_(input) {
    std::optional<nonlinear::Prenex> prenex = nonlinear::to_prenex(input.environment, formulas_of(input.problem.facts));
    if (!prenex) return;
    for (const uint32_t old : prenex->formula.order_variables()) unknowns_.push_back(prenex->unknowns[old]);
    covering_ = std::make_unique<nonlinear::Covering>(std::move(prenex->formula), input.environment.budget);
  }

  Progress run() override {
    if (!covering_) return Progress::Failed;
    try {
      const Truth truth = covering_->decide();
      return truth == Truth::Unknown ? Progress::Paused
             : truth == Truth::True  ? Progress::Candidate
                                     : Progress::Refuted;
    } catch (const algebraic::Intractable&) {
      return Progress::Failed;
    }
  }

  [[nodiscard]] std::vector<Step> refuted_facts() const override { return all_tracked_facts(input_); }

  void build_model(Model& model) override {
    TermStore& terms = input_.environment.terms;
    const std::vector<algebraic::RealNumber>& witness = covering_->witness();
    for (size_t i = 0; i < witness.size(); ++i) {
      const Term unknown = unknowns_[i];
      if (!unknown) continue;
      const bool is_boolean = terms.sort(unknown) == kBool;
      model.set(unknown, is_boolean ? boolean(compare(witness[i], Rational(0), input_.environment.budget) > 0)
                                    : algebraic::term_of(terms, witness[i]));
    }
  }

  bool vouches_for(Model&) override { return is_quantified(input_.environment.terms, input_.problem.facts); }
  [[nodiscard]] std::string reason_unknown() const override { return "(incomplete (theory arithmetic))"; }
  void report(Statistics&) const override {}

 private:
  SearchInput input_;
  std::vector<Term> unknowns_;
  std::unique_ptr<nonlinear::Covering> covering_;
};

}  // namespace

std::unique_ptr<Search> make_covering_search(const SearchInput& input) {
  return std::make_unique<CoveringSearch>(input);
}

}  // namespace herbrand
