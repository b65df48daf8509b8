#include "engine/recfun/prover.hpp"

#include <algorithm>

#include "engine/recfun/instances.hpp"
#include "term/traversal.hpp"

namespace herbrand::recfun {
namespace {

constexpr size_t kMostInductions = 3;
constexpr uint32_t kMostSplits = 3;
constexpr size_t kMostInstances = 3;
constexpr uint64_t kCaseInstantiationWork = 100'000;
constexpr uint64_t kLearningWork = 200'000;

}  // namespace

Prover::Prover(Vocabulary& vocabulary, const Options& options)
    : vocabulary_(vocabulary),
      terms_(vocabulary.terms),
      journal_(vocabulary.journal),
      simplifier_(vocabulary),
      steps_(vocabulary, simplifier_, options),
      generalizer_(vocabulary, steps_, options.seed),
      instantiation_(vocabulary.environment, options, "trigger") {}

void Prover::add_axiom(Term formula) {
  axioms_.push_back(formula);
  HashSet<Term> seen;
  bool is_about_definitions = true;
  for_each_subterm(terms_, formula, seen, [&](Term part) {
    if (terms_.kind(part) != Kind::Apply || vocabulary_.program.callee(part) != nullptr) return;
    generalizer_.distrust(terms_.symbol(part));
    is_about_definitions = false;
  });
  const size_t known = schemas_.size();
  vocabulary_.allow(kLearningWork);
  try {
    learn(formula);
    has_hard_axioms_ |= schemas_.size() > known && !is_about_definitions;
  } catch (const OutOfWork&) {
    has_hard_axioms_ = true;
  } catch (const TooDeep&) {
    has_hard_axioms_ = true;
  }
}

void Prover::learn(Term known) {
  Term formula = known;
  size_t variables = 0;
  for (; terms_.kind(formula) == Kind::Forall; formula = terms_.body(formula)) {
    variables += vocabulary_.variable_count(formula);
  }
  simplifier_.retract_all();
  formula = simplifier_.simplify(formula);
  for (const Term clause : terms_.kind(formula) == Kind::And ? terms_.args(formula) : Terms(&formula, 1)) {
    journal_.note_consequence(clause, known);
    if (clause != kTrue && !simplifier_.add_rules(clause, variables)) schemas_.push_back({clause, variables});
  }
}

void Prover::reconsider() { lemmas_considered_ = lemmas_.size(); }

bool Prover::prove(Term lemma, uint32_t depth, uint64_t work) {
  open_lemmas_.clear();
  ran_out_of_work_ = false;
  vocabulary_.allow(work);
  try {
    return prove_lemma(lemma, depth);
  } catch (const OutOfWork&) {
    ran_out_of_work_ = true;
    return attempts_[lemma].is_proved;
  }
}

bool Prover::is_interesting(const Facts& facts) {
  vocabulary_.allow(kLearningWork);
  try {
    // Rewriting would turn it into a smaller conjecture, which has had its turn.
    simplifier_.retract_all();
    const Term atom = vocabulary_.atom(facts[0]);
    const Term simple = simplifier_.simplify(atom);
    if (terms_.is_atomic_value(simple) || vocabulary_.size(simple) < vocabulary_.size(atom)) return false;
    return generalizer_.test(facts) != TestResult::Fails;
  } catch (const OutOfWork&) {
    return false;
  } catch (const TooDeep&) {
    return false;
  }
}

bool Prover::refutes_by_instantiation(Facts facts, uint64_t work) {
  for (const auto* known : {&vocabulary_.program.defining_facts(), &std::as_const(axioms_), &std::as_const(lemmas_)}) {
    facts.insert(facts.end(), known->begin(), known->end());
  }
  return instantiation_.refutes(facts, work);
}

bool Prover::prove_lemma(Term lemma, uint32_t depth) {
  const Attempt earlier = attempts_[lemma];
  if (earlier.is_proved) return true;
  if (earlier.depths_tried > depth && earlier.lemmas_known >= lemmas_considered_) return false;
  if (std::ranges::find(open_lemmas_, lemma) != open_lemmas_.end()) return false;
  const size_t outer = open_lemmas_.size();
  const size_t lemmas_known = lemmas_.size();
  open_lemmas_.push_back(lemma);
  try {
    Goal goal;
    goal.facts = vocabulary_.facts_of(lemma, goal.values);
    goal.next_variable = goal.values.size();
    journal_.begin_move();
    journal_.end_move(goal);
    const std::shared_ptr<Stage> first = goal.stage;
    const bool is_proved = try_inductions(lemma, goal, depth);
    attempts_[lemma] = {is_proved, depth + 1, lemmas_known};
    if (is_proved) {
      journal_.note_proof(lemma, first);
      lemmas_.push_back(lemma);
      learn(lemma);
    }
  } catch (const TooDeep&) {
    Attempt& attempt = attempts_[lemma];
    attempt = {attempt.is_proved, depth + 1, lemmas_known};
  }
  open_lemmas_.resize(outer);
  return attempts_[lemma].is_proved;
}

bool Prover::try_inductions(Term lemma, Goal& goal, uint32_t depth) {
  if (!steps_.normalize(goal)) return true;
  std::vector<Induction> choices = inductions(lemma, goal);
  for (uint32_t nested = 0; nested <= depth; ++nested) {
    for (Induction& induction : choices) {
      const Effort effort{nested, lemma == goal_ || nested > 0 ? kMostSplits : kMostSplits - 1};
      const Term subject = goal.values[induction.order[0]];
      const Term condition = induction.base ? vocabulary_.rewriter.at_most(subject, induction.base)
                                            : terms_.test(terms_.info(terms_.sort(subject)).constructors[0], subject);
      const auto solves = [&](Goal& next) { return solve(induction, std::move(next), effort); };
      if (std::ranges::all_of(steps_.split(goal, condition), solves)) return true;
      if (induction.is_false) return false;
    }
    // Case analysis alone may lead to lemmas that are fit for induction, where this one is not.
    if (lemma == goal_ || choices.empty()) {
      Induction none{{}, lemma};
      if (solve(none, goal, {nested, choices.empty() ? kMostSplits : 0})) return true;
    }
  }
  return false;
}

std::vector<Prover::Induction> Prover::inductions(Term lemma, const Goal& goal) {
  std::vector<Induction> found;
  Cardinalities cardinalities(terms_, vocabulary_.environment.budget);
  for (const Term condition : steps_.obstacles(goal)) {
    const Kind kind = terms_.kind(condition);
    if (kind != Kind::Test && kind != Kind::Le && kind != Kind::Eq) continue;
    const bool is_flipped = kind == Kind::Eq && terms_.kind(terms_.arg(condition, 0)) == Kind::Numeral;
    const Term subject = terms_.arg(condition, is_flipped ? 1 : 0);
    const uint32_t index = std::ranges::find(goal.values, subject) - goal.values.begin();
    const auto is_same = [&](const Induction& other) { return other.order[0] == index; };
    if (index == goal.values.size() || !vocabulary_.is_variable(subject) || std::ranges::any_of(found, is_same))
      continue;
    if (kind == Kind::Test) {
      if (cardinalities.is_recursive(terms_.sort(subject))) found.push_back({{{index}}, lemma});
    } else if (const Term base = terms_.arg(condition, is_flipped ? 0 : 1); terms_.kind(base) == Kind::Numeral) {
      if (terms_.sort(base) == kInt) found.push_back({{{index}, base}, lemma});
    }
  }
  if (found.size() > kMostInductions) found.resize(kMostInductions);
  // A function that descends on either of two arguments, as merging does, needs both in the order.
  if (!found.empty() && !found[0].base) {
    const uint32_t first = found[0].order[0];
    for (uint32_t second = 0; second < goal.values.size(); ++second) {
      if (second == first || terms_.sort(goal.values[second]) != terms_.sort(goal.values[first])) continue;
      const auto takes_both = [&](Term part) {
        return vocabulary_.program.callee(part) != nullptr &&
               std::ranges::count(terms_.args(part), goal.values[first]) &&
               std::ranges::count(terms_.args(part), goal.values[second]);
      };
      if (std::ranges::none_of(vocabulary_.subterms(goal.facts), takes_both)) continue;
      found[0].order.push_back(second);
      break;
    }
  }
  return found;
}

bool Prover::solve(Induction& induction, Goal goal, Effort effort) {
  std::vector<Goal> cases;
  return steps_.expand(std::move(goal), cases) &&
         std::ranges::all_of(cases, [&](const Goal& next) { return solve_case(induction, next, effort); });
}

bool Prover::solve_case(Induction& induction, const Goal& goal, Effort effort) {
  std::vector<Goal> open;
  Goal helped = goal;
  if (!add_instances(induction, helped) || !steps_.expand(std::move(helped), open)) open = {goal};
  // The instances may have brought calls for which there are more.
  std::erase_if(open, [&](Goal next) {
    std::vector<Goal> rest;
    return next.facts != goal.facts && add_instances(induction, next) && steps_.expand(next, rest) && rest.empty();
  });
  if (open.empty()) return true;

  if (effort.splits == kMostSplits && effort.depth == 0 && needs_instantiation(goal)) {
    Facts facts = goal.facts;
    journal_.begin_move();
    for (const Term hypothesis : hypotheses(induction, goal)) {
      journal_.use_hypothesis(induction, hypothesis, {});
      facts.push_back(terms_.forall(terms_.binder(induction.lemma), hypothesis));
    }
    if (refutes_by_instantiation(std::move(facts), kCaseInstantiationWork)) {
      journal_.use({Use::Source::Everything, {}});
      journal_.refute(goal);
      return true;
    }
  }
  // The attempt without lemmas came first, and has looked further.
  if (solve_by_cases(induction, goal, {0, effort.depth == 0 ? effort.splits : std::min(effort.splits, 2U)}))
    return true;
  if (effort.depth == 0) return false;
  if (generalizer_.test(goal.facts) == TestResult::Fails) {
    induction.is_false = true;
    return false;
  }
  if (std::ranges::all_of(open, [&](const Goal& next) { return solve_by_lemma(next, effort.depth - 1); })) return true;
  return solve_by_cases(induction, goal, {effort.depth, effort.splits > 1 ? effort.splits - 1 : 0});
}

bool Prover::needs_instantiation(const Goal& goal) const {
  return open_lemmas_.back() == goal_ &&
         (has_hard_axioms_ || std::ranges::any_of(goal.facts, [&](Term fact) { return terms_.has_quantifier(fact); }));
}

bool Prover::solve_by_cases(Induction& induction, const Goal& goal, Effort effort) {
  if (effort.splits == 0) return false;
  std::vector<Term> conditions = steps_.obstacles(goal);
  conditions.resize(std::min<size_t>(conditions.size(), effort.splits > 1 ? 2 : 1));
  --effort.splits;
  return std::ranges::any_of(conditions, [&](Term condition) {
    const auto solves = [&](Goal& next) { return solve(induction, std::move(next), effort); };
    return !induction.is_false && std::ranges::all_of(steps_.split(goal, condition), solves);
  });
}

bool Prover::solve_by_lemma(const Goal& goal, uint32_t depth) {
  // A lemma for an earlier case may serve this one too.
  Goal simpler = goal;
  if (!steps_.normalize(simpler)) return true;
  return std::ranges::any_of(generalizer_.lemmas_for(simpler), [&](Term lemma) {
    if (!prove_lemma(lemma, depth)) return false;
    journal_.refute_by_guess(simpler, lemma);
    return true;
  });
}

// They are open in the variables of the lemma that may be anything.
std::vector<Term> Prover::hypotheses(const Induction& induction, const Goal& goal) {
  std::vector<Term> found;
  const Term matrix = vocabulary_.matrix(induction.lemma);
  std::vector<Term> fixed(goal.values.size());
  for (const uint32_t index : induction.order) {
    const Term whole = goal.values[index];
    if (induction.base) {
      // Either some counterexample is at most the base, or the least one is above it and none is below.
      for (const int step : {1, 2}) {
        fixed[index] = terms_.make(Kind::Add, {whole, terms_.numeral(-step, kInt)});
        const Term is_base = terms_.make(Kind::Le, {whole, induction.base});
        found.push_back(terms_.make(Kind::Or, {is_base, vocabulary_.instantiate(matrix, fixed)}));
        journal_.note_hypothesis(found.back(), fixed);
      }
      break;
    }
    std::vector<Term> parts{whole};
    for (size_t i = 0; i < parts.size(); ++i) {
      const Term part = parts[i];
      if (terms_.kind(part) == Kind::Construct)
        parts.insert(parts.end(), terms_.args(part).begin(), terms_.args(part).end());
      vocabulary_.spend(1);
      if (i == 0 || terms_.sort(part) != terms_.sort(whole)) continue;
      fixed[index] = part;
      found.push_back(vocabulary_.instantiate(matrix, fixed));
      journal_.note_hypothesis(found.back(), fixed);
    }
    fixed[index] = whole;
  }
  return found;
}

// Adds instances of the hypotheses and of the schemas. Returns whether there were any.
bool Prover::add_instances(const Induction& induction, Goal& goal) {
  const std::vector<Term> present = vocabulary_.subterms(goal.facts);
  const size_t known = goal.facts.size();
  steps_.assume(goal);
  journal_.begin_move();
  const auto add = [&](Term formula, Terms values) {
    const Term instance = simplifier_.simplify(vocabulary_.instantiate(formula, values));
    if (instance == kTrue || std::ranges::find(goal.facts, instance) != goal.facts.end()) return false;
    goal.facts.push_back(instance);
    journal_.use_simplification();
    return true;
  };
  const auto add_schema = [&](const Schema& schema, const std::vector<Term>& values) {
    if (add(schema.formula, values)) journal_.use({Use::Source::Clause, schema.formula, values});
  };
  const auto is_present = [&](Term part) {
    return vocabulary_.is_call(part) && std::ranges::find(present, part) != present.end();
  };
  for (const Term raw : hypotheses(induction, goal)) {
    const Term hypothesis = simplifier_.simplify(raw);
    const std::vector<Use> uses = journal_.is_kept() ? journal_.log()->uses() : std::vector<Use>();
    std::vector<Match> matches = find_matches(vocabulary_, hypothesis, goal.values.size(), present);
    if (matches.empty()) {
      if (hypothesis != kFalse && std::ranges::none_of(vocabulary_.subterms({&hypothesis, 1}), is_present)) continue;
      matches.push_back({goal.values});
    }
    // Each instance of a disjunction multiplies the cases.
    const bool is_disjunction = terms_.kind(hypothesis) == Kind::Or;
    for (size_t i = 0; i < std::min(matches.size(), kMostInstances); ++i) {
      if (is_disjunction && matches[i].found < matches[0].found) break;
      std::vector<Term>& values = matches[i].values;
      for (size_t j = 0; j < values.size(); ++j) values[j] = values[j] ? values[j] : goal.values[j];
      if (add(hypothesis, values)) journal_.use_hypothesis(induction, raw, values, uses);
    }
  }
  for (const Schema& schema : schemas_) {
    if (schema.variables == 0) add_schema(schema, {});
    for (const Match& match : find_matches(vocabulary_, schema.formula, schema.variables, present)) {
      if (match.missed == 0 && std::ranges::count(match.values, Term()) == 0) add_schema(schema, match.values);
    }
  }
  journal_.end_move(goal);
  return goal.facts.size() > known;
}

}  // namespace herbrand::recfun
