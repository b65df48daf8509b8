#include "engine/function_model_search.hpp"

#include <algorithm>
#include <deque>
#include <numeric>

#include "ground/solver.hpp"
#include "quant/finite/expansion.hpp"
#include "quant/model/sub_search.hpp"

namespace herbrand {
namespace {

using Sizes = quant::Expansion::Sizes;

constexpr uint32_t kLargestFunctionUniverse = 16;
// With more sorts than this, all have one size.
constexpr size_t kMostIndependentSorts = 3;
constexpr uint64_t kBindingsPerAtom = 2000;
constexpr uint64_t kLeastWorkPerAtom = 50'000;

// The search for one choice of sizes.
class SizedSearch {
 public:
  SizedSearch(const SearchInput& input, const Sizes& sizes)
      : environment_(input.environment),
        expansion_(environment_, sizes),
        ground_(environment_, input.options, true),
        sub_search_(environment_, input.options) {
    environment_.budget.charge(2000);
    for (const auto& [sort, size] : sizes) {
      for (uint32_t i = 0; i < size; ++i) ground_.introduce(environment_.terms.element(i, sort), 0, true);
    }
    for (const Fact& fact : input.problem.facts) pending_.push_back({kTrueLit, fact.formula});
  }

  Progress run() {
    do {
      if (!assert_pending()) return expansion_.has_failed() ? Progress::Failed : Progress::Paused;
      const ground::Outcome outcome = ground_.search();
      if (outcome == ground::Outcome::Paused) return Progress::Paused;
      if (outcome == ground::Outcome::Unsat) return Progress::Refuted;
      add_witnesses();
      if (!pending_.empty()) continue;
      if (const Progress progress = add_instances(); pending_.empty()) return progress;
    } while (!environment_.budget.slice_over());
    return Progress::Paused;
  }

  void build_model(Model& model) {
    std::vector<Term> values;
    ground_.build_model(model, values);
    expansion_.define_symbols(model);
  }

  void report(Statistics& statistics) const { ground_.report(statistics); }

 private:
  struct Implication {
    Lit guard;
    Term formula;
  };

  bool assert_pending() {
    if (!pending_.empty()) ground_.assume({});
    for (; !pending_.empty(); pending_.pop_front()) {
      const Term formula = expansion_.expand(pending_.front().formula);
      if (!formula || expansion_.has_failed()) return false;
      ground_.assert_formula(formula, pending_.front().guard);
      for (const Term constraint : expansion_.take_constraints()) ground_.assert_formula(constraint);
    }
    return true;
  }

  // The literal of the atom if the branch relies on its having this value, else none.
  Lit relied_on(Term atom, Truth value) {
    environment_.budget.charge(2);
    const Lit lit = ground_.encoding().known_literal(atom);
    return lit && ground_.is_relevant(lit) && ground_.value(lit) == value ? lit : Lit();
  }

  void add_witnesses() {
    TermStore& terms = environment_.terms;
    for (const Term atom : expansion_.atoms()) {
      const Lit lit = relied_on(atom, Truth::False);
      if (!lit || !witnessed_.insert(atom).second) continue;
      std::vector<Term> witnesses;
      for (const Sort sort : terms.binder(atom).sorts) {
        witnesses.push_back(terms.fresh_constant(SymbolKind::Skolem, "sk", sort));
      }
      pending_.push_back({~lit, terms.negate(environment_.rewriter.substitute(terms.body(atom), witnesses))});
    }
  }

  // Returns how the search stands if there are none.
  Progress add_instances() {
    const TermStore& terms = environment_.terms;
    const Budget& budget = environment_.budget;
    if (expansion_.atoms().empty()) return Progress::Candidate;
    Model model(environment_.rewriter, environment_.budget);
    build_model(model);
    quant::Specializer specializer(environment_, model);
    Progress progress = Progress::Candidate;
    std::vector<Term> values;
    for (const Term atom : expansion_.atoms()) {
      const Lit lit = relied_on(atom, Truth::True);
      if (!lit) continue;
      if (!pending_.empty() && budget.slice_over()) break;
      if (model.evaluate(atom, {}, kBindingsPerAtom) == kTrue) continue;
      const quant::Finding finding =
          sub_search_.falsify(specializer, terms.binder(atom).sorts, terms.body(atom), effort_, values);
      if (finding == quant::Finding::None) continue;
      if (finding == quant::Finding::OutOfWork) {
        if (pending_.empty()) effort_ *= 2;
        return Progress::Paused;
      }
      progress = Progress::Failed;
      if (finding == quant::Finding::TooDeep) continue;
      for (Term& value : values) value = environment_.rewriter.rewrite(value);
      const Term instance = environment_.rewriter.substitute(terms.body(atom), values);
      if (instances_.insert(pair_key(atom.id, instance.id)).second) pending_.push_back({lit, instance});
    }
    return progress;
  }

