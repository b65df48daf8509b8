#include "preprocess/simplify_quantifiers.hpp"

#include <algorithm>

#include "preprocess/formulas.hpp"
#include "term/traversal.hpp"
#include "util/union_find.hpp"

namespace herbrand {

namespace {

// For one quantifier of the input. It ends the splitting of shared subformulas, which could take exponential time, and
// bounds the recursion.
constexpr uint32_t kMostSteps = 500;
constexpr size_t kMostVariablesAfterPull = 32;

}  // namespace

QuantifierSimplifier::QuantifierSimplifier(Workspace& workspace)
    : workspace_(workspace),
      rewriter_(workspace.rewriter),
      terms_(workspace.terms),
      equations_(terms_, workspace.derivation),
      eliminator_(workspace, equations_),
      scan_(terms_, workspace.budget) {}

bool QuantifierSimplifier::run(bool may_copy) {
  may_copy_ = may_copy;
  TransformCache cache;
  const auto shortcut = [&](Term term, uint32_t) {
    return !terms_.has_quantifier(term) || finished_.contains(term) ? term : Term();
  };
  const auto combine = [&](Term term, uint32_t, Terms args) {
    workspace_.budget.charge(4);
    const Term rebuilt = std::ranges::equal(args, terms_.args(term)) ? term : rewriter_.with_args(term, args);
    equations_.note_congruence(term, args, rebuilt);
    steps_left_ = kMostSteps;
    return terms_.kind(term) == Kind::Forall ? simplify(rebuilt) : rebuilt;
  };
  return workspace_.map_facts(equations_, [&](Term formula) {
    if (shortcut(formula, 0)) return formula;
    return transform(
        terms_, formula, 0, cache, shortcut, [](Term, uint32_t, uint32_t) { return 0U; }, combine);
  });
}

// The quantifiers further inside have had their turn.
Term QuantifierSimplifier::simplify(Term formula) {
  const Options& options = workspace_.options;
  while (terms_.kind(formula) == Kind::Forall && !finished_.contains(formula) && steps_left_ > 0 &&
         terms_.depth(formula) <= kHighestSimplifiedQuantifier) {
    --steps_left_;
    const Binder& binder = terms_.binder(formula);
    const Term body = terms_.body(formula);
    const bool is_free = !has_patterns(terms_, formula);
    if (is_free && options.miniscope && is_conjunction(terms_, body)) {
      return simplify_each(Kind::And, formula, conjuncts(terms_, body));
    }
    const std::vector<Term> literals = disjuncts(terms_, body);
    Term next = eliminator_.step(formula, literals);
    if (next && terms_.kind(next) == Kind::And) {
      std::vector<Term> cases = conjuncts(terms_, next);
      for (Term& part : cases) part = simplify(part);
      return equations_.note_congruence(next, cases, rewriter_.make(Kind::And, cases));
    }
    if (!next && is_free && options.prenex) next = pull_universal(formula, literals);
    if (next) {
      formula = next;
      continue;
    }
    if (is_free) {
      if (const Term parts = separate(formula, literals)) return parts;
      if (const Term clauses = distribute(formula, literals)) return clauses;
      if (const Term clauses = clausify(formula, literals)) return clauses;
    }
    if (literals.size() > 1 && terms_.kind(body) != Kind::Or) {
      const Term clause = rewriter_.make(Kind::Or, literals);
      formula = equations_.note(Rule::Reshape, formula, rewriter_.forall(binder, clause, terms_.patterns(formula)),
                                {&clause, 1});
      continue;
    }
    if (!terms_.has_quantifier(body) && (may_copy_ || options.clausify == 0)) finished_.insert(formula);
    break;
  }
  return formula;
}

Term QuantifierSimplifier::simplify_each(Kind junction, Term quantifier, Terms bodies) {
  const Binder& binder = terms_.binder(quantifier);
  std::vector<Term> parts;
  std::vector<Term> unsimplified;
  for (const Term body : bodies) {
    const Term part = rewriter_.forall(binder, body);
    if (equations_.are_kept())
      equations_.note(Rule::Congruence, unsimplified.emplace_back(terms_.forall(binder, body)), part);
    parts.push_back(simplify(part));
  }
  const Term result = rewriter_.make(junction, parts);
  if (!equations_.are_kept()) return result;
  const Term split = equations_.note(Rule::Split, quantifier, terms_.make(junction, unsimplified));
  return equations_.note_congruence(split, parts, result);
}

// Moves the other literals under a universal among them, whereupon the rewriter merges the two quantifiers. It refuses
// if the inner patterns do not bind the outer variables.
Term QuantifierSimplifier::pull_universal(Term quantifier, Terms literals) {
  const Binder& outer = terms_.binder(quantifier);
  for (const Term inner : literals) {
    if (terms_.kind(inner) != Kind::Forall || terms_.is_closed(inner)) continue;
    const size_t count = terms_.binder(inner).sorts.size();
    if (outer.sorts.size() + count > kMostVariablesAfterPull) continue;
    scan_.start(outer.sorts.size());
    scan_.add(inner);
    if (scan_.found().empty()) continue;
    std::vector<Term> clause;
    for (const Term literal : literals) {
      clause.push_back(literal == inner ? terms_.body(inner) : rewriter_.shift(literal, count));
    }
    const Term widened =
        rewriter_.forall(terms_.binder(inner), rewriter_.make(Kind::Or, clause), terms_.patterns(inner));
    const Term merged = rewriter_.forall(outer, widened);
    if (terms_.kind(merged) == Kind::Forall && terms_.kind(terms_.body(merged)) == Kind::Forall) continue;
    clause.assign(1, inner);
    clause.insert(clause.end(), literals.begin(), literals.end());
    return equations_.note(Rule::Pull, quantifier, merged, clause);
  }
  return {};
}

// Splits the one conjunction among the literals that hides universals, so that they can be pulled.
Term QuantifierSimplifier::distribute(Term quantifier, Terms literals) {
  if (!may_copy_ || !workspace_.options.miniscope || !workspace_.options.prenex) return {};
  const auto offers_universal = [&](Term formula) {
    return terms_.has_quantifier(formula) && std::ranges::any_of(disjuncts(terms_, formula), [&](Term literal) {
             return terms_.kind(literal) == Kind::Forall && !has_patterns(terms_, literal);
           });
  };
  const auto hides_universal = [&](Term literal) {
    return terms_.has_quantifier(literal) && is_conjunction(terms_, literal) &&
           std::ranges::any_of(conjuncts(terms_, literal), offers_universal);
  };
  if (std::ranges::count_if(literals, hides_universal) != 1) return {};
  const size_t position = std::ranges::find_if(literals, hides_universal) - literals.begin();

  std::vector<Term> plain;
  std::vector<Term> parts;
  for (const Term part : conjuncts(terms_, literals[position]))
    (offers_universal(part) ? parts : plain).push_back(part);
  parts.push_back(rewriter_.make(Kind::And, plain));
  std::vector<Term> clause(literals.begin(), literals.end());
  for (Term& part : parts) {
    clause[position] = part;
    part = rewriter_.make(Kind::Or, clause);
  }
  return simplify_each(Kind::And, quantifier, parts);
}

// Two or more formulas whose conjunction is this one, or nothing if it has none.
std::vector<Term> QuantifierSimplifier::cases_of(Term formula) {
  if (is_conjunction(terms_, formula)) return conjuncts(terms_, formula);
  const Term atom = atom_of(terms_, formula);
  const Terms args = terms_.args(atom);
  const auto either = [&](Term a, Term b) {
    return rewriter_.make(Kind::Or, {a, atom == formula ? b : terms_.negate(b)});
  };
  if (terms_.kind(atom) == Kind::Ite) return {either(terms_.negate(args[0]), args[1]), either(args[0], args[2])};
  if (terms_.kind(atom) != Kind::Eq || terms_.sort(args[0]) != kBool) return {};
  return {either(terms_.negate(args[0]), args[1]), either(args[0], terms_.negate(args[1]))};
}

// The number of clauses of a disjunction, or anything above `limit` if it has more.
uint64_t QuantifierSimplifier::count_clauses(Terms literals, uint64_t limit) {
  uint64_t product = 1;
  for (const Term literal : literals) {
    workspace_.budget.charge(10);
    const std::vector<Term> cases = cases_of(literal);
    if (cases.empty()) continue;
    const uint64_t room = limit / product;
    uint64_t sum = cases.size();
    for (size_t i = 0; i < cases.size() && sum <= room; ++i) {
      sum += count_clauses(disjuncts(terms_, cases[i]), room - sum + 1) - 1;
    }
    product *= sum;
    if (product > limit) break;
  }
  return product;
}

// Each clause then has triggers of its own, and perhaps fewer variables.
Term QuantifierSimplifier::clausify(Term quantifier, Terms literals) {
  const uint64_t limit = workspace_.options.clausify;
  if (!may_copy_ || limit == 0 || count_clauses(literals, limit) > limit) return {};
  std::vector<Term> clause(literals.begin(), literals.end());
  for (Term& literal : clause) {
    std::vector<Term> cases = cases_of(literal);
    if (cases.empty()) continue;
    for (Term& part : cases) {
      literal = part;
      part = rewriter_.make(Kind::Or, clause);
    }
    return simplify_each(Kind::And, quantifier, cases);
  }
  return {};
}

// Gives each group of literals that is connected by shared variables its own quantifier.
Term QuantifierSimplifier::separate(Term quantifier, Terms literals) {
  if (literals.size() == 1 || !workspace_.options.split_disjuncts) return {};
  const Binder& binder = terms_.binder(quantifier);
  UnionFind linked(literals.size());
  std::vector<uint32_t> first_users(binder.sorts.size(), UINT32_MAX);
  size_t group_count = literals.size();
  for (uint32_t i = 0; i < literals.size(); ++i) {
    scan_.start(binder.sorts.size());
    scan_.add(literals[i]);
    for (const uint32_t index : scan_.found()) {
      first_users[index] = std::min(first_users[index], i);
      if (linked.unite(first_users[index], i)) --group_count;
    }
  }
  if (group_count == 1) return {};

  std::vector<std::vector<Term>> groups(literals.size());
  for (uint32_t i = 0; i < literals.size(); ++i) groups[linked.find(i)].push_back(literals[i]);
  std::vector<Term> bodies;
  for (const std::vector<Term>& group : groups) {
    if (!group.empty()) bodies.push_back(rewriter_.make(Kind::Or, group));
  }
  return simplify_each(Kind::Or, quantifier, bodies);
}

}  // namespace herbrand
