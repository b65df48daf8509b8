#include "engine/solver.hpp"

#include <algorithm>
#include <new>
#include <numeric>
#include <optional>
#include <utility>

#include "engine/core_minimiser.hpp"
#include "engine/dialogue_search.hpp"
#include "engine/query.hpp"
#include "engine/schedule.hpp"

namespace herbrand {
namespace {

// The dialogue's search looks at the limits between slices, since one that strikes within a slice destroys it.
constexpr uint64_t kWorkPerSlice = 20'000;
constexpr double kSecondsOfGrace = 0.05;
constexpr size_t kAssertionsPerSlice = 256;
// After so much, a query is worth the whole schedule.
constexpr uint64_t kWorkOfDialogue = 200'000;
constexpr uint64_t kWorkOfDialogueByTriggers = 3'000'000;

constexpr uint32_t kNoPosition = UINT32_MAX;

template <class Number>
Number tighter(Number limit, Number other) {
  return limit == 0 || other == 0 ? limit + other : std::min(limit, other);
}

}  // namespace

struct Solver::State {
  struct Scope {
    size_t assertions;
    size_t definitions;
  };

  explicit State(Options initial) : options(std::move(initial)) {}

  [[nodiscard]] double seconds() const {
    return tighter(options.time_limit, static_cast<double>(options.timeout) / 1000);
  }
  [[nodiscard]] uint64_t work() const { return tighter(options.work_limit, options.rlimit * kWorkPerResourceUnit); }

  void end_query() {
    if (query) query->report(finished_statistics);
    query.reset();
    certificate.reset();
    dialogue_model.reset();
    has_dialogue_candidate = false;
  }

  void end_dialogue() {
    if (dialogue) dialogue->report(finished_statistics);
    dialogue.reset();
    has_dialogue_candidate = false;
  }

  // Whether triggers and the ground solver know all that the assertions are made of.
  bool suits_dialogue() {
    if (!definitions.empty() || names_a_search(options)) return false;
    if (!options.triggers_only && (queries == 0 || !options.incremental)) return false;
    while (first_order < assertions.size() && !terms.is_higher_order(assertions[first_order].formula)) ++first_order;
    return first_order == assertions.size();
  }

  void keep_assertions(size_t count) {
    assertions.resize(count);
    first_order = std::min(first_order, count);
  }

  void check_soft_limits(uint64_t start) const {
    if (work() > 0 && budget.work() - start >= work()) throw LimitReached(Limit::Work);
    if (seconds() > 0 && budget.seconds_in_query() >= seconds()) throw LimitReached(Limit::Time);
  }

  // Gives the dialogue's search a few of the assertions that it lacks. Assumptions are a scope of their own.
  void feed_dialogue(std::span<const Assertion> input) {
    const size_t first = dialogue->size();
    const auto next_scope = std::ranges::upper_bound(scopes, first, {}, &Scope::assertions);
    const bool is_assumed = first >= first_assumption;
    const size_t end = is_assumed                   ? input.size()
                       : next_scope == scopes.end() ? first_assumption
                                                    : next_scope->assertions;
    dialogue->add(input.subspan(first, std::min(end - first, kAssertionsPerSlice)),
                  next_scope - scopes.begin() + (is_assumed ? 1 : 0));
  }

  Progress run_dialogue(std::span<const Assertion> input, uint64_t start) {
    const std::string settings = std::to_string(options.seed) + (options.triggers_only ? "t" : "");
    if (dialogue && (dialogue->is_mostly_stale() || settings != dialogue_settings)) end_dialogue();
    dialogue_settings = settings;
    if (!dialogue) dialogue = std::make_unique<DialogueSearch>(Environment{terms, rewriter, budget}, options);
    is_within_dialogue = true;
    dialogue->keep_scopes(std::exchange(stable_depth, scopes.size()));
    Progress progress = Progress::Paused;
    for (uint64_t left = options.triggers_only ? kWorkOfDialogueByTriggers : kWorkOfDialogue;
         progress == Progress::Paused && left > 0;) {
      is_within_dialogue = true;
      if (dialogue->size() < input.size()) {
        feed_dialogue(input);
      } else {
        const uint64_t before = budget.work();
        const Slice slice(budget, kWorkPerSlice);
        progress = dialogue->run();
        left -= std::min(left, budget.work() - before);
      }
      is_within_dialogue = false;
      if (progress == Progress::Paused) check_soft_limits(start);
    }
    return progress;
  }

  Model& candidate_of_dialogue() {
    if (!dialogue_model) {
      auto model = std::make_unique<Model>(rewriter, budget);
      dialogue->copy_model(*model);
      dialogue_model = std::move(model);
    }
    return *dialogue_model;
  }

