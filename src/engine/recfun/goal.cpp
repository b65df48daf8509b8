#include "engine/recfun/goal.hpp"

#include <algorithm>

namespace herbrand::recfun {
namespace {

constexpr int kMostPasses = 12;
constexpr size_t kMostSplitCases = 400;
constexpr size_t kMostOpenCases = 48;
constexpr uint64_t kTheoryWork = 30'000;

}  // namespace

GoalSteps::GoalSteps(Vocabulary& vocabulary, Simplifier& simplifier, const Options& options)
    : vocabulary_(vocabulary),
      terms_(vocabulary.terms),
      journal_(vocabulary.journal),
      simplifier_(simplifier),
      probe_(vocabulary.environment, options, "none") {}

void GoalSteps::assume(const Goal& goal) {
  simplifier_.retract_all();
  for (const Term fact : goal.facts) simplifier_.assume(fact);
}

Term GoalSteps::simplify(Term fact) {
  const Term simple = simplifier_.simplify(fact);
  journal_.use_simplification();
  return simple;
}

bool GoalSteps::add_conjuncts(Goal& goal, Term fact) {
  if (terms_.is_atomic_value(fact)) return fact == kTrue;
  const Term atom = vocabulary_.atom(fact);
  if (terms_.kind(atom) == (atom == fact ? Kind::And : Kind::Or)) {
    return std::ranges::all_of(terms_.args(atom),
                               [&](Term arg) { return add_conjuncts(goal, atom == fact ? arg : terms_.negate(arg)); });
  }
  if (atom != fact && terms_.kind(atom) == Kind::Forall) {
    std::vector<Term> witnesses;
    for (const Sort sort : terms_.binder(atom).sorts) {
      witnesses.push_back(vocabulary_.variable(sort, goal.next_variable++));
    }
    const Term instance = vocabulary_.instantiate(terms_.body(atom), witnesses);
    journal_.bind(Binding::Way::Witnesses, atom, witnesses);
    return add_conjuncts(goal, simplify(terms_.negate(instance)));
  }
  if (std::ranges::find(goal.facts, fact) != goal.facts.end()) return true;
  goal.facts.push_back(fact);
  simplifier_.assume(fact);
  return true;
}

void GoalSteps::substitute_variable(Goal& goal, Term variable, Term value) {
  for (Term& fact : goal.facts) fact = vocabulary_.replace(fact, variable, value);
  for (Term& term : goal.values) term = vocabulary_.replace(term, variable, value);
}

bool GoalSteps::eliminate_variable(Goal& goal) {
  for (const Term fact : goal.facts) {
    if (terms_.kind(fact) != Kind::Eq) continue;
    for (const size_t side : {1, 0}) {
      const Term variable = terms_.arg(fact, side);
      const Term value = terms_.arg(fact, 1 - side);
      if (!vocabulary_.is_variable(variable) || vocabulary_.contains(value, variable)) continue;
      substitute_variable(goal, variable, value);
      return true;
    }
  }
  return false;
}

bool GoalSteps::normalize(Goal& goal) {
  journal_.begin_move();
  const bool is_open = simplify_facts(goal);
  is_open ? journal_.end_move(goal) : journal_.refute(goal);
  return is_open;
}

// In a pass each fact is simplified by the new forms of those before it and the old forms of those after it. Only
// simplified facts can be assumed, so after a substitution the latter are missing.
bool GoalSteps::simplify_facts(Goal& goal) {
  simplifier_.retract_all();
  bool are_assumed = false;
  for (int pass = 0;; ++pass) {
    const Facts before = std::move(goal.facts);
    goal.facts.clear();
    for (const Term fact : before) {
      if (std::ranges::find(goal.facts, fact) != goal.facts.end()) continue;
      simplifier_.retract(fact);
      if (!add_conjuncts(goal, simplify(fact))) return false;
    }
    if (eliminate_variable(goal)) {
      simplifier_.retract_all();
      are_assumed = false;
    } else if (goal.facts.size() <= 1 || (are_assumed && goal.facts == before) || pass >= kMostPasses) {
      return true;
    } else {
      are_assumed = true;
    }
  }
}

Term GoalSteps::first_atom(Term formula) {
  for (;;) {
    const Kind kind = terms_.kind(formula);
    const bool is_equivalence = kind == Kind::Eq && terms_.sort(terms_.arg(formula, 0)) == kBool;
    if (kind != Kind::Not && kind != Kind::And && kind != Kind::Or && kind != Kind::Ite && !is_equivalence) break;
    formula = terms_.arg(formula, 0);
  }
  return formula;
}

// An equivalence of two atoms is left whole, as it serves as an equation.
Term GoalSteps::splitting_condition(const Goal& goal) {
  for (const Term part : vocabulary_.subterms(goal.facts)) {
    const Kind kind = terms_.kind(part);
    if (kind == Kind::Test) return part;
    if (kind == Kind::Ite || kind == Kind::And || kind == Kind::Or) return first_atom(part);
  }
  return {};
}

std::vector<Goal> GoalSteps::split(const Goal& goal, Term condition) {
  std::vector<Goal> cases;
  vocabulary_.spend(30);
  journal_.begin_move();
  if (terms_.kind(condition) != Kind::Test) {
    const std::shared_ptr<Stage> fork = journal_.fork(goal, 2);
    for (const bool holds : {true, false}) {
      Goal& next = cases.emplace_back(goal);
      for (Term& fact : next.facts) fact = vocabulary_.replace(fact, condition, boolean(holds));
      next.facts.insert(next.facts.begin(), holds ? condition : terms_.negate(condition));
      journal_.end_case(next, fork);
    }
    return cases;
  }
  const Term subject = terms_.arg(condition, 0);
  const std::vector<Symbol>& constructors = terms_.info(terms_.sort(subject)).constructors;
  const std::shared_ptr<Stage> fork = journal_.fork(goal, constructors.size());
  for (const Symbol constructor : constructors) {
    Goal& next = cases.emplace_back(goal);
    std::vector<Term> fields;
    for (const Sort sort : terms_.info(constructor).domain) {
      fields.push_back(vocabulary_.variable(sort, next.next_variable++));
    }
    const Term value = terms_.apply(constructor, fields);
    substitute_variable(next, subject, value);
    if (!vocabulary_.is_variable(subject))
      next.facts.insert(next.facts.begin(), terms_.make(Kind::Eq, {subject, value}));
    journal_.bind(Binding::Way::Fields, subject, fields, constructor);
    journal_.end_case(next, fork);
  }
  return cases;
}

bool GoalSteps::expand(Goal goal, std::vector<Goal>& cases) {
  std::vector<Goal> pending;
  pending.push_back(std::move(goal));
  for (size_t steps = 0; !pending.empty(); ++steps) {
    if (steps > kMostSplitCases || cases.size() > kMostOpenCases) return false;
    Goal next = std::move(pending.back());
    pending.pop_back();
    if (!normalize(next)) continue;
    if (const Term condition = splitting_condition(next)) {
      for (Goal& part : split(next, condition)) pending.push_back(std::move(part));
    } else if (is_refuted_by_theories(next.facts)) {
      journal_.refute(next);
    } else {
      cases.push_back(std::move(next));
    }
  }
  return true;
}

std::vector<Term> GoalSteps::obstacles(const Goal& goal) {
  struct Wanted {
    Term subject;
    Term condition;
    uint32_t votes;
  };
  constexpr uint32_t kVariableBonus = 1000;
  std::vector<Wanted> wanted;
  const auto vote = [&](Term condition, uint32_t votes) {
    const Term subject = terms_.kind(condition) == Kind::Test ? terms_.arg(condition, 0) : condition;
    const auto known = std::ranges::find(wanted, subject, &Wanted::subject);
    if (known != wanted.end()) {
      known->votes += votes;
    } else {
      wanted.push_back({subject, condition, votes + (vocabulary_.is_variable(subject) ? kVariableBonus : 0)});
    }
  };
  const auto vote_for_test = [&](Term subject, uint32_t votes) {
    vote(terms_.test(terms_.info(terms_.sort(subject)).constructors[0], subject), votes);
  };
  assume(goal);
  for (const Term part : vocabulary_.subterms(goal.facts)) {
    const Kind kind = terms_.kind(part);
    if (const Term condition = simplifier_.obstacle(part)) {
      // Splitting on a call helps only where the caller has got some way.
      const Term atom = first_atom(condition);
      const bool is_started = std::ranges::any_of(
          terms_.args(part), [&](Term arg) { return terms_.kind(arg) == Kind::Construct && terms_.arity(arg) > 0; });
      if (terms_.kind(atom) != Kind::Test || vocabulary_.is_variable(terms_.arg(atom, 0)) || is_started) vote(atom, 2);
    } else if (kind == Kind::Test || kind == Kind::Field) {
      vote_for_test(terms_.arg(part, 0), 2);
    } else if (kind == Kind::Eq && terms_.kind(terms_.sort(terms_.arg(part, 0))) == SortKind::Datatype) {
      for (const size_t side : {0, 1}) {
        const bool faces_constructor = terms_.kind(terms_.arg(part, 1 - side)) == Kind::Construct;
        if (faces_constructor && vocabulary_.is_variable(terms_.arg(part, side)))
          vote_for_test(terms_.arg(part, side), 1);
      }
    } else if (kind == Kind::Eq && terms_.sort(terms_.arg(part, 0)) == kBool) {
      vote(first_atom(part), 0);
    }
  }
  std::ranges::stable_sort(wanted, std::greater(), &Wanted::votes);
  std::vector<Term> conditions;
  conditions.reserve(wanted.size());
  for (const Wanted& entry : wanted) conditions.push_back(entry.condition);
  return conditions;
}

bool GoalSteps::is_refuted_by_theories(const Facts& facts) {
  size_t numeric_facts = 0;
  bool is_hard = false;
  for (const Term fact : facts) {
    const Term atom = vocabulary_.atom(fact);
    const bool is_comparison = terms_.kind(atom) == Kind::Le || terms_.kind(atom) == Kind::Eq;
    numeric_facts += is_comparison && is_numeric(terms_.sort(terms_.arg(atom, 0)));
  }
  for (const Term part : vocabulary_.subterms(facts)) {
    is_hard |= terms_.kind(part) == Kind::Mod || terms_.kind(part) == Kind::IntDiv || terms_.kind(part) == Kind::Store;
  }
  if (numeric_facts < 2 && !is_hard) return false;
  if (const auto known = theory_verdicts_.find(facts); known != theory_verdicts_.end()) return known->second;
  return theory_verdicts_[facts] = probe_.refutes(facts, kTheoryWork);
}

}  // namespace herbrand::recfun
