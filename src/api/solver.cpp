// A solver works on copies of the terms, so its search never holds the lock of the context.
#include "engine/solver.hpp"

#include <atomic>
#include <optional>

#include "api/access.hpp"
#include "term/transfer.hpp"

namespace herbrand_v1 {

using detail::Access;

struct Solver::State {
  explicit State(std::shared_ptr<detail::Store> shared) : store(std::move(shared)) {}

  herbrand::Term take(const Term& term) {
    const std::lock_guard lock(store->mutex);
    return transfer.copy(Access::unwrap<herbrand::Term>(store, term));
  }

  herbrand::Term take_formula(const Term& term) {
    const herbrand::Term formula = take(term);
    if (solver.terms().sort(formula) != herbrand::kBool) throw Error("not a formula: " + term.to_string());
    return formula;
  }

  Term give(herbrand::Term value) {
    const std::lock_guard lock(store->mutex);
    if (!way_back || sorts_known != solver.terms().sort_count()) way_back.emplace(transfer.inverse(unlimited));
    sorts_known = solver.terms().sort_count();
    return Access::wrap<Term>(store, way_back->copy(value));
  }

  std::shared_ptr<detail::Store> store;
  herbrand::Solver solver{herbrand::Options()};
  herbrand::Budget unlimited;
  herbrand::Transfer transfer{store->terms, solver.terms(), unlimited};
  std::optional<herbrand::Transfer> way_back;
  size_t sorts_known = 0;
  size_t depth = 0;
  std::optional<herbrand::Answer> answer;
  bool lacks_proofs = false;
  std::vector<Term> assumptions;
  std::atomic<bool> is_interrupted = false;
};

Solver::Solver(const Context& context) : state_(std::make_unique<State>(Access::store(context))) {
  state_->solver.budget().on_poll([state = state_.get()] {
    if (state->is_interrupted) throw herbrand::LimitReached(herbrand::Limit::Interrupt);
  });
}

Solver::~Solver() = default;

void Solver::set_option(const std::string& name, const std::string& value) {
  // Ignoring it would promise a check that is not made.
  if (name == "certify") throw Error("only the program has the option certify");
  try {
    if (!state_->solver.options().set(name, value)) throw Error("unknown option " + name);
  } catch (const herbrand::OptionError& error) {
    throw Error(error.what());
  }
}

void Solver::add(const Term& formula) {
  state_->solver.add(state_->take_formula(formula));
  state_->answer.reset();
}

void Solver::push() {
  state_->solver.push();
  ++state_->depth;
  state_->answer.reset();
}

void Solver::pop() {
  if (state_->depth == 0) throw Error("pop without push");
  state_->solver.pop();
  --state_->depth;
  state_->answer.reset();
}

Answer Solver::check(const std::vector<Term>& assumptions) {
  state_->is_interrupted = false;
  std::vector<herbrand::Term> formulas;
  formulas.reserve(assumptions.size());
  for (const Term& assumption : assumptions) formulas.push_back(state_->take_formula(assumption));
  state_->assumptions = assumptions;
  state_->lacks_proofs |= !state_->solver.options().wants_proof();
  const herbrand::Answer answer = state_->solver.check(formulas, true);
  state_->answer = answer;
  return answer == herbrand::Answer::Sat     ? Answer::Sat
         : answer == herbrand::Answer::Unsat ? Answer::Unsat
                                             : Answer::Unknown;
}

void Solver::interrupt() { state_->is_interrupted = true; }

Term Solver::value(const Term& term) {
  State& state = *state_;
  state.is_interrupted = false;
  try {
    herbrand::Model* model = state.answer && state.answer != herbrand::Answer::Unsat ? state.solver.model() : nullptr;
    if (model == nullptr) throw Error("there is no model");
    const herbrand::Term found = model->evaluate(state.take(term));
    if (!found) throw Error("the model does not determine the value of " + term.to_string());
    return state.give(found);
  } catch (const herbrand::LimitReached& limit) {
    throw Error(limit.what());
  }
}

std::vector<Term> Solver::unsat_core() const {
  if (state_->answer != herbrand::Answer::Unsat) throw Error("there is no unsat core");
  std::vector<Term> core;
  for (const uint32_t position : state_->solver.core().assumptions) core.push_back(state_->assumptions[position]);
  return core;
}

std::string Solver::proof() {
  if (state_->answer != herbrand::Answer::Unsat) throw Error("there is no proof");
  if (state_->lacks_proofs) throw Error("a proof needs the option produce-proofs before the first check");
  state_->is_interrupted = false;
  return state_->solver.prove().text;
}

std::string Solver::reason_unknown() const { return state_->solver.reason_unknown(); }

std::map<std::string, uint64_t> Solver::statistics() const {
  const herbrand::Statistics all = state_->solver.statistics();
  return {all.begin(), all.end()};
}

}  // namespace herbrand_v1
