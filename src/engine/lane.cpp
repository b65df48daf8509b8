#include "engine/lane.hpp"

#include <algorithm>

#include "engine/counting/searches.hpp"
#include "engine/proving/elaborator.hpp"
#include "engine/recfun/program.hpp"
#include "preprocess/preprocess.hpp"
#include "quant/model/model_checker.hpp"
#include "term/traversal.hpp"

namespace herbrand {
namespace {

constexpr uint64_t kFirstWorkPerShare = 20'000;
// Making a search costs as much as solving most problems does, so they join a few at a time.
constexpr size_t kJoiningPerPass = 2;
// A search on selected premises starts again on more of them after this much work, and then whenever its work doubles.
constexpr uint64_t kWorkUntilWidening = 16'000'000;
constexpr uint32_t kLargestSharedUnit = 16;
// For a second refutation, where the first has left no record.
constexpr uint64_t kLeastWorkOnProof = 20'000'000;
constexpr uint64_t kProofWorkFactor = 4;
// For the check of a model.
constexpr uint64_t kLeastWorkOnInput = 200'000;
constexpr uint64_t kLeastWorkOnFacts = 10'000'000;

}  // namespace

Lane::Lane(TermStore& source, Budget& budget, const std::vector<Assertion>& assertions, bool wants_proof)
    : source_(source),
      budget_(budget),
      transfer_(source, terms_, budget),
      derivation_(wants_proof                                            ? Derivation::Detail::Proofs
                  : std::ranges::any_of(assertions, &Assertion::tracked) ? Derivation::Detail::Cores
                                                                         : Derivation::Detail::None) {
  input_.reserve(assertions.size());
  for (const Assertion& assertion : assertions) {
    const Term formula = transfer_.copy(assertion.formula);
    input_.push_back({formula, derivation_.input(formula, assertion.position, assertion.tracked), assertion.is_goal});
    if (assertion.written) written_.emplace(assertion.position, assertion.written);
  }
  input_sorts_ = terms_.sort_count();
  input_symbols_ = terms_.symbol_count();
  has_counts_ = counting::has_counts(terms_, input_);
}

const Lane::Prepared& Lane::prepare(const Options& options) {
  const std::string settings = options.as_qbf ? "none" : options.preprocessing_settings();
  const auto known = std::ranges::find(prepared_, settings, &Prepared::settings);
  if (known != prepared_.end()) return *known;
  // The QBF engines have their own preprocessing.
  Problem problem = has_counts_               ? counting::prepare(environment_, options, derivation_, input_)
                    : options.as_qbf          ? Problem{input_, {}}
                    : options.recfun != "off" ? recfun::open_goals(environment_, derivation_, input_)
                                              : preprocess(rewriter_, budget_, options, derivation_, input_);
  std::vector<bool> tracked;
  for (const Fact& fact : problem.facts) tracked.push_back(derivation_.rests_on_tracked(fact.reason));
  return prepared_.emplace_back(Prepared{settings, std::move(problem), std::move(tracked)});
}

Answer Lane::run(const std::function<void()>& after_turn, uint64_t work_end) {
  size_t joined = 1;
  for (uint64_t work_per_share = kFirstWorkPerShare;; work_per_share += work_per_share / 2, joined += kJoiningPerPass) {
    if (std::ranges::all_of(runners_, &Runner::is_finished) || budget_.work() >= work_end) return Answer::Unknown;
    for (size_t i = 0; i < std::min(joined, runners_.size()); ++i) {
      Runner& runner = runners_[i];
      // A search that overran its last turn pays for it now.
      const uint64_t due = runner.entry.share * work_per_share;
      if (runner.is_finished || runner.work >= due) continue;
      if (const Answer answer = take_turn(runner, due - runner.work); answer != Answer::Unknown) {
        winner_ = &runner;
        return answer;
      }
      widen_premises(runner);
      if (after_turn) after_turn();
    }
  }
}

Answer Lane::take_turn(Runner& runner, uint64_t work) {
  if (!runner.search) {
    const Prepared& prepared = prepare(runner.entry.options);
    runner.problem = &prepared.problem;
    const SearchInput input{environment_, runner.entry.options, prepared.problem, prepared.tracked};
    runner.search = has_counts_ ? counting::make_counting_search(input) : make_search(input);
  }
  const uint64_t start = budget_.work();
  const Slice slice(budget_, work);
  if (!taken_units_.empty()) runner.search->learn_units(taken_units_);
  const Progress progress = runner.search->run();
  runner.work += budget_.work() - start;
  if (progress == Progress::Paused) return Answer::Unknown;
  runner.is_finished = true;
  if (progress == Progress::Refuted) {
    model_.reset();
    core_ = derivation_.inputs_of(runner.search->refuted_facts());
    return Answer::Unsat;
  }
  if (progress == Progress::Candidate && runner.problem->loss == Loss::None && earns_sat(runner)) return Answer::Sat;
  if (runner.problem->loss == Loss::None) {
    reason_unknown_ = runner.search->reason_unknown();
    // The client has asked to hear soon that triggers do not suffice.
    if (runner.entry.options.triggers_only && runner.entry.options.inst == "trigger") {
      for (Runner& other : runners_) other.is_finished = true;
    }
  } else if (reason_unknown_.empty()) {
    reason_unknown_ = "(incomplete (formulas were deleted))";
  }
  return Answer::Unknown;
}

proof::Certificate Lane::prove(const Options& options, const proof::Sources& sources) {
  proving::Elaborator elaborator(environment_, derivation_, [&](uint32_t position) {
    const auto found = written_.find(position);
    return found == written_.end() ? Term() : transfer_.copy(found->second);
  });
  proof::Line line = winner_->search->prove(elaborator);
  if (!line && !has_counts_) line = refute_again(elaborator, options);
  if (!line) {
    std::vector<proof::Line> premises;
    premises.reserve(input_.size());
    for (const Fact& fact : input_) premises.push_back(elaborator.fact(fact));
    line = elaborator.proof().hole(has_counts_ ? "counting" : unproved_kind(winner_->entry.options), {}, premises);
  }
  return elaborator.finish(line, source_, sources, options.instances || options.produce_proofs);
}

// The searches that keep a record go on, for a while.
proof::Line Lane::refute_again(proving::Elaborator& elaborator, const Options& options) {
  uint64_t spent = 0;
  for (Runner& runner : runners_) {
    spent += runner.work;
    runner.is_finished |= !unproved_kind(runner.entry.options).empty();
  }
  runners_.push_front({proving_search(options)});
  Runner* const first_winner = winner_;
  const std::vector<uint32_t> first_core = core_;
  const Answer answer = run({}, budget_.work() + kLeastWorkOnProof + kProofWorkFactor * spent);
  const proof::Line line = answer == Answer::Unsat ? winner_->search->prove(elaborator) : proof::Line();
  winner_ = first_winner;
  core_ = first_core;
  model_.reset();
  return line;
}

void Lane::widen_premises(Runner& runner) {
  const Loss loss = runner.problem->loss;
  Options& options = runner.entry.options;
  if (loss == Loss::None || options.premise_depth == 0) return;
  if (!runner.is_finished && runner.work < kWorkUntilWidening + 2 * runner.work_when_widened) return;
  runner.search->report(retired_statistics_);
  ++retired_statistics_["premises.widenings"];
  runner.search.reset();
  options.premise_depth = loss == Loss::DistantPremises ? options.premise_depth + 1 : 0;
  runner.work_when_widened = runner.work;
  runner.is_finished = false;
}

// Alternating quantifiers can make an input formula as hard to decide in the model as the problem was. Where one stays
// open, the preprocessed facts, which imply it and whose Skolem functions the model has, must be true.
bool Lane::earns_sat(Runner& runner) {
  auto candidate = std::make_unique<Model>(rewriter_, budget_);
  runner.search->build_model(*candidate);
  for (const Definition& definition : runner.problem->definitions)
    candidate->define(definition.symbol, definition.body);
  model_ = std::move(candidate);

  quant::ModelChecker checker(environment_, runner.entry.options, *model_);
  const std::vector<Term> formulas = formulas_of(input_);
  if (is_quantified(terms_, input_) && (runner.entry.options.triggers_only || !checker.has_elements_of(formulas)))
    return false;

  if (runner.search->vouches_for(*model_)) {
    return std::ranges::none_of(formulas, [&](Term formula) { return checker.decide(formula, 0) == Truth::False; });
  }

  const auto until = [&](uint64_t end) { return end - std::min(end, budget_.work()); };
  bool is_open = false;
  const uint64_t input_end = budget_.work() + kLeastWorkOnInput + runner.work / 2;
  for (const Term formula : formulas) {
    if (runner.search->is_admitted_definition(formula)) continue;
    // A sub-search knows nothing of recursive functions.
    const bool only_evaluates = is_open || !model_->recursive_symbols().empty();
    const Truth truth = checker.decide(formula, only_evaluates ? 0 : until(input_end));
    if (truth == Truth::False) return false;
    is_open |= truth == Truth::Unknown;
  }
  const uint64_t facts_end = budget_.work() + kLeastWorkOnFacts + 4 * runner.work;
  return !is_open || std::ranges::all_of(runner.problem->facts, [&](const Fact& fact) {
    return runner.search->is_admitted_definition(fact.formula) ||
           checker.decide(fact.formula, until(facts_end)) == Truth::True;
  });
}

// Preprocessing only ever adds symbols that can be chosen to suit a model, so a derived literal without them follows
// from the input.
bool Lane::is_small_input_literal(Term literal) const {
  uint32_t size = 0;
  bool is_fit = !terms_.has_quantifier(literal);
  walk(
      terms_, literal,
      [&](Term term) {
        const Kind kind = terms_.kind(term);
        is_fit = is_fit && ++size <= kLargestSharedUnit && kind != Kind::Element &&
                 terms_.sort(term).id < input_sorts_ && (kind != Kind::Apply || terms_.payload(term) < input_symbols_);
        return is_fit;
      },
      [](Term) {});
  return is_fit;
}

void Lane::give_units(std::vector<Term>& units) {
  if (!way_back_) way_back_ = std::make_unique<Transfer>(transfer_.inverse(budget_));
  for (const Runner& runner : runners_) {
    if (!runner.search || runner.is_finished) continue;
    for (const Term unit : runner.search->new_units()) {
      budget_.charge(5);
      if (shared_units_.insert(unit) && is_small_input_literal(unit)) units.push_back(way_back_->copy(unit));
    }
  }
}

void Lane::take_units(Terms units) {
  for (const Term original : units) {
    const Term unit = rewriter_.rewrite(transfer_.copy(original));
    if (shared_units_.insert(unit)) taken_units_.push_back(unit);
  }
}

void Lane::add_profiles(std::vector<quant::Profile>& profiles) {
  for (Runner& runner : runners_) {
    if (!runner.search || (winner_ != nullptr && winner_ != &runner)) continue;
    profiles.emplace_back(runner.search->profile()).search = runner.entry.description;
  }
}

void Lane::report(Statistics& statistics) const {
  accumulate(statistics, retired_statistics_);
  statistics["terms"] += terms_.size();
  for (const Prepared& prepared : prepared_) accumulate(statistics, prepared.problem.statistics);
  for (const Runner& runner : runners_) {
    if (!runner.search) continue;
    ++statistics["searches"];
    runner.search->report(statistics);
  }
}

}  // namespace herbrand
