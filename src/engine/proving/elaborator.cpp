#include "engine/proving/elaborator.hpp"

#include <algorithm>

#include "engine/proving/search_proof.hpp"
#include "engine/schedule.hpp"
#include "proof/alethe.hpp"
#include "proof/defined_symbols.hpp"
#include "proof/facts.hpp"
#include "term/printer.hpp"
#include "util/options.hpp"

namespace herbrand::proving {
namespace {

constexpr uint64_t kWorkOfEntailment = 3'000'000;

}  // namespace

struct Elaborator::State {
  State(Elaborator& owner, Environment its_environment, const Derivation& derivation,
        std::function<Term(uint32_t)> written)
      : environment(its_environment),
        proof(environment.terms),
        calculus(proof, environment.budget),
        rewriting(calculus, environment.rewriter),
        functions(calculus, rewriting, derivation,
                  [&owner](Lines premises, Term goal) { return owner.entail(premises, goal, "lambda"); }),
        facts(calculus, rewriting, functions, derivation, std::move(written)) {}

  Environment environment;
  proof::Proof proof;
  proof::Calculus calculus;
  proof::Rewriting rewriting;
  proof::Functions functions;
  proof::Facts facts;
  std::vector<std::pair<Term, std::vector<Term>>> instances;
};

Elaborator::Elaborator(Environment environment, const Derivation& derivation, std::function<Term(uint32_t)> written)
    : state_(std::make_unique<State>(*this, environment, derivation, std::move(written))) {}
Elaborator::~Elaborator() = default;

proof::Proof& Elaborator::proof() { return state_->proof; }
proof::LemmaProver& Elaborator::lemmas() { return state_->calculus.lemmas; }
proof::Calculus& Elaborator::calculus() { return state_->calculus; }
proof::Functions& Elaborator::functions() { return state_->functions; }

Line Elaborator::fact(Step reason) { return state_->facts.prove(reason); }

Line Elaborator::fact(const Fact& given) {
  return given.reason ? fact(given.reason) : proof().hole("preprocessing", {given.formula});
}

Line Elaborator::lemma(Clause clause, Lines premises, std::string_view kind) {
  return calculus().lemma(clause, premises, kind);
}

Line Elaborator::instantiate(Term quantifier, Terms values) { return calculus().instantiate(quantifier, values); }

void Elaborator::note_instance(Term quantifier, Terms values) {
  state_->instances.emplace_back(quantifier, std::vector<Term>(values.begin(), values.end()));
}

Line Elaborator::skolemize(Term quantifier, Terms witnesses, Terms parameters) {
  return calculus().skolemize(quantifier, witnesses, parameters);
}

Line Elaborator::rewrite(Term term) {
  const Line line = state_->rewriting.rewrite(term, state_->rewriting.top());
  return line ? line : proof().add("refl", {proof().equality(term, term)});
}

Line Elaborator::settle(Term a, Term b) { return state_->rewriting.settle(a, b, state_->rewriting.top()); }

Line Elaborator::entail(Lines premises, Term conclusion, std::string_view kind) {
  proof::Rewriting& rewriting = state_->rewriting;
  const Options options = proving_search({}).options;
  ground::Solver ground(state_->environment, options, true);
  ground.keep_trace();
  quant::Rounds rounds(ground);
  HashMap<Term, Line> by_formula;
  for (const Line premise : premises) {
    const Term normal = rewriting.normal(proof().formula(premise));
    if (by_formula.emplace(normal, premise).second) ground.assert_formula(normal);
  }
  const Term goal = rewriting.normal(conclusion);
  const Lit denial = ~ground.literal(goal);
  ground.assume({&denial, 1});
  {
    const Slice slice(state_->environment.budget, kWorkOfEntailment);
    if (ground.search() != ground::Outcome::Unsat) return proof().hole(kind, {conclusion}, premises);
  }
  const size_t instances = state_->instances.size();
  const Line refutation = prove_search(*this, rounds, [&](Term normal) {
    const Line premise = by_formula.at(normal);
    return calculus().follow(premise, settle(proof().formula(premise), normal));
  });
  state_->instances.resize(instances);
  const Line reached = !refutation ? proof().add("true", {kTrue}) : refutation;
  std::vector<Line> lines{reached};
  if (const Line back = calculus().backwards(settle(conclusion, goal))) lines.push_back(back);
  return proof().resolve({conclusion}, lines);
}

// The rule knows nothing of floats, nor of what ties bits to numbers.
Line Elaborator::blast(Clause clause, Lines premises) {
  const TermStore& terms = state_->environment.terms;
  bool is_fit = true;
  HashSet<Term> seen;
  const auto enter = [&](Term term) {
    const Kind kind = terms.kind(term);
    const SortKind sort = terms.kind(terms.sort(term));
    is_fit = is_fit && kind != Kind::FloatOp && sort != SortKind::Float && sort != SortKind::RoundingMode;
    return is_fit && !terms.is_binder(term) && seen.insert(term).second;
  };
  for (const Line premise : premises) {
    for (const Term literal : proof().clause(premise)) walk(terms, literal, enter, [](Term) {});
  }
  return is_fit ? proof().add("bitblast", clause, premises) : proof().hole("floats", clause, premises);
}

proof::Certificate Elaborator::finish(Line empty_clause, const Signature& declared, const proof::Sources& sources,
                                      bool lists_instances) {
  proof::Proof& proof = state_->proof;
  std::vector<Line> lines = proof.lines_below(empty_clause);
  if (expand_congruences(calculus(), lines)) lines = proof.lines_below(empty_clause);
  proof::Certificate certificate;
  certificate.text = to_alethe(proof, calculus().variables, declared, lines, [&](Line assumption) {
    return sources ? sources(state_->facts.position_of(assumption)) : std::string();
  });
  for (const Line line : lines) {
    if (proof[line].form == proof::Proof::Form::Hole) ++certificate.holes;
    if (proof[line].form == proof::Proof::Form::Assumption)
      certificate.assertions.push_back(state_->facts.position_of(line));
  }
  std::ranges::sort(certificate.assertions);
  if (!lists_instances) return certificate;
  for (const auto& [quantifier, values] : state_->instances) {
    proof::Certificate::Instance& instance = certificate.instances.emplace_back();
    instance.quantifier = to_string(proof.terms(), quantifier);
    for (const Term value : values) instance.values.push_back(to_string(proof.terms(), value));
  }
  return certificate;
}

}  // namespace herbrand::proving