  Environment environment_;
  quant::Expansion expansion_;
  ground::Solver ground_;
  quant::SubSearch sub_search_;
  std::deque<Implication> pending_;
  HashSet<Term> witnessed_;
  HashSet<uint64_t> instances_;
  uint64_t effort_ = kLeastWorkPerAtom;
};

class FunctionModelSearch final : public Search {
 public:
  explicit FunctionModelSearch(const SearchInput& input) : input_(input) {}

  Progress run() override {
    if (attempts_ == 0) find_sorts();
    while (!input_.environment.budget.slice_over()) {
      if (!search_) {
        if (untried_.empty() && !list_sizes()) return Progress::Failed;
        search_ = std::make_unique<SizedSearch>(input_, untried_.front());
        untried_.pop_front();
        ++attempts_;
      }
      const Progress progress = search_->run();
      if (progress == Progress::Paused) continue;
      if (progress == Progress::Candidate || sorts_.empty()) return progress;
      search_->report(earlier_);
      search_.reset();
    }
    return Progress::Paused;
  }

  [[nodiscard]] std::vector<Step> refuted_facts() const override { return all_tracked_facts(input_); }

  void build_model(Model& model) override { search_->build_model(model); }

  void report(Statistics& statistics) const override {
    accumulate(statistics, earlier_);
    if (search_) search_->report(statistics);
    statistics["finite.attempts"] += attempts_;
    statistics["finite.largest_size"] += largest_;
  }

 private:
  void find_sorts() {
    const TermStore& terms = input_.environment.terms;
    std::vector<Sort> reached;
    HashSet<Sort> is_reached;
    const auto reach = [&](Sort sort) {
      if (is_reached.insert(sort).second) reached.push_back(sort);
    };
    HashSet<Term> seen;
    for (const Fact& fact : input_.problem.facts) {
      for_each_subterm(terms, fact.formula, seen, [&](Term term) {
        input_.environment.budget.charge(4);
        reach(terms.sort(term));
        if (terms.kind(term) == Kind::Element) least_ = std::max(least_, terms.payload(term) + 1);
      });
    }
    sorts_.clear();
    for (size_t next = 0; next < reached.size(); ++next) {
      if (terms.kind(reached[next]) == SortKind::Uninterpreted) sorts_.push_back(reached[next]);
      for (const Sort part : part_sorts(terms, reached[next])) reach(part);
    }
  }

  // Lists the choices with the next largest size, by their sum. Returns false if there are no more.
  bool list_sizes() {
    largest_ = std::max(largest_ + 1, least_);
    if (largest_ > kLargestFunctionUniverse) return false;
    const uint32_t smallest = sorts_.size() <= kMostIndependentSorts ? least_ : largest_;
    std::vector<Sizes> choices(1);
    for (const Sort sort : sorts_) {
      std::vector<Sizes> longer;
      for (const Sizes& sizes : choices) {
        for (uint32_t size = smallest; size <= largest_; ++size) longer.emplace_back(sizes).emplace_back(sort, size);
      }
      choices = std::move(longer);
    }
    const auto sum = [](const Sizes& sizes) {
      return std::accumulate(sizes.begin(), sizes.end(), 0U,
                             [](uint32_t total, auto own) { return total + own.second; });
    };
    std::ranges::stable_sort(choices, {}, sum);
    for (const Sizes& sizes : choices) {
      if (sizes.empty() || std::ranges::count(sizes, largest_, &Sizes::value_type::second) > 0)
        untried_.push_back(sizes);
    }
    return true;
  }

  const SearchInput input_;
  std::vector<Sort> sorts_;
  uint32_t least_ = 1;  // enough for the elements that the facts name
  uint32_t largest_ = 0;
  std::deque<Sizes> untried_;
  std::unique_ptr<SizedSearch> search_;
  uint64_t attempts_ = 0;
  Statistics earlier_;
};

}  // namespace

std::unique_ptr<Search> make_function_model_search(const SearchInput& input) {
  return std::make_unique<FunctionModelSearch>(input);
}

}  // namespace herbrand
