// MBQI-Enum (Kondylidou, Reynolds and Blanchette): replaces the values of a counterexample by enumerated terms.
//
// Variable by variable, it takes the first term of the variable's grammar with which the body can still be false in the
// candidate, and else keeps the value. A term may use the later variables. It is tried by evaluation on this and on
// stored counterexamples, and only then, for the first few terms, by a sub-search with the later variables free.
// With the option `mbqi-terms`, a variable whose value came with a term from its instantiation set keeps that term.
// The paper has no such sets, but on problems with functions their terms refute far more than enumerated ones.
//
//   forall x. x != a + 1, with a = 5:   the value 6 would exclude only this a; the term a + 1 excludes all
#include "quant/syntax/mbqi_enum_strategy.hpp"

#include <algorithm>

#include "quant/lambda/abstraction.hpp"
#include "quant/mbqi/mbqi_strategy.hpp"
#include "quant/syntax/choice_terms.hpp"
#include "quant/syntax/grammar.hpp"

namespace herbrand::quant {
namespace {

// A variable gets more terms to try each time that its quantifier needs another instance.
constexpr size_t kTermsPerRefinement = 48;
constexpr size_t kMostTermsTried = 3000;
constexpr size_t kStoredCounterexamples = 3;
constexpr uint32_t kSearchesPerVariable = 2;
// Where inner quantifiers leave evaluation without a verdict.
constexpr uint32_t kSearchesPerOpenVariable = 12;
constexpr uint64_t kWorkPerTermSearch = 20'000;

class MbqiEnumStrategy final : public MbqiStrategy {
 public:
  explicit MbqiEnumStrategy(const Context& context)
      : MbqiStrategy(context), evaluation_(context_), choice_terms_(context_) {}

 private:
  struct History {
    std::vector<std::unique_ptr<Grammar>> grammars;  // by variable
    std::deque<std::vector<Term>> counterexamples;
    size_t refinements = 0;
  };

  bool instantiate(Quantifier& quantifier, std::span<const Member> counterexample) override {
    const bool trusts_sets = context_.options.mbqi_terms;
    given_.assign(counterexample.begin(), counterexample.end());
    for (size_t i = 0; i < given_.size(); ++i) {
      if (!trusts_sets && is_enumerated(quantifier.sorts[i])) given_[i].term = Term();
    }
    const auto is_named = [](const Member& member) { return static_cast<bool>(member.term); };
    if (std::ranges::all_of(given_, is_named)) return insist(quantifier, counterexample);
    if (quantifier.id >= histories_.size()) histories_.resize(quantifier.id + 1);
    quantifier_ = &quantifier;
    history_ = &histories_[quantifier.id];
    history_->grammars.resize(counterexample.size());
    ++history_->refinements;
    evaluation_.start(*candidate_, quantifier);
    values_.clear();
    for (const Member& member : counterexample) values_.push_back(member.value);
    const std::vector<Term> original = values_;

    std::vector<Member> members(counterexample.begin(), counterexample.end());
    choices_.clear();
    for (uint32_t i = 0; i < members.size(); ++i) {
      const Term found = !given_[i].term && is_enumerated(quantifier.sorts[i]) ? enumerate(i) : Term();
      choices_.push_back(found ? found : context_.rewriter.rewrite(values_[i]));
      if (found || values_[i] != members[i].value) members[i] = {values_[i], found};
    }
    store(original);
    std::vector<Term> terms(members.size());
    for (size_t i = members.size(); i-- > 0;) {
      const Term term = members[i].term;
      terms[i] = term ? context_.rewriter.substitute(term, terms) : candidate_->term_for(members[i].value);
    }
    for (Term& term : terms) term = choice_terms_.skolemize(term);
    const bool has_added = context_.gate.insist(quantifier, Terms(terms), context_.origin);
    // An array or a record spelled with terms of the branch is often the better instance, so it is added as well.
    // So too a function of the branch.
    const bool wants_both = trusts_sets ? !std::ranges::all_of(quantifier.sorts, is_numeric)
                                        : lambda::binds_function(context_.terms, quantifier.term) &&
                                              std::ranges::all_of(counterexample, is_named);
    if (context_.ground.in_conflict() || (has_added && !wants_both)) return has_added;
    return insist(quantifier, counterexample) || has_added;
  }

  // Every element of an uninterpreted sort is the value of a term of the branch already.
  [[nodiscard]] bool is_enumerated(Sort sort) const {
    return context_.terms.kind(sort) != SortKind::Uninterpreted && sort != kBool;
  }

  // Values that do not depend on the universes can be tried in later candidates.
  void store(const std::vector<Term>& values) {
    const auto is_fixed = [&](Sort sort) { return sort == kBool || is_numeric(sort) || context_.terms.has_bits(sort); };
    if (values.size() == 1 || !std::ranges::all_of(quantifier_->sorts, is_fixed)) return;
    if (history_->counterexamples.size() == kStoredCounterexamples) history_->counterexamples.pop_back();
    history_->counterexamples.push_front(values);
  }

