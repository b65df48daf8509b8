// Finite models of problems that count.
//
// An attempt fixes the size of each uninterpreted sort, and one width for all integer ranges with symbolic ends. Then
// each count is a sum and each quantifier a conjunction. Small sizes come first, and an attempt that takes long is put
// off and repeated with more work. If there is no size to fix, the one attempt decides the problem.
//
//   most(A, B), most(B, C), not most(A, C)    fails with one or two elements, and has a model with three
#include <queue>

#include "engine/counting/guards.hpp"
#include "engine/counting/searches.hpp"
#include "quant/finite/expansion.hpp"
#include "quant/rounds.hpp"
#include "term/count.hpp"
#include "term/quantifier_plan.hpp"
#include "term/traversal.hpp"

namespace herbrand::counting {
namespace {

constexpr uint32_t kLargestSize = 256;
constexpr uint64_t kFirstAttemptEffort = 100'000;
constexpr uint64_t kMostUnfoldedFunctions = 4096;

// Writes out the counts, and the quantifiers over functions, which soon have too many values for quant::Expansion.
class Unfolder {
 public:
  Unfolder(Environment environment, const quant::Expansion::Sizes& sizes, uint32_t width)
      : environment_(environment),
        terms_(environment.terms),
        rewriter_(environment.rewriter),
        values_(terms_, environment.budget),
        width_(width) {
    for (const auto& [sort, size] : sizes) values_.set_universe_size(sort, size);
  }

  // The result is worthless if the slice is over afterwards.
  Term unfold(Term formula) {
    const auto shortcut = [&](Term part, uint32_t) {
      return !terms_.is_higher_order(part) || environment_.budget.slice_over() ? part : Term();
    };
    return transform(
        terms_, formula, 0, cache_, shortcut, [](Term, uint32_t, uint32_t) { return 0U; },
        [&](Term part, uint32_t, Terms args) {
          if (environment_.budget.slice_over()) return part;
          if (is_count(terms_, part)) return unfold_count(args[0]);
          if (terms_.kind(part) == Kind::Forall) return unfold_forall(terms_.binder(part).sorts, args[0]);
          return rewriter_.with_args(part, args);
        });
  }

  // Whether some range was cut to the width.
  [[nodiscard]] bool has_cut_range() const { return has_cut_range_; }
  // Whether some count has no range, so that no model can be checked.
  [[nodiscard]] bool has_endless_count() const { return has_endless_count_; }
  // That the ranges fit.
  [[nodiscard]] Terms constraints() const { return constraints_; }

 private:
  Term unfold_count(Term predicate) {
    if (const Term sum = expand_count(rewriter_, values_, predicate)) return sum;
    const IntegerRange range = range_of_members(rewriter_, environment_.budget, values_.cardinalities(), predicate);
    if (!range.low) {
      has_endless_count_ = true;
      return terms_.numeral(0, kInt);
    }
    const Term gap = rewriter_.subtract(range.high, range.low);
    if (terms_.kind(gap) == Kind::Numeral && terms_.value(gap) < Rational(kMostValuesOfVariable)) {
      return count_in_window(rewriter_, predicate, range.low, count_between(0, terms_.value(gap)));
    }
    has_cut_range_ = true;
    if (terms_.is_closed(gap)) constraints_.push_back(rewriter_.less(gap, terms_.numeral(width_, kInt)));
    return count_in_window(rewriter_, predicate, range.low, width_);
  }

  Term unfold_forall(std::vector<Sort> sorts, Term body) {
    for (size_t i = sorts.size(); i-- > 0;) {
      const Sort sort = sorts[i];
      if (!terms_.is_function(sort) || values_.cardinalities().count(sort) > kMostUnfoldedFunctions) continue;
      sorts.erase(sorts.begin() + i);
      std::vector<Term> replacements = terms_.variables(sorts);
      replacements.emplace(replacements.begin() + i);
      std::vector<Term> instances;
      for (const Term table : values_.all(sort)) {
        if (environment_.budget.slice_over()) return kTrue;
        replacements[i] = rewriter_.rewrite(table);
        instances.push_back(rewriter_.substitute(body, replacements, sorts.size()));
      }
      body = rewriter_.make(Kind::And, instances);
    }
    return sorts.empty() ? body : rewriter_.forall({sorts}, body);
  }

  Environment environment_;
  TermStore& terms_;
  Rewriter& rewriter_;
  Values values_;
  uint32_t width_;
  TransformCache cache_;
  std::vector<Term> constraints_;
  bool has_cut_range_ = false;
  bool has_endless_count_ = false;
};

class SizedSearch final : public Search {
 public:
  explicit SizedSearch(const SearchInput& input) : input_(input), options_(input.options) {
    // For the quantifiers that cannot be written out.
    options_.inst = "cegqi,mbqi";
    find_sorts();
    plan(std::vector<uint32_t>(sorts_.size() + 1, 1), 0);
  }

  Progress run() override {
    while (!plans_.empty()) {
      if (input_.environment.budget.slice_over()) return Progress::Paused;
      Plan next = plans_.top();
      plans_.pop();
      const Progress progress = attempt(next);
      if (progress == Progress::Candidate || has_endless_count_)
        return has_endless_count_ ? Progress::Failed : progress;
      if (progress == Progress::Refuted && sorts_.empty() && !has_cut_range_) return progress;
      // Until an attempt has come to its end, it is not known if the width matters.
      if (next.effort == kFirstAttemptEffort) plan_larger(next, 0, sorts_.size());
      if (progress != Progress::Paused) {
        if (has_cut_range_) plan_larger(next, sorts_.size(), sorts_.size() + 1);
      } else {
        next.effort *= 4;
        plans_.push(next);
      }
    }
    return Progress::Failed;
  }

