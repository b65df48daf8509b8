// Instantiation of function variables. The Guesser proposes special cases, from the problem and the terms of the
// branch.
//
// A round looks ahead through the next guesses, and adds at once any that has a conflicting instance. The others wait,
// and only the first few are added, since each is a quantifier that all strategies must then serve.
#include "quant/lambda/lambda_strategy.hpp"

#include <deque>

#include "quant/conflict/ccfv.hpp"
#include "quant/lambda/guesser.hpp"
#include "util/options.hpp"

namespace herbrand::quant {
namespace {

constexpr uint64_t kLookAheadPerAddition = 2;
constexpr uint64_t kWorkPerGuess = 6000;
constexpr uint64_t kWorkPerConflictTest = 1500;
constexpr uint32_t kOldestTargetGeneration = 4;

class LambdaStrategy final : public Strategy {
 public:
  explicit LambdaStrategy(const Context& context)
      : context_(context),
        guesser_(context.ground.environment(), context.options, &context.egraph),
        representatives_(context_),
        ccfv_(context_, representatives_) {}

  void quantifier_asserted(Quantifier& quantifier) override {
    if (quantifier.id < known_.size()) return;
    known_.push_back(&quantifier);
    if (!lambda::binds_function(context_.terms, quantifier.term)) return;
    by_term_.emplace(quantifier.term, &quantifier);
    guesser_.add_quantifier(quantifier.term, quantifier.generation);
  }

  void run_round(Turn turn) override {
    if (by_term_.empty()) return;
    read_branch();
    const uint64_t rate = context_.options.function_rate;
    const uint64_t admitted_before = context_.gate.admitted();
    const auto has_added = [&] { return context_.gate.admitted() > admitted_before; };
    bool has_more = true;
    do {
      has_more = look_ahead(rate * kLookAheadPerAddition);
      if (!has_added()) add_waiting(rate);
    } while (turn == Turn::LastResort && has_more && !has_added() && !context_.budget.slice_over());
  }

 private:
  void read_branch() {
    lambda::Targets& targets = guesser_.targets();
    if (read_quantifiers_ == 0) targets.add_problem(context_.ground.formulas());
    for (; read_quantifiers_ < known_.size(); ++read_quantifiers_) {
      const Quantifier& quantifier = *known_[read_quantifiers_];
      if (quantifier.generation == 0) targets.add(quantifier.term, 1);
    }
    const EGraph& egraph = context_.egraph;
    context_.budget.charge(2 * egraph.matchable_nodes().size());
    for (const Node node : egraph.matchable_nodes()) {
      const uint32_t generation = egraph.generation(node);
      if (generation <= kOldestTargetGeneration) targets.add(egraph.term(node), 2 * generation);
    }
    guesser_.wake();
    representatives_.refresh(true);
  }

  // Returns false if the guesser has run dry.
  bool look_ahead(uint64_t count) {
    const Budget& budget = context_.budget;
    const uint64_t end = budget.work() + count * kWorkPerGuess;
    for (uint64_t i = 0; i < count && !context_.ground.in_conflict(); ++i) {
      const std::optional<lambda::Guess> guess = guesser_.next(end);
      if (!guess) return budget.work() >= end;
      if (!by_term_.at(guess->quantifier)->is_asserted || !add_conflict(*guess)) waiting_.push_back(*guess);
    }
    return true;
  }

  bool add_conflict(const lambda::Guess& guess) {
    TermStore& terms = context_.terms;
    Quantifier& general = *by_term_.at(guess.quantifier);
    // A formula without variables is tested as the body of a quantifier that does not use its own.
    const Term formula = terms.kind(guess.special_case) == Kind::Forall ? guess.special_case
                                                                        : terms.forall({{kBool}}, guess.special_case);
    const Quantifier special(context_.ground.environment(), context_.egraph, formula, general.lit, 0, 0);
    context_.budget.charge(50 + 10 * special.slots.size());
    std::vector<Term> values;
    const Ccfv::Sink take = [&](Nodes binding) {
      for (const Node node : binding) values.push_back(context_.egraph.term(node));
      return false;
    };
    if (special.is_shallow()) ccfv_.find_conflicts(special, kWorkPerConflictTest, take);
    if (values.empty() && guess.special_case != kFalse) return false;
    const Term instance = context_.rewriter.substitute(terms.body(formula), values);
    context_.gate.specialize(general, instance, {guess.special_case, guess.values, values}, context_.origin);
    return instance == guess.special_case;
  }

  void add_waiting(uint64_t count) {
    for (size_t left = waiting_.size(); left > 0 && count > 0 && !context_.ground.in_conflict(); --left) {
      const lambda::Guess guess = waiting_.front();
      waiting_.pop_front();
      context_.budget.charge(3);
      Quantifier& general = *by_term_.at(guess.quantifier);
      if (!general.is_asserted) {
        waiting_.push_back(guess);
      } else if (context_.gate.specialize(general, guess.special_case, {guess.special_case, guess.values},
                                          context_.origin)) {
        --count;
      }
    }
  }

  const Context context_;
  lambda::Guesser guesser_;
  Representatives representatives_;
  Ccfv ccfv_;
  std::vector<const Quantifier*> known_;
  size_t read_quantifiers_ = 0;
  HashMap<Term, Quantifier*> by_term_;  // those that bind a function
  std::deque<lambda::Guess> waiting_;
};

}  // namespace

std::unique_ptr<Strategy> make_lambda_strategy(const Context& context) {
  return std::make_unique<LambdaStrategy>(context);
}

}  // namespace herbrand::quant