  // None if the schedule is to go on.
  std::optional<Answer> ask_dialogue(const std::vector<Assertion>& input, uint64_t start) {
    const Progress progress = run_dialogue(input, start);
    if (options.explain) profiles.push_back(dialogue->profile());
    if (progress == Progress::Paused) return std::nullopt;
    if (progress == Progress::Refuted) {
      core_positions = dialogue->core();
      return Answer::Unsat;
    }
    has_dialogue_candidate = true;
    const auto holds = [&](const Assertion& assertion) {
      return candidate_of_dialogue().evaluate(assertion.formula, {}, 0) == kTrue;
    };
    if (!dialogue->relies_on_quantifiers() && std::ranges::all_of(input, holds)) return Answer::Sat;
    if (!options.triggers_only || !dialogue->relies_on_quantifiers()) return std::nullopt;
    reason_unknown = dialogue->gave_up() ? "(incomplete (theory arithmetic))" : "(incomplete quantifiers)";
    return Answer::Unknown;
  }

  [[nodiscard]] std::vector<Assertion> with_definitions() const {
    std::vector<Assertion> input = assertions;
    for (const Term formula : definitions) input.push_back({formula, kNoPosition});
    return input;
  }

  Answer decide(uint64_t start) {
    if (suits_dialogue()) {
      budget.tighten(seconds() > 0 ? seconds() + kSecondsOfGrace : 0, work() > 0 ? start + work() + kWorkPerSlice : 0);
      if (const std::optional<Answer> answer = ask_dialogue(assertions, start)) return *answer;
      check_soft_limits(start);
    }
    budget.tighten(seconds(), work() > 0 ? start + work() : 0);
    query = std::make_unique<Query>(Environment{terms, rewriter, budget}, options);
    const Answer answer = query->run(with_definitions());
    if (answer == Answer::Unknown) reason_unknown = query->reason_unknown();
    if (answer != Answer::Unknown) profiles.clear();
    core_positions = query->core();
    return answer;
  }

  void shrink_core(uint64_t start) {
    const MinimiserLimits limits{budget.work() - start, seconds(), work() > 0 ? start + work() : 0};
    core_positions = minimise_core({terms, rewriter, budget}, options, with_definitions(), core_positions, limits);
  }

  // The dialogue's search keeps no record, so its answer is found again.
  std::optional<proof::Certificate> try_to_prove(const proof::Sources& sources) {
    if (!query) {
      std::vector<Assertion> input = assertions;
      input.insert(input.end(), assumed.begin(), assumed.end());
      query = std::make_unique<Query>(Environment{terms, rewriter, budget}, options);
      if (query->run(std::move(input)) != Answer::Unsat) return std::nullopt;
    }
    return query->prove(sources);
  }

  proof::Certificate prove(const proof::Sources& sources) {
    std::optional<proof::Certificate> made;
    budget.start(seconds(), work(), options.memory_limit);
    try {
      made = try_to_prove(sources);
    } catch (const LimitReached&) {
    } catch (const std::bad_alloc&) {
    }
    budget.lift_limits();
    if (!made) {
      made = {"(step t1 (cl) :rule hole :args (\"limit\"))\n",
              std::vector<uint32_t>(assertions.size() + assumed.size()),
              {},
              1};
      std::iota(made->assertions.begin(), made->assertions.end(), 0);
    }
    std::erase(made->assertions, kNoPosition);
    return std::move(*made);
  }

  Options options;
  TermStore terms;
  Budget budget;
  Rewriter rewriter{terms, budget};
  std::vector<Assertion> assertions;  // during a query, followed by its assumptions
  size_t first_assumption = 0;
  size_t first_order = 0;  // so many of the first assertions are known to have no function as a value
  std::vector<Term> definitions;
  std::vector<Scope> scopes;
  uint64_t queries = 0;

  std::unique_ptr<DialogueSearch> dialogue;
  std::string dialogue_settings;
  uint32_t stable_depth = 0;  // the least since the dialogue's search last ran
  bool is_within_dialogue = false;
  bool has_dialogue_candidate = false;
  std::unique_ptr<Model> dialogue_model;

