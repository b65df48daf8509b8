// Decides monadic problems with counts, for all finite sizes at once, and proves some others.
//
// The ground solver has the abstracted facts and the constraints of a Diagram. It looks first for a solution within the
// drawn regions, which is a model; if there is none, for any solution, from which the diagram learns a law or more
// regions. Both are finitely many. If the model is none after all, the problem is not monadic: then each region gets a
// witness, and quantifiers are instantiated for a growing number of rounds.
//
//   most(A, B), most(A, C), no(A, B and C)    is refuted by one law, with no region drawn
#include <algorithm>

#include "engine/counting/diagram.hpp"
#include "engine/counting/guards.hpp"
#include "engine/counting/searches.hpp"
#include "quant/profile.hpp"
#include "quant/rounds.hpp"
#include "term/quantifier_plan.hpp"

namespace herbrand::counting {
namespace {

constexpr uint64_t kFirstPhaseEffort = 300'000;
// A model is looked for within each of these in turn. A larger one could not be checked.
constexpr uint64_t kModelSizes[] = {8, 64, 1024, kMostValuesOfVariable};

// Instantiation may never end, so this lets a branch through after some rounds.
class RationedRounds final : public ground::Extension {
 public:
  explicit RationedRounds(ground::Solver& ground) : rounds_(ground) { ground.set_extension(*this); }

  void allow(uint64_t rounds) { left_ = rounds; }
  [[nodiscard]] bool is_used_up() const { return left_ == 0; }
  quant::Rounds& rounds() { return rounds_; }

 private:
  ground::Extension& inner() { return rounds_; }
  void quantifier_assigned(Term quantifier, Lit lit) override { inner().quantifier_assigned(quantifier, lit); }
  void before_merge(Node root, Node absorbed) override { inner().before_merge(root, absorbed); }
  void propagate() override { inner().propagate(); }
  bool check(ground::Stage stage) override {
    if (left_ == 0 || !inner().check(stage)) return false;
    --left_;
    return true;
  }

  quant::Rounds rounds_;
  uint64_t left_ = 0;
};

class VennSearch final : public Search {
 public:
  explicit VennSearch(const SearchInput& input)
      : input_(input),
        environment_(input.environment),
        budget_(environment_.budget),
        abstraction_(abstract_counts(environment_, input.problem.facts)),
        diagram_(environment_, abstraction_.families),
        formulas_(abstraction_.formulas) {
    formulas_.insert(formulas_.end(), abstraction_.lemmas.begin(), abstraction_.lemmas.end());
    restart();
  }

  Progress run() override {
    Progress progress = Progress::Paused;
    while (progress == Progress::Paused && !budget_.slice_over()) progress = step();
    return progress;
  }

  [[nodiscard]] std::vector<Step> refuted_facts() const override { return core_->facts.blamed(core_->ground); }
  void build_model(Model& model) override { diagram_.populate(*solution_, model); }
  bool vouches_for(Model& model) override { return is_model_of_facts(input_, model); }
  [[nodiscard]] std::string reason_unknown() const override { return "(incomplete (theory counting))"; }

  quant::Profile profile() override {
    if (!core_->rounds) return Search::profile();
    return quant::make_profile(core_->rounds->rounds());
  }

  void report(Statistics& statistics) const override {
    accumulate(statistics, earlier_);
    diagram_.report(statistics);
    report_core(statistics);
  }

 private:
  struct Core {
    Core(const SearchInput& input, bool instantiates) : ground(input.environment, input.options, instantiates) {
      if (instantiates) rounds.emplace(ground);
    }

    ground::Solver ground;
    std::optional<RationedRounds> rounds;
    GuardedFacts facts;
    Lit is_complete;
    bool may_be_complete = true;
  };

  void report_core(Statistics& statistics) const {
    core_->ground.report(statistics);
    if (core_->rounds) core_->rounds->rounds().report(statistics);
  }

  void restart() {
    if (core_) report_core(earlier_);
    budget_.charge(2000);
    core_ = std::make_unique<Core>(input_, instantiates_);
    ground::Solver& ground = core_->ground;
    for (size_t i = 0; i < abstraction_.formulas.size(); ++i) core_->facts.add(input_, ground, i, formulas_[i]);
    const auto assert_all = [&](Terms formulas) {
      for (const Term formula : formulas) ground.assert_formula(formula);
    };
    assert_all(abstraction_.lemmas);
    assert_all(diagram_.constraints());
    if (instantiates_) {
      assert_all(abstraction_.axioms);
      assert_all(diagram_.witnesses());
    }
    core_->is_complete = guard(diagram_.is_complete());
    begin_phase(true);
  }