  // The first term that will do for the variable, or none. With one, `values_` is a counterexample that fits it.
  Term enumerate(uint32_t variable) {
    Grammar& grammar = grammar_of(variable);
    const size_t limit = std::min(kMostTermsTried, kTermsPerRefinement * history_->refinements);
    const bool is_last =
        std::ranges::all_of(std::span(given_).subspan(variable + 1), [](Member later) { return later.term != Term(); });
    const bool is_open = !evaluation_.evaluate(values_);
    uint32_t searches = is_open ? kSearchesPerOpenVariable : is_last ? 0 : kSearchesPerVariable;
    // Only a search finds the later arguments at which a function tells two cases apart.
    if (context_.terms.is_function(quantifier_->sorts[variable]) && (is_open || !is_last)) {
      searches = kSearchesPerOpenVariable + history_->refinements;
    }
    HashSet<Term> tried;
    choices_.emplace_back();
    Term found;
    for (size_t index = 0; index < limit && !found; ++index) {
      const Term term = choices_.back() = grammar.term(quantifier_->sorts[variable], index);
      if (!term) break;
      context_.budget.charge(25);
      choice_terms_.interpret(candidate_->model());
      const Term value = candidate_->model().evaluate(term, values_);
      if (!value || (!tried.insert(value).second && context_.terms.is_closed(term))) continue;
      const auto fails = [&](const std::vector<Term>& later) { return fails_with(later); };
      if (value == values_[variable] || (!is_open && fails(values_)) ||
          (!is_open && !is_last && std::ranges::any_of(history_->counterexamples, fails)) ||
          (searches > 0 && !context_.budget.slice_over() && can_fail(searches))) {
        found = term;
      }
    }
    choices_.pop_back();
    return found;
  }

  // Gives the variables that have a choice its value, the last first, as a choice may use later variables.
  // Returns whether evaluation could tell them all.
  bool follow_choices(std::vector<Term>& values) {
    for (size_t i = choices_.size(); i < values.size(); ++i) {
      if (given_[i].term) values[i] = given_[i].value;
    }
    for (size_t i = choices_.size(); i-- > 0;) values[i] = candidate_->model().evaluate(choices_[i], values);
    return std::ranges::find(values, Term()) == values.end();
  }

  bool fails_with(const std::vector<Term>& later) {
    trial_ = later;
    if (!follow_choices(trial_) || evaluation_.evaluate(trial_) != kFalse) return false;
    values_ = trial_;
    return true;
  }

  bool can_fail(uint32_t& searches) {
    --searches;
    TermStore& terms = context_.terms;
    std::vector<Term> substitution;
    for (const Member& member : given_) {
      substitution.push_back(member.term ? context_.rewriter.rewrite(member.value)
                                         : terms.var(substitution.size(), terms.sort(member.value)));
    }
    for (size_t i = choices_.size(); i-- > 0;)
      substitution[i] = context_.rewriter.substitute(choices_[i], substitution);
    const Term body = context_.rewriter.substitute(terms.body(quantifier_->term), substitution);
    const Finding finding =
        sub_search_.falsify(candidate_->specializer(), quantifier_->sorts, body, kWorkPerTermSearch, trial_);
    if (finding != Finding::Found || !follow_choices(trial_)) return false;
    values_ = trial_;
    return true;
  }

  Grammar& grammar_of(uint32_t variable) {
    std::unique_ptr<Grammar>& grammar = history_->grammars[variable];
    if (grammar) return *grammar;
    const Environment environment = context_.ground.environment();
    const std::vector<std::string_view> wanted = split(context_.options.grammar, ',');
    const auto wants = [&](std::string_view word) { return std::ranges::find(wanted, word) != wanted.end(); };
    Vocabulary vocabulary;
    if (wants("local")) vocabulary.add_symbols_of(environment, context_.terms.body(quantifier_->term));
    for (uint32_t later = variable + 1; wants("vars") && later < quantifier_->variable_count(); ++later) {
      vocabulary.add_leaf(context_.terms.var(later, quantifier_->sorts[later]));
    }
    if (wants("global")) add_global_symbols(vocabulary);
    if (wants("choice")) vocabulary.choice = &choice_terms_.operators();
    grammar = std::make_unique<Grammar>(environment, vocabulary);
    return *grammar;
  }

  void add_global_symbols(Vocabulary& vocabulary) {
    TermStore& terms = context_.terms;
    if (!global_) {
      global_.emplace();
      const ground::Encoding& encoding = context_.ground.encoding();
      for (BoolVar var = 0; var < encoding.variable_count(); ++var) {
        const ground::Variable& known = encoding.variable(var);
        if (known.term && known.generation == 0) global_->add_symbols_of(context_.ground.environment(), known.term);
      }
    }
    context_.budget.charge(5 * (global_->leaves.size() + global_->functions.size()));
    for (const Term leaf : global_->leaves) vocabulary.add_leaf(leaf);
    for (const Symbol function : global_->functions) vocabulary.add_symbol(terms, function);
  }

  // Its own, as a counterexample arrives in the middle of a sweep.
  TableSearch evaluation_;
  ChoiceTerms choice_terms_;
  std::deque<History> histories_;  // by quantifier
  std::optional<Vocabulary> global_;

  const Quantifier* quantifier_ = nullptr;
  History* history_ = nullptr;
  std::vector<Member> given_;
  std::vector<Term> values_;   // the counterexample, as it now stands
  std::vector<Term> choices_;  // for the first variables: a term, or a value
  std::vector<Term> trial_;
};

}  // namespace

std::unique_ptr<Strategy> make_mbqi_enum_strategy(const Context& context) {
  return std::make_unique<MbqiEnumStrategy>(context);
}

}  // namespace herbrand::quant
