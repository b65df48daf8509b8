// Unfolding on demand. Each call has a constant that is true if evaluation makes it, and the solver assumes that to be
// false of the calls that it has not unfolded. So a model needs no call beyond those; a refutation that uses no
// assumption is one of the problem; and any other refutation tells which calls to unfold.
//
//   p(n) > 100:   unfolds p(n), p(n - 1), ..., p(n - 7), and finds n = 7
#include <algorithm>

#include "engine/proving/recursion_proof.hpp"
#include "engine/recfun/calls.hpp"
#include "engine/recfun/searches.hpp"
#include "engine/recfun/simplifier.hpp"
#include "ground/solver.hpp"
#include "quant/rounds.hpp"
#include "util/options.hpp"

namespace herbrand::recfun {
namespace {

class UnfoldingSearch final : public RecursionSearch {
 public:
  explicit UnfoldingSearch(const SearchInput& input)
      : RecursionSearch(input), ground_(environment_, input.options, true), rounds_(ground_) {}

  void report(Statistics& statistics) const override {
    ground_.report(statistics);
    statistics["recfun.unfoldings"] += unfoldings_;
  }

  proof::Line prove(proving::Elaborator& elaborator) override {
    return proving::prove_recursion(elaborator, input_.problem.facts, vocabulary_,
                                    {{}, {}, vocabulary_.journal.uses()});
  }

 private:
  static constexpr uint64_t kEvaluationWork = 500'000;

  struct Call {
    Term term;
    Term is_made;
    Lit is_avoided;
  };

  Progress resume() override {
    if (!is_started_) start();
    while (!environment_.budget.slice_over()) {
      const ground::Outcome outcome = ground_.search();
      if (outcome == ground::Outcome::Paused) break;
      if (outcome != ground::Outcome::Unsat) return Progress::Candidate;
      if (ground_.failed_assumptions().empty()) return Progress::Refuted;
      deepen();
    }
    return Progress::Paused;
  }

  void start() {
    is_started_ = true;
    const auto is_shallow = [&](const Function& function) {
      return environment_.terms.depth(function.body) <= kDeepestTerm;
    };
    if (std::ranges::all_of(program_.functions(), is_shallow)) simplifier_.emplace(vocabulary_);
    for (const Term assertion : program_.assertions()) {
      const Term formula = evaluate(assertion);
      ground_.assert_formula(formula);
      // The order of assertions means nothing, so each is evaluated whatever the others are.
      add_calls(formula, kTrue);
    }
    assume();
  }

  // Calls on known arguments need no search.
  Term evaluate(Term term) {
    vocabulary_.allow(kEvaluationWork);
    try {
      if (simplifier_) {
        term = simplifier_->simplify(term);
        vocabulary_.journal.use_simplification();
      }
    } catch (const OutOfWork&) {
      simplifier_.reset();
    } catch (const TooDeep&) {
      simplifier_.reset();
    }
    return environment_.rewriter.rewrite(term);
  }

  void add_calls(Term term, Term is_evaluated) {
    Rewriter& rewriter = environment_.rewriter;
    for (const auto [call, condition] : guarded_calls(environment_, program_, term)) {
      Term& is_made = marks_[call];
      if (!is_made) {
        is_made = environment_.terms.fresh_constant(SymbolKind::Internal, "called", kBool);
        folded_.push_back({call, is_made, ground_.fresh_literal()});
        ground_.assert_formula(rewriter.negate(is_made), folded_.back().is_avoided);
      }
      ground_.assert_formula(
          rewriter.make(Kind::Or, {rewriter.negate(is_evaluated), rewriter.negate(condition), is_made}));
    }
  }

  // The oldest call goes too, so that none waits for ever.
  void deepen() {
    const std::vector<Lit> failed(ground_.failed_assumptions().begin(), ground_.failed_assumptions().end());
    ground_.assume({});
    const std::vector<Call> calls = std::exchange(folded_, {});
    std::vector<Call> chosen;
    for (const Call& call : calls) {
      const bool is_chosen = &call == calls.data() || std::ranges::count(failed, call.is_avoided) > 0;
      (is_chosen ? chosen : folded_).push_back(call);
    }
    environment_.budget.charge(calls.size() * (2 + failed.size() / 8));
    for (const Call& call : chosen) unfold(call);
    assume();
  }

  void unfold(const Call& call) {
    Rewriter& rewriter = environment_.rewriter;
    ++unfoldings_;
    vocabulary_.journal.use({Use::Source::Definition, call.term});
    const Term body = rewriter.rewrite(program_.callee(call.term)->body);
    const Term value = evaluate(rewriter.substitute(body, environment_.terms.args(call.term)));
    ground_.assert_formula(rewriter.make(Kind::Or, {rewriter.negate(call.is_made), rewriter.equal(call.term, value)}));
    ground_.sat().add_clause({~call.is_avoided});
    add_calls(value, call.is_made);
  }

  void assume() {
    std::vector<Lit> assumptions;
    for (const Call& call : folded_) assumptions.push_back(call.is_avoided);
    ground_.assume(assumptions);
  }

  void build_open_part(Model& model) override {
    std::vector<Term> values;
    ground_.build_model(model, values);
  }

  ground::Solver ground_;
  quant::Rounds rounds_;
  Vocabulary vocabulary_{environment_, program_, input_.options.wants_proof()};
  std::optional<Simplifier> simplifier_;
  HashMap<Term, Term> marks_;  // by call: the constant that says it is made
  std::vector<Call> folded_;
  bool is_started_ = false;
  uint64_t unfoldings_ = 0;
};

}  // namespace

std::unique_ptr<Search> make_unfolding_search(const SearchInput& input) {
  return std::make_unique<UnfoldingSearch>(input);
}

}  // namespace herbrand::recfun