  Lit guard(Term formula) {
    core_->ground.assume({});
    const Lit lit = core_->ground.fresh_literal();
    core_->ground.assert_formula(formula, lit);
    return lit;
  }

  void assume(std::initializer_list<Lit> further) {
    std::vector<Lit> assumptions = core_->facts.guards();
    assumptions.insert(assumptions.end(), further);
    core_->ground.assume(assumptions);
  }

  void begin_phase(bool within_regions) {
    is_within_regions_ = within_regions;
    work_left_ = effort_;
    if (core_->rounds) core_->rounds->allow(allowed_rounds_);
    assume({within_regions ? core_->is_complete : ~core_->is_complete});
  }

  ground::Outcome search() {
    const uint64_t start = budget_.work();
    const Slice slice(budget_, std::min(work_left_, budget_.slice_end() - start));
    const ground::Outcome outcome = core_->ground.search();
    work_left_ -= std::min(work_left_, budget_.work() - start);
    return outcome;
  }

  Progress step() {
    const ground::Outcome outcome = search();
    if (outcome == ground::Outcome::Paused) {
      if (work_left_ > 0) return Progress::Paused;
      // Either phase may be the easy one.
      if (!is_within_regions_) effort_ *= 2;
      work_left_ = effort_;
      if (core_->may_be_complete) begin_phase(!is_within_regions_);
    } else if (outcome == ground::Outcome::Unsat) {
      // The literal only ever implies something, so its negation is no part of a refutation.
      const Lits failed = core_->ground.failed_assumptions();
      if (!is_within_regions_ || std::ranges::count(failed, core_->is_complete.var(), &Lit::var) == 0) {
        return Progress::Refuted;
      }
      core_->may_be_complete = false;
      begin_phase(false);
    } else {
      read_solution();
      if (solution_->evaluate(diagram_.is_complete()) == kTrue) return use_complete_solution();
      refine();
    }
    return Progress::Paused;
  }

  void read_solution() {
    solution_ = std::make_unique<Model>(environment_.rewriter, budget_);
    std::vector<Term> values;
    core_->ground.build_model(*solution_, values);
  }

  void refine() {
    const Slice slice(budget_, refinement_effort_);
    switch (diagram_.refine(*solution_, formulas_)) {
      case Diagram::Change::Regions: return restart();
      case Diagram::Change::Law:
        core_->ground.assume({});
        core_->ground.assert_formula(diagram_.last_law());
        break;
      case Diagram::Change::None: refinement_effort_ *= 4; break;
    }
    begin_phase(false);
  }

  Progress use_complete_solution() {
    if (instantiates_) {
      if (!core_->rounds->is_used_up()) return Progress::Failed;
      allowed_rounds_ *= 2;
      core_->may_be_complete = true;
      begin_phase(true);
      return Progress::Paused;
    }
    if (shrink_solution()) {
      Model model(environment_.rewriter, budget_);
      build_model(model);
      if (is_model_of_facts(input_, model)) return Progress::Candidate;
    }
    instantiates_ = true;
    restart();
    return Progress::Paused;
  }

  // Returns whether it is small enough to be checked.
  bool shrink_solution() {
    return std::ranges::any_of(kModelSizes, [&](uint64_t size) {
      if (solution_->evaluate(diagram_.fits_in(size)) == kTrue) return true;
      assume({core_->is_complete, guard(diagram_.fits_in(size))});
      const Slice slice(budget_, effort_);
      if (core_->ground.search() != ground::Outcome::Consistent) return false;
      read_solution();
      return true;
    });
  }

  const SearchInput input_;
  Environment environment_;
  Budget& budget_;
  Abstraction abstraction_;
  Diagram diagram_;
  std::vector<Term> formulas_;  // by fact, and then the lemmas
  std::unique_ptr<Core> core_;
  std::unique_ptr<Model> solution_;
  bool instantiates_ = false;
  bool is_within_regions_ = true;
  uint64_t effort_ = kFirstPhaseEffort;
  uint64_t work_left_ = 0;
  uint64_t refinement_effort_ = 8 * kFirstPhaseEffort;
  uint64_t allowed_rounds_ = 4;
  Statistics earlier_;
};

}  // namespace

std::unique_ptr<Search> make_venn_search(const SearchInput& input) { return std::make_unique<VennSearch>(input); }

}  // namespace herbrand::counting
