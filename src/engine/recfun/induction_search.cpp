// Attempts on the goal alternate with the proof of small conjectures, under an allowance of work that grows. An attempt
// cannot pause, but the prover remembers its lemmas and failures, so the next one soon gets to where it stopped.
#include <algorithm>
#include <deque>
#include <utility>

#include "engine/proving/recursion_proof.hpp"
#include "engine/recfun/explorer.hpp"
#include "engine/recfun/prover.hpp"
#include "engine/recfun/searches.hpp"
#include "term/traversal.hpp"

namespace herbrand::recfun {
namespace {

class InductionSearch final : public RecursionSearch {
 public:
  using RecursionSearch::RecursionSearch;

  void report(Statistics& statistics) const override {
    statistics["recfun.lemmas"] += prover_ ? prover_->lemma_count() : 0;
    statistics["recfun.conjectures"] += conjectures_;
  }

  proof::Line prove(proving::Elaborator& elaborator) override {
    Use last{Use::Source::Everything, {}};
    if (std::ranges::count(prover_->lemmas(), goal_lemma_) > 0) {
      last = {Use::Source::Lemma, goal_lemma_};
      vocabulary_.allow(UINT32_MAX);
      vocabulary_.lemma_of(goal_, last.values);
    }
    return proving::prove_recursion(elaborator, input_.problem.facts, vocabulary_,
                                    {prover_->axioms(), prover_->lemmas(), {&last, 1}});
  }

 private:
  static constexpr uint64_t kFirstAllowance = 400'000;
  static constexpr uint64_t kLargestAllowance = 20'000'000;
  static constexpr uint64_t kConjectureWork = 150'000;
  static constexpr uint32_t kTermsPerBatch = 3000;
  static constexpr uint32_t kDeepestNesting = 5;

  Progress resume() override {
    if (!prover_ && !start()) return Progress::Failed;
    while (!environment_.budget.slice_over()) {
      const uint64_t before = environment_.budget.work();
      if (exploration_left_ == 0) {
        if (attempt_goal()) return Progress::Refuted;
        if (is_hopeless()) return Progress::Failed;
        exploration_left_ = allowance_;
        allowance_ = std::min(kLargestAllowance, allowance_ + allowance_ / 2);
      } else if (explore()) {
        exploration_left_ -= std::min(exploration_left_, environment_.budget.work() - before);
      } else {
        exploration_left_ = 0;
      }
    }
    return Progress::Paused;
  }

  bool start() {
    const TermStore& terms = environment_.terms;
    const auto is_deep = [&](Term term) { return terms.depth(term) > kDeepestTerm; };
    if (std::ranges::any_of(program_.assertions(), is_deep) ||
        std::ranges::any_of(program_.functions(), is_deep, &Function::body)) {
      return false;
    }
    const std::vector<Term> axioms = separate_goal();
    if (goal_.empty()) return false;
    goal_lemma_ = vocabulary_.lemma_of(goal_);
    prover_.emplace(vocabulary_, input_.options);
    prover_->set_goal(goal_lemma_);
    for (const Term axiom : axioms) prover_->add_axiom(axiom);
    return true;
  }

  // The goal's variables are the constants that no definition or axiom mentions. A quantified assertion is an axiom,
  // unless it came from the goal or speaks of a constant of a datatype. Returns the axioms.
  std::vector<Term> separate_goal() {
    const TermStore& terms = environment_.terms;
    HashSet<Term> rigid;
    const auto constants_of = [&](Term formula) {
      std::vector<Term> constants;
      HashSet<Term> seen;
      for_each_subterm(terms, formula, seen, [&](Term part) {
        if (terms.kind(part) == Kind::Apply && terms.arity(part) == 0 && !rigid.contains(part))
          constants.push_back(part);
      });
      environment_.budget.charge(3 * seen.size());
      return constants;
    };
    const auto make_rigid = [&](Term formula) {
      for (const Term constant : constants_of(formula)) rigid.insert(constant);
    };
    const auto is_of_goal = [&](Term constant) {
      return terms.info(terms.symbol(constant)).kind == SymbolKind::Skolem ||
             terms.kind(terms.sort(constant)) == SortKind::Datatype;
    };
    for (const Term fact : program_.defining_facts()) make_rigid(fact);
    for (const Term assertion : program_.assertions()) {
      if (terms.kind(assertion) != Kind::Forall) continue;
      if (std::ranges::none_of(constants_of(assertion), is_of_goal)) make_rigid(assertion);
    }
    std::vector<Term> axioms;
    for (const Term assertion : program_.assertions()) {
      const std::vector<Term> variables = constants_of(assertion);
      for (const Term variable : variables) vocabulary_.adopt_variable(variable);
      (variables.empty() ? axioms : goal_).push_back(assertion);
    }
    return axioms;
  }

