#include "engine/query.hpp"

#include <algorithm>

#include "engine/recfun/program.hpp"
#include "preprocess/preprocess.hpp"
#include "quant/model/model_checker.hpp"

namespace herbrand {
namespace {

constexpr uint64_t kFirstWorkPerShare = 20'000;
// Making a search costs as much as solving most problems does, so they join a few at a time.
constexpr size_t kJoiningPerPass = 2;
// For the check of a model.
constexpr uint64_t kLeastWorkOnInput = 200'000;
constexpr uint64_t kLeastWorkOnFacts = 10'000'000;

}  // namespace

Query::Query(Environment environment, const Options& options, Terms input, std::vector<bool> tracked)
    : environment_(environment),
      derivation_(std::ranges::find(tracked, true) != tracked.end()),
      tracked_(std::move(tracked)) {
  for (size_t i = 0; i < input.size(); ++i) {
    input_.push_back({input[i], tracked_[i] ? derivation_.input(input[i], i) : Step()});
  }
  for (ScheduleEntry& entry : choose_schedule(environment.terms, options, input_))
    runners_.push_back({std::move(entry)});
}

const Query::Prepared& Query::prepare(const Options& options) {
  const std::string settings = options.preprocessing_settings();
  const auto known = std::ranges::find(prepared_, settings, &Prepared::settings);
  if (known != prepared_.end()) return *known;
  Problem problem = options.recfun != "off"
                        ? recfun::open_goals(environment_, input_)
                        : preprocess(environment_.rewriter, environment_.budget, options, derivation_, input_);
  std::vector<bool> tracked;
  for (const Fact& fact : problem.facts) tracked.push_back(derivation_.rests_on_input(fact.reason));
  return prepared_.emplace_back(Prepared{settings, std::move(problem), std::move(tracked)});
}

Answer Query::run() {
  size_t joined = 1;
  for (uint64_t work_per_share = kFirstWorkPerShare;; work_per_share += work_per_share / 2, joined += kJoiningPerPass) {
    if (std::ranges::all_of(runners_, &Runner::is_finished)) return Answer::Unknown;
    for (Runner& runner : std::span(runners_).first(std::min(joined, runners_.size()))) {
      // A search that overran its last turn pays for it now.
      const uint64_t due = runner.entry.share * work_per_share;
      if (runner.is_finished || runner.work >= due) continue;
      if (const Answer answer = take_turn(runner, due - runner.work); answer != Answer::Unknown) {
        winner_ = &runner;
        return answer;
      }
    }
  }
}

Answer Query::take_turn(Runner& runner, uint64_t work) {
  Budget& budget = environment_.budget;
  if (!runner.search) {
    const Prepared& prepared = prepare(runner.entry.options);
    runner.problem = &prepared.problem;
    runner.search = make_search({environment_, runner.entry.options, prepared.problem, prepared.tracked});
  }
  const uint64_t start = budget.work();
  const Slice slice(budget, work);
  const Progress progress = runner.search->run();
  runner.work += budget.work() - start;
  if (progress == Progress::Paused) return Answer::Unknown;
  runner.is_finished = true;
  if (progress == Progress::Refuted) {
    model_.reset();
    core_ = derivation_.inputs_of(runner.search->refuted_facts());
    return Answer::Unsat;
  }
  if (progress == Progress::Candidate && has_model(runner)) return Answer::Sat;
  reason_unknown_ = runner.search->reason_unknown();
  return Answer::Unknown;
}

// Alternating quantifiers can make an input formula as hard to decide in the model as the problem was. Where one stays
// open, the preprocessed facts, which imply it and whose Skolem functions the model has, must be true.
bool Query::has_model(Runner& runner) {
  auto candidate = std::make_unique<Model>(environment_.rewriter, environment_.budget);
  runner.search->build_model(*candidate);
  for (const Definition& definition : runner.problem->definitions)
    candidate->define(definition.symbol, definition.body);
  model_ = std::move(candidate);

  quant::ModelChecker checker(environment_, runner.entry.options, *model_);
  std::vector<Term> formulas;
  for (const Fact& fact : input_) formulas.push_back(fact.formula);
  const bool is_quantified =
      std::ranges::any_of(formulas, [&](Term formula) { return environment_.terms.has_quantifier(formula); });
  if (is_quantified && !checker.has_elements_of(formulas)) return false;

  if (runner.search->vouches_for(*model_)) {
    return std::ranges::none_of(formulas, [&](Term formula) { return checker.decide(formula, 0) == Truth::False; });
  }

  const Budget& budget = environment_.budget;
  const auto until = [&](uint64_t end) { return end - std::min(end, budget.work()); };
  bool is_open = false;
  const uint64_t input_end = budget.work() + kLeastWorkOnInput + runner.work / 2;
  for (const Term formula : formulas) {
    if (runner.search->is_admitted_definition(formula)) continue;
    // A sub-search knows nothing of recursive functions.
    const bool only_evaluates = is_open || !model_->recursive_symbols().empty();
    const Truth truth = checker.decide(formula, only_evaluates ? 0 : until(input_end));
    if (truth == Truth::False) return false;
    is_open |= truth == Truth::Unknown;
  }
  const uint64_t facts_end = budget.work() + kLeastWorkOnFacts + 4 * runner.work;
  return !is_open || std::ranges::all_of(runner.problem->facts, [&](const Fact& fact) {
    return runner.search->is_admitted_definition(fact.formula) ||
           checker.decide(fact.formula, until(facts_end)) == Truth::True;
  });
}

std::string Query::describe_instances() {
  std::string text;
  for (Runner& runner : runners_) {
    if (!runner.search || (winner_ != nullptr && winner_ != &runner)) continue;
    text.append("search").append(runner.entry.description).append(": ").append(runner.search->describe_instances());
  }
  return text;
}

void Query::report(Statistics& statistics) const {
  for (const Runner& runner : runners_) {
    if (!runner.search) continue;
    ++statistics["searches"];
    runner.search->report(statistics);
  }
}

}  // namespace herbrand
