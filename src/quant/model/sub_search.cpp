#include "quant/model/sub_search.hpp"

#include <optional>

#include "quant/rounds.hpp"

namespace herbrand::quant {
namespace {

// Each level of quantifiers is a level of calls.
constexpr uint32_t kDeepestSubSearch = 48;
// Past this many variables, what old questions left behind costs more than it saves.
constexpr size_t kMostStaleVariables = 1500;
constexpr uint32_t kMostClosings = 8;

}  // namespace

struct SubSearch::Engine {
  Engine(Environment environment, const Options& options) : ground(environment, options, true) {
    environment.budget.charge(1000 + environment.terms.size() / 16);
  }

  ground::Solver ground;
  std::optional<Rounds> rounds;
  Term paused_goal;
  std::vector<Lit> assumptions;
};

SubSearch::SubSearch(Environment environment, const Options& options)
    : environment_(environment), outer_options_(options) {}

SubSearch::~SubSearch() = default;

void SubSearch::choose_witnesses(std::span<const Sort> sorts) {
  witnesses_.clear();
  for (const Sort sort : sorts) {
    Term& constant = constants_[pair_key(witnesses_.size(), sort.id)];
    if (!constant) constant = environment_.terms.fresh_constant(SymbolKind::Skolem, "at", sort);
    witnesses_.push_back(constant);
    if (environment_.terms.is_function(sort))
      functions_.insert(environment_.terms.symbol(environment_.terms.body(constant)));
  }
}

Finding SubSearch::falsify(Specializer& specializer, std::span<const Sort> sorts, Term body, uint64_t work,
                           std::vector<Term>& values) {
  TermStore& terms = environment_.terms;
  Rewriter& rewriter = environment_.rewriter;
  const Term special = specializer.specialize(body);
  if (special == kTrue) return Finding::None;
  if (extent_of(environment_, specializer.model(), special).nesting > kDeepestSubSearch) return Finding::TooDeep;
  choose_witnesses(sorts);
  std::vector<Term> conjuncts{terms.negate(rewriter.substitute(special, witnesses_))};
  for (const Term witness : witnesses_) {
    if (terms.kind(terms.sort(witness)) == SortKind::Uninterpreted)
      conjuncts.push_back(specializer.membership(witness));
  }
  const Term goal = rewriter.make(Kind::And, conjuncts);
  if (goal == kFalse || refuted_.contains(goal)) return Finding::None;

  Engine& engine = engine_for(goal);
  const Slice slice(environment_.budget, work);
  ground::Outcome outcome = engine.ground.search();
  const auto has_model = [&] { return outcome != ground::Outcome::Unsat && outcome != ground::Outcome::Paused; };
  for (uint32_t i = 0; i < kMostClosings && has_model() && close_universes(engine, specializer); ++i) {
    outcome = engine.ground.search();
  }
  // With closed universes among the assumptions, the goal alone no longer names the question.
  const bool is_goal_alone = engine.assumptions.size() == 1;
  engine.paused_goal = outcome == ground::Outcome::Paused && is_goal_alone ? goal : Term();
  if (outcome == ground::Outcome::Paused) return Finding::OutOfWork;
  if (outcome == ground::Outcome::Unsat) {
    if (is_goal_alone) refuted_.insert(goal);
    return Finding::None;
  }
  read_values(engine, specializer.model(), values);
  return Finding::Found;
}

SubSearch::Engine& SubSearch::engine_for(Term goal) {
  const TermStore& terms = environment_.terms;
  const bool is_nested = terms.has_quantifier(goal);
  std::unique_ptr<Engine>& engine = is_nested ? nested_ : plain_;
  if (engine && engine->paused_goal == goal) return *engine;
  if (!options_) {
    options_ = std::make_unique<Options>(outer_options_);
    options_->inst = "mbqi-enum";
    options_->mbqi_terms = true;
  }
  if (!engine || is_nested || engine->ground.encoding().variable_count() > kMostStaleVariables) {
    engine = std::make_unique<Engine>(environment_, *options_);
  }
  ground::Solver& ground = engine->ground;
  ground.assume({});
  if (is_nested) {
    engine->rounds.emplace(ground);
    // An element that only a quantifier mentions must be in the universe too.
    HashSet<Term> seen;
    for_each_subterm(terms, goal, seen, [&](Term part) {
      environment_.budget.charge(3);
      if (terms.kind(part) == Kind::Element) ground.introduce(part, 0, true);
    });
  }
  engine->assumptions.assign(1, ground.literal(goal));
  ground.assume(engine->assumptions);
  return *engine;
}

// Assumes that the parts of witnesses, too, are among the model's elements. Returns whether that was needed.
bool SubSearch::close_universes(Engine& engine, Specializer& specializer) {
  const TermStore& terms = environment_.terms;
  const EGraph& egraph = engine.ground.egraph();
  std::vector<Term> strays;
  environment_.budget.charge(egraph.matchable_nodes().size());
  for (const Node node : egraph.matchable_nodes()) {
    const bool is_result = egraph.kind(node) == Kind::Apply && functions_.contains(terms.symbol(egraph.term(node)));
    const bool is_part = egraph.kind(node) == Kind::Field || egraph.kind(node) == Kind::Select || is_result;
    if (is_part && terms.kind(egraph.sort(node)) == SortKind::Uninterpreted && !egraph.value(egraph.root(node))) {
      strays.push_back(egraph.term(node));
    }
  }
  if (strays.empty()) return false;
  engine.ground.assume({});
  for (const Term stray : strays) engine.assumptions.push_back(engine.ground.literal(specializer.membership(stray)));
  engine.ground.assume(engine.assumptions);
  return true;
}

void SubSearch::read_values(Engine& engine, Model& model, std::vector<Term>& values) {
  TermStore& terms = environment_.terms;
  environment_.budget.charge(100 + engine.ground.egraph().size() / 8);
  Model found(environment_.rewriter, environment_.budget);
  if (!engine.rounds || !engine.rounds->write_model(found)) engine.ground.build_model(found, values);
  values.clear();
  TransformCache cache;
  const auto into_universe = [&](Term part, uint32_t) {
    if (terms.kind(part) != Kind::Element) return terms.arity(part) == 0 ? part : Term();
    const Terms universe = model.universe(terms.sort(part));
    return universe[terms.payload(part) % universe.size()];
  };
  for (const Term witness : witnesses_) {
    const Term value = transform(
        terms, found.without_symbols(found.evaluate(witness)), 0, cache, into_universe,
        [](Term, uint32_t, uint32_t) { return 0U; },
        [&](Term part, uint32_t, Terms args) { return terms.with_args(part, args); });
    // The canonical form of an array depends on the universes.
    values.push_back(model.evaluate(value));
  }
}

}  // namespace herbrand::quant