  bool attempt_goal() {
    const uint64_t end = environment_.budget.work() + allowance_;
    const bool has_news = prover_->lemma_count() > lemmas_at_attempt_;
    lemmas_at_attempt_ = prover_->lemma_count();
    if (has_news) {
      prover_->reconsider();
      depth_ = 0;
    }
    for (; depth_ <= kDeepestNesting && environment_.budget.work() < end; ++depth_) {
      if (prover_->prove(goal_lemma_, depth_, end - environment_.budget.work())) return true;
      if (prover_->ran_out_of_work()) break;
    }
    return has_news && prover_->refutes_by_instantiation(goal_, allowance_ / 8);
  }

  [[nodiscard]] bool is_hopeless() const {
    return depth_ > kDeepestNesting && prover_->lemma_count() == lemmas_at_attempt_ && explorer_ &&
           explorer_->is_finished() && batch_.empty() && retries_.empty();
  }

  // Returns false if there is nothing left to try.
  bool explore() {
    if (!explorer_) {
      vocabulary_.allow(UINT32_MAX);
      explorer_.emplace(vocabulary_, goal_, input_.options.seed);
    }
    const bool is_size_done = explorer_->size() > batch_size_;
    if (is_batch_ready_ && !batch_.empty()) {
      const Term fact = batch_.back();
      batch_.pop_back();
      if (prover_->is_interesting({fact}) && !prove_conjecture(fact, 0)) retries_.push_back(fact);
    } else if (is_batch_ready_ && is_size_done && !retries_.empty()) {
      // What failed gets one more try, after all other conjectures of its size.
      const Term fact = retries_.front();
      retries_.pop_front();
      prover_->reconsider();
      if (prover_->is_interesting({fact})) prove_conjecture(fact, 1);
    } else if (explorer_->is_finished()) {
      return false;
    } else {
      extend_batch();
    }
    return true;
  }

  // The most general conjectures of a batch go first, and make their instances uninteresting.
  void extend_batch() {
    if (std::exchange(is_batch_ready_, false)) {
      batch_size_ = explorer_->size();
      batch_steps_ = 0;
    }
    if (const Term fact = explorer_->step()) batch_.push_back(fact);
    is_batch_ready_ = explorer_->size() > batch_size_ || ++batch_steps_ == kTermsPerBatch;
    if (!is_batch_ready_) return;
    std::vector<std::pair<size_t, Term>> ranked;
    for (const Term fact : batch_) ranked.emplace_back(vocabulary_.variable_count(vocabulary_.lemma_of({fact})), fact);
    std::ranges::stable_sort(ranked, std::greater(), &std::pair<size_t, Term>::first);
    std::ranges::transform(ranked, batch_.rbegin(), &std::pair<size_t, Term>::second);
  }

  bool prove_conjecture(Term fact, uint32_t depth) {
    ++conjectures_;
    vocabulary_.allow(UINT32_MAX);
    return prover_->prove(vocabulary_.lemma_of({fact}), depth, kConjectureWork * (1 + 2 * depth));
  }

  Vocabulary vocabulary_{environment_, program_, input_.options.wants_proof()};
  std::optional<Prover> prover_;
  std::optional<Explorer> explorer_;
  Facts goal_;
  Term goal_lemma_;
  std::vector<Term> batch_;  // negated conjectures, the next one last
  uint32_t batch_size_ = 0;  // of the terms in it
  uint32_t batch_steps_ = 0;
  bool is_batch_ready_ = true;
  std::deque<Term> retries_;
  uint64_t allowance_ = kFirstAllowance;
  uint64_t exploration_left_ = 0;
  uint32_t depth_ = 0;
  size_t lemmas_at_attempt_ = 0;
  uint64_t conjectures_ = 0;
};

}  // namespace

std::unique_ptr<Search> make_induction_search(const SearchInput& input) {
  return std::make_unique<InductionSearch>(input);
}

}  // namespace herbrand::recfun