  // The last query is freed when the next begins, so that an answer never waits for it.
  std::unique_ptr<Query> query;
  std::vector<Assertion> assumed;
  std::optional<proof::Certificate> certificate;
  Statistics finished_statistics;
  std::vector<uint32_t> core_positions;
  Core core;
  std::string reason_unknown;
  std::vector<quant::Profile> profiles;
};

Solver::Solver(const Options& options) : state_(std::make_unique<State>(options)) {}
Solver::~Solver() = default;

TermStore& Solver::terms() { return state_->terms; }
Options& Solver::options() { return state_->options; }
Budget& Solver::budget() { return state_->budget; }
const Core& Solver::core() const { return state_->core; }
const std::string& Solver::reason_unknown() const { return state_->reason_unknown; }
std::span<const quant::Profile> Solver::profiles() const { return state_->profiles; }

const proof::Certificate& Solver::prove(const proof::Sources& sources) {
  if (!state_->certificate) state_->certificate = state_->prove(sources);
  return *state_->certificate;
}

Model* Solver::model() {
  if (Model* found = state_->query ? state_->query->model() : nullptr) return found;
  return state_->has_dialogue_candidate ? &state_->candidate_of_dialogue() : nullptr;
}

void Solver::add(Term formula, bool tracked, Term written) {
  state_->assertions.push_back({formula, static_cast<uint32_t>(state_->assertions.size()), tracked, false, written});
}

void Solver::add_goal(Term formula, bool tracked) {
  add(formula, tracked);
  state_->assertions.back().is_goal = true;
}

Term defining_formula(TermStore& terms, const RecursiveFunction& function) {
  const SymbolInfo& info = terms.info(function.symbol);
  std::vector<Term> parameters;
  for (const Sort sort : info.domain) parameters.push_back(terms.var(parameters.size(), sort));
  const Term call = terms.apply(function.symbol, parameters);
  const Term equation = terms.make(Kind::Eq, {call, function.body});
  const Term pattern = terms.make(Kind::Pattern, {call});
  return parameters.empty() ? equation : terms.forall({info.domain, 1, info.name}, equation, {&pattern, 1});
}

void Solver::define_recursive(std::span<const RecursiveFunction> group) {
  for (const RecursiveFunction& function : group)
    state_->definitions.push_back(defining_formula(state_->terms, function));
}

void Solver::push() { state_->scopes.push_back({state_->assertions.size(), state_->definitions.size()}); }

void Solver::pop() {
  state_->keep_assertions(state_->scopes.back().assertions);
  state_->definitions.resize(state_->scopes.back().definitions);
  state_->scopes.pop_back();
  state_->stable_depth = std::min<uint32_t>(state_->stable_depth, state_->scopes.size());
}

void Solver::clear() {
  state_->keep_assertions(0);
  state_->definitions.clear();
  state_->scopes.clear();
  state_->end_dialogue();
}

Answer Solver::check(Terms assumptions, bool track_assumptions, Terms written) {
  State& state = *state_;
  // The clock starts first, since the client waits for the last query to be freed too.
  state.budget.start(0, 0, state.options.memory_limit);
  state.end_query();
  state.core = {};
  state.core_positions.clear();
  state.reason_unknown.clear();
  state.profiles.clear();

  state.first_assumption = state.assertions.size();
  state.assumed.clear();
  Answer answer = Answer::Unknown;
  try {
    for (size_t i = 0; i < assumptions.size(); ++i)
      add(assumptions[i], track_assumptions, written.empty() ? Term() : written[i]);
    state.assumed.assign(state.assertions.end() - assumptions.size(), state.assertions.end());
    const uint64_t start = state.budget.work();
    answer = state.decide(start);
    if (answer == Answer::Unsat && state.options.minimal_cores && !state.core_positions.empty())
      state.shrink_core(start);
  } catch (const LimitReached& limit) {
    // To the clients that set a resource limit, only this word means that it has run out.
    state.reason_unknown =
        (limit.limit() == Limit::Work && state.options.rlimit > 0 ? LimitReached(Limit::Interrupt) : limit).what();
  } catch (const OptionError& error) {
    state.reason_unknown = error.what();
  } catch (const std::bad_alloc&) {
    state.query.reset();
    state.reason_unknown = LimitReached(Limit::Memory).what();
  } catch (...) {
    state.keep_assertions(state.first_assumption);
    throw;
  }
  state.keep_assertions(state.first_assumption);
  state.budget.lift_limits();
  ++state.queries;
  if (std::exchange(state.is_within_dialogue, false)) state.end_dialogue();
  if (state.options.explain && state.query) state.query->add_profiles(state.profiles);
  if (state.options.explain && state.dialogue && state.profiles.empty())
    state.profiles.push_back(state.dialogue->profile());
  for (const uint32_t position : state.core_positions) {
    if (position < state.assertions.size()) {
      state.core.assertions.push_back(position);
    } else {
      state.core.assumptions.push_back(position - state.assertions.size());
    }
  }
  return answer;
}

Statistics Solver::statistics() const {
  Statistics statistics = state_->finished_statistics;
  if (state_->query) state_->query->report(statistics);
  if (state_->dialogue) state_->dialogue->report(statistics);
  statistics["work"] += state_->budget.work();
  statistics.try_emplace("inst.rounds", 0);
  statistics.try_emplace("inst.instances", 0);
  return statistics;
}

}  // namespace herbrand
