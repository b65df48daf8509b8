#include "engine/solver.hpp"

#include <new>

#include "engine/query.hpp"

namespace herbrand {

struct Solver::State {
  struct Scope {
    size_t assertions;
    size_t definitions;
  };

  explicit State(Options initial) : options(std::move(initial)) {}

  void end_query() {
    if (query) query->report(finished_statistics);
    query.reset();
  }

  Options options;
  TermStore terms;
  Budget budget;
  Rewriter rewriter{terms, budget};
  std::vector<Assertion> assertions;
  std::vector<Term> definitions;
  std::vector<Scope> scopes;

  // The last query is freed when the next begins, so that an answer never waits for it.
  std::unique_ptr<Query> query;
  Statistics finished_statistics;
  Core core;
  std::string reason_unknown;
  std::string explanation;
};

Solver::Solver(const Options& options) : state_(std::make_unique<State>(options)) {}
Solver::~Solver() = default;

TermStore& Solver::terms() { return state_->terms; }
Options& Solver::options() { return state_->options; }
Budget& Solver::budget() { return state_->budget; }
Model* Solver::model() { return state_->query ? state_->query->model() : nullptr; }
const Core& Solver::core() const { return state_->core; }
const std::string& Solver::reason_unknown() const { return state_->reason_unknown; }
const std::string& Solver::explanation() const { return state_->explanation; }

void Solver::add(Term formula, bool tracked) {
  state_->assertions.push_back({formula, static_cast<uint32_t>(state_->assertions.size()), tracked});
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
  state_->assertions.resize(state_->scopes.back().assertions);
  state_->definitions.resize(state_->scopes.back().definitions);
  state_->scopes.pop_back();
}

void Solver::clear() {
  state_->assertions.clear();
  state_->definitions.clear();
  state_->scopes.clear();
}

Answer Solver::check(Terms assumptions, bool track_assumptions) {
  State& state = *state_;
  state.end_query();
  state.core = {};
  state.reason_unknown.clear();
  state.explanation.clear();

  std::vector<Assertion> input = state.assertions;
  input.reserve(input.size() + assumptions.size() + state.definitions.size());
  for (const Term formula : assumptions)
    input.push_back({formula, static_cast<uint32_t>(input.size()), track_assumptions});
  for (const Term formula : state.definitions) input.push_back({formula});

  Answer answer = Answer::Unknown;
  state.budget.start(state.options.time_limit, state.options.work_limit, state.options.memory_limit);
  try {
    state.query = std::make_unique<Query>(Environment{state.terms, state.rewriter, state.budget}, state.options);
    answer = state.query->run(std::move(input));
    if (answer == Answer::Unknown) state.reason_unknown = state.query->reason_unknown();
  } catch (const LimitReached& limit) {
    state.reason_unknown = limit.what();
  } catch (const OptionError& error) {
    state.reason_unknown = error.what();
  } catch (const std::bad_alloc&) {
    state.query.reset();
    state.reason_unknown = LimitReached(Limit::Memory).what();
  }
  state.budget.lift_limits();
  if (!state.query) return answer;

  for (const uint32_t position : state.query->core()) {
    if (position < state.assertions.size()) {
      state.core.assertions.push_back(position);
    } else {
      state.core.assumptions.push_back(position - state.assertions.size());
    }
  }
  if (state.options.explain) state.explanation = state.query->describe_instances();
  return answer;
}

Statistics Solver::statistics() const {
  Statistics statistics = state_->finished_statistics;
  if (state_->query) state_->query->report(statistics);
  statistics["work"] += state_->budget.work();
  statistics.try_emplace("inst.rounds", 0);
  statistics.try_emplace("inst.instances", 0);
  return statistics;
}

}  // namespace herbrand
