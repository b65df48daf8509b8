// Two narrowings take turns: one finds the smallest counterexample, the other large ones that are common or that
// backtracking leads to.
#include <algorithm>

#include "engine/recfun/narrowing.hpp"
#include "engine/recfun/searches.hpp"
#include "term/traversal.hpp"
#include "util/options.hpp"

namespace herbrand::recfun {
namespace {

class EvaluationSearch final : public RecursionSearch {
 public:
  using RecursionSearch::RecursionSearch;

  void report(Statistics& statistics) const override { statistics["recfun.evaluation_turns"] += turns_; }

 private:
  static constexpr uint64_t kTurn = 5000;
  static constexpr size_t kMostSuggestions = 6;

  Progress resume() override {
    if (!smallest_ && !start()) return Progress::Failed;
    while (!environment_.budget.slice_over()) {
      current_ = turns_++ % 2 == 0 ? &*smallest_ : &*random_;
      const Narrowing::Outcome outcome = current_->run(kTurn);
      if (outcome == Narrowing::Outcome::Found) return Progress::Candidate;
      if (outcome == Narrowing::Outcome::Exhausted) return Progress::Failed;
    }
    return Progress::Paused;
  }

  bool start() {
    const auto is_quantified = [&](Term formula) { return environment_.terms.has_quantifier(formula); };
    if (std::ranges::any_of(program_.assertions(), is_quantified) || !has_admissible_definitions()) return false;
    smallest_.emplace(environment_, program_, input_.options.seed).suggest(large_numbers());
    random_.emplace(environment_, program_, input_.options.seed).suggest(large_numbers());
    smallest_->start(program_.assertions(), Narrowing::Order::Smallest);
    random_->start(program_.assertions(), Narrowing::Order::Random);
    return true;
  }

  // Those of the problem that counting up would reach late, and their neighbours.
  std::vector<int64_t> large_numbers() {
    const TermStore& terms = environment_.terms;
    std::vector<int64_t> numbers;
    HashSet<Term> seen;
    for (const Fact& fact : input_.problem.facts) {
      for_each_subterm(terms, fact.formula, seen, [&](Term part) {
        if (terms.kind(part) != Kind::Numeral || numbers.size() >= kMostSuggestions) return;
        const int64_t number = terms.value(part).to_int64().value_or(0);
        if (number > 8 && number < INT64_MAX) numbers.insert(numbers.end(), {number, number + 1, number - 1});
      });
    }
    return numbers;
  }

  void build_open_part(Model& model) override { current_->build_model(model); }

  std::optional<Narrowing> smallest_;
  std::optional<Narrowing> random_;
  Narrowing* current_ = nullptr;
  uint64_t turns_ = 0;
};

}  // namespace

std::unique_ptr<Search> make_evaluation_search(const SearchInput& input) {
  return std::make_unique<EvaluationSearch>(input);
}

}  // namespace herbrand::recfun