  [[nodiscard]] std::vector<Step> refuted_facts() const override { return attempt_->facts.blamed(attempt_->ground); }

  void build_model(Model& model) override {
    std::vector<Term> values;
    if (!attempt_->rounds.write_model(model)) attempt_->ground.build_model(model, values);
    attempt_->expansion.define_symbols(model);
  }

  bool vouches_for(Model& model) override { return is_model_of_facts(input_, model); }
  [[nodiscard]] std::string reason_unknown() const override { return "(incomplete (theory counting))"; }
  void report(Statistics& statistics) const override { statistics["finite.attempts"] += attempts_; }

 private:
  struct Plan {
    std::vector<uint32_t> sizes;  // by sort, and then the width
    size_t last_grown;
    uint64_t rank;
    uint64_t effort = kFirstAttemptEffort;

    // The queue takes the greatest first.
    bool operator<(const Plan& other) const {
      return std::pair(rank * rank * effort, rank) > std::pair(other.rank * other.rank * other.effort, other.rank);
    }
  };

  struct Attempt {
    Attempt(Environment environment, const Options& options, const quant::Expansion::Sizes& sizes)
        : expansion(environment, sizes), ground(environment, options, true), rounds(ground) {}

    quant::Expansion expansion;
    ground::Solver ground;
    quant::Rounds rounds;
    GuardedFacts facts;
  };

  void find_sorts() {
    const TermStore& terms = input_.environment.terms;
    HashSet<Term> seen;
    HashSet<Sort> reached;
    const auto reach = [&](Term term) {
      for (std::vector<Sort> pending{terms.sort(term)}; !pending.empty();) {
        const Sort sort = pending.back();
        pending.pop_back();
        input_.environment.budget.charge(4);
        if (!reached.insert(sort).second) continue;
        if (terms.kind(sort) == SortKind::Uninterpreted) sorts_.push_back(sort);
        for (const Sort part : part_sorts(terms, sort)) pending.push_back(part);
      }
    };
    for (const Fact& fact : input_.problem.facts) for_each_subterm(terms, fact.formula, seen, reach);
  }

  void plan(std::vector<uint32_t> sizes, size_t last_grown) { plans_.push({std::move(sizes), last_grown, ++planned_}); }

  // No size before the last one grown grows again, so each choice is reached once.
  void plan_larger(const Plan& smaller, size_t first, size_t end) {
    for (size_t i = std::max(first, smaller.last_grown); i < end; ++i) {
      std::vector<uint32_t> sizes = smaller.sizes;
      if (++sizes[i] <= kLargestSize) plan(std::move(sizes), i);
    }
  }

  Progress attempt(const Plan& plan) {
    const Environment& environment = input_.environment;
    const Slice slice(environment.budget, plan.effort);
    ++attempts_;
    environment.budget.charge(2000);
    quant::Expansion::Sizes sizes;
    for (const Sort sort : sorts_) sizes.emplace_back(sort, plan.sizes[sizes.size()]);
    attempt_ = std::make_unique<Attempt>(environment, options_, sizes);
    for (const auto& [sort, size] : sizes) {
      for (uint32_t i = 0; i < size; ++i) attempt_->ground.introduce(environment.terms.element(i, sort), 0, true);
    }
    if (!assert_facts(Unfolder(environment, sizes, plan.sizes.back()))) {
      return attempt_->expansion.has_failed() || has_endless_count_ ? Progress::Failed : Progress::Paused;
    }
    attempt_->ground.assume(attempt_->facts.guards());
    const ground::Outcome outcome = attempt_->ground.search();
    if (outcome == ground::Outcome::Paused) return Progress::Paused;
    if (outcome == ground::Outcome::Unsat) return Progress::Refuted;
    Model model(environment.rewriter, environment.budget);
    build_model(model);
    return is_model_of_facts(input_, model) ? Progress::Candidate : Progress::Failed;
  }

  bool assert_facts(Unfolder&& unfolder) {
    const auto expand = [&](Term formula) {
      const Term image = input_.environment.budget.slice_over() ? Term() : attempt_->expansion.expand(formula);
      return attempt_->expansion.has_failed() ? Term() : image;
    };
    for (size_t i = 0; i < input_.problem.facts.size(); ++i) {
      const Term formula = expand(unfolder.unfold(input_.problem.facts[i].formula));
      has_cut_range_ |= unfolder.has_cut_range();
      has_endless_count_ |= unfolder.has_endless_count();
      if (!formula || has_endless_count_) return false;
      attempt_->facts.add(input_, attempt_->ground, i, formula);
    }
    for (const Term constraint : unfolder.constraints()) {
      const Term formula = expand(constraint);
      if (!formula) return false;
      attempt_->ground.assert_formula(formula);
    }
    for (const Term constraint : attempt_->expansion.take_constraints()) attempt_->ground.assert_formula(constraint);
    return true;
  }

  const SearchInput input_;
  Options options_;
  std::vector<Sort> sorts_;
  std::priority_queue<Plan> plans_;
  std::unique_ptr<Attempt> attempt_;
  uint64_t planned_ = 0;
  uint64_t attempts_ = 0;
  bool has_cut_range_ = false;
  bool has_endless_count_ = false;
};

}  // namespace

std::unique_ptr<Search> make_sized_search(const SearchInput& input) { return std::make_unique<SizedSearch>(input); }

}  // namespace herbrand::counting
