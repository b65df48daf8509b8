// The search and the theories take turns, the cheaper reasoning first. When all are content, the horizon widens.
#include "proof/lemma/lemma_prover.hpp"

#include <algorithm>

#include "proof/lemma/axioms.hpp"
#include "proof/lemma/combination.hpp"
#include "proof/lemma/products.hpp"
#include "proof/lemma/shortcuts.hpp"

namespace herbrand::proof {
namespace {

constexpr uint64_t kWorkPerLemma = 8'000'000;
constexpr uint64_t kWorkPerLiteral = 20'000;
// Branching need not end, so it gets only so many rounds before the horizon widens.
constexpr uint32_t kBranchesPerHorizon = 16;
constexpr uint32_t kFarthestHorizon = 1 << 20;

}  // namespace

struct LemmaProver::State {
  enum class Goal : uint8_t {
    TheoryLemma,  // its literals most likely conflict as they are
    Formula,      // most likely its connectives matter, and its terms do not
  };

  State(Proof& proof, Budget& budget) : context{proof, proof.terms(), budget} {}

  template <class Attempt>
  Line bounded(size_t size, Attempt attempt) {
    context.work_end = context.budget.work() + kWorkPerLemma + kWorkPerLiteral * size;
    try {
      return attempt();
    } catch (const lemma::Exhausted&) {
      return {};
    }
  }
  Line prove(Clause clause, Lines premises, Goal goal);
  Line find_conflict();
  bool refine();

  lemma::Context context;
  lemma::Search search{context};
  lemma::Closure closure{context, search};
  lemma::Arithmetic arithmetic{context, search, closure};
  lemma::Axioms axioms{context, search, closure};
  lemma::Products products{context, search, arithmetic};
  lemma::Shortcuts shortcuts{context, [this](Term literal) { return prove({literal}, {}, Goal::TheoryLemma); }};
  uint32_t branches_left = 0;
};

Line LemmaProver::State::prove(Clause clause, Lines premises, Goal goal) {
  // A theory lemma of two literals is often an axiom itself.
  context.horizon = goal == Goal::Formula ? 2 : clause.size() <= 2 ? 1 : 0;
  branches_left = kBranchesPerHorizon;
  search.clear();
  closure.clear(goal == Goal::TheoryLemma ? 256 : 16);
  arithmetic.clear();
  axioms.clear();
  products.clear();
  for (const Term literal : clause) search.suppose_false(literal);
  for (const Line premise : premises) search.require(premise, 0);
  if (goal == Goal::TheoryLemma) {
    if (!search.propagate()) return search.refutation();
    if (const Line conflict = find_conflict()) search.learn(conflict);
  }
  while (search.advance()) {
    if (const Line conflict = find_conflict()) {
      search.learn(conflict);
    } else if (!refine()) {
      return {};
    }
  }
  return search.refutation();
}

Line LemmaProver::State::find_conflict() {
  const auto is_equation = [&](const lemma::Search::Assignment& assignment) {
    return assignment.value && context.terms.kind(assignment.atom) == Kind::Eq;
  };
  if (std::ranges::none_of(search.assignments(), is_equation)) {
    if (const Line conflict = arithmetic.check(false)) return conflict;
  }
  const Line conflict = closure.close();
  return conflict ? conflict : arithmetic.check(true);
}

// Returns false if nothing is left to try.
bool LemmaProver::State::refine() {
  if (arithmetic.split_disequalities() || lemma::suggest_equalities(context, search, closure, arithmetic) ||
      axioms.instantiate()) {
    return true;
  }
  const bool is_cut_short =
      (search.is_cut_short() || closure.is_cut_short() || axioms.is_cut_short()) && context.horizon < kFarthestHorizon;
  if (!is_cut_short || branches_left > 0) {
    branches_left -= is_cut_short ? 1 : 0;
    if (branches_left % 2 == 0 ? arithmetic.branch() || products.refine() : products.refine() || arithmetic.branch()) {
      return true;
    }
  }
  context.horizon += 1 + context.horizon / 4;
  closure.widen();
  branches_left = kBranchesPerHorizon;
  return is_cut_short;
}

LemmaProver::LemmaProver(Proof& proof, Budget& budget) : state_(std::make_unique<State>(proof, budget)) {}
LemmaProver::~LemmaProver() = default;

Line LemmaProver::prove(Clause clause, Lines premises) {
  return state_->bounded(clause.size() + premises.size(), [&] {
    if (const Line line = state_->shortcuts.prove(clause)) return line;
    return state_->prove(clause, premises, premises.empty() ? State::Goal::TheoryLemma : State::Goal::Formula);
  });
}

Line LemmaProver::equate(Term a, Term b) {
  const TermStore& terms = state_->context.terms;
  return state_->bounded(terms.arity(a) + terms.arity(b), [&] {
    if (const Line line = state_->shortcuts.equate(a, b)) return line;
    Proof& proof = state_->context.proof;
    const Term equality = proof.equality(a, b);
    const Line line = state_->prove({equality}, {}, State::Goal::Formula);
    if (!line || (proof.clause(line).size() == 1 && proof.formula(line) == equality)) return line;
    return proof.resolve({equality}, {line, line});
  });
}

}  // namespace herbrand::proof
