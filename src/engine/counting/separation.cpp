#include "engine/counting/separation.hpp"

#include <algorithm>

#include "preprocess/workspace.hpp"
#include "term/count.hpp"
#include "term/substitution.hpp"

namespace herbrand::counting {
namespace {

// For one count or quantifier.
constexpr uint32_t kMostSplits = 4096;
constexpr uint32_t kDeepestSplit = 64;

}  // namespace

bool is_connective(const TermStore& terms, Term term) {
  const Kind kind = terms.kind(term);
  if (kind == Kind::Ite || kind == Kind::Eq) return terms.sort(terms.arg(term, 1)) == kBool;
  return kind == Kind::Not || kind == Kind::And || kind == Kind::Or;
}

std::vector<Term> atoms_below(Environment environment, Term formula) {
  std::vector<Term> atoms;
  HashSet<Term> seen{kTrue, kFalse};
  const auto enter = [&](Term part) {
    environment.budget.charge(2);
    if (!seen.insert(part).second) return false;
    if (is_connective(environment.terms, part)) return true;
    atoms.push_back(part);
    return false;
  };
  walk(environment.terms, formula, enter, [](Term) {});
  return atoms;
}

Separator::Separator(Environment environment, const std::vector<Fact>& facts)
    : environment_(environment),
      terms_(environment.terms),
      rewriter_(environment.rewriter),
      cardinalities_(terms_, environment.budget) {
  for (Sort sort{0}; sort.id < terms_.sort_count(); ++sort.id) {
    if (terms_.kind(sort) == SortKind::Uninterpreted) cardinalities_.set_size(sort, 2);
  }
  HashSet<Term> seen;
  for (const Fact& fact : facts) {
    for_each_subterm(terms_, fact.formula, seen, [&](Term part) {
      environment.budget.charge(2);
      if (!is_count(terms_, part)) return;
      for (const Sort sort : terms_.domain_of(terms_.sort(terms_.arg(part, 0)))) counted_.insert(sort);
    });
  }
}

bool Separator::has_finite_domain(Sort predicate) {
  return std::ranges::none_of(terms_.domain_of(predicate), [&](Sort sort) { return cardinalities_.is_infinite(sort); });
}

Term Separator::separate(Term formula) {
  const auto shortcut = [&](Term part, uint32_t) {
    const bool is_pattern = terms_.kind(part) == Kind::Pattern || terms_.kind(part) == Kind::NoPattern;
    return is_pattern || (!terms_.has_quantifier(part) && !terms_.is_higher_order(part)) ? part : Term();
  };
  return transform(
      terms_, formula, 0, cache_, shortcut, [](Term, uint32_t, uint32_t) { return 0U; },
      [&](Term part, uint32_t, Terms args) {
        const Term rebuilt = rewriter_.with_args(part, args);
        if (terms_.depth(rebuilt) > kHighestSimplifiedQuantifier) return rebuilt;
        splits_left_ = kMostSplits;
        Term result;
        if (is_count(terms_, part)) result = separate_count(args[0]);
        if (terms_.kind(part) == Kind::Forall && terms_.kind(rebuilt) == Kind::Forall) result = eliminate(rebuilt);
        return result ? result : rebuilt;
      });
}

// This and the next two return none if they fail.
Term Separator::separate_count(Term predicate) {
  const std::span<const Sort> domain = terms_.domain_of(terms_.sort(predicate));
  if (domain.size() != 1 || !has_finite_domain(terms_.sort(predicate))) return {};
  return closed_counts(domain[0], lift_conditions(rewriter_.body_of(predicate)), 0);
}

Term Separator::eliminate(Term quantifier) {
  const std::vector<Sort>& sorts = terms_.binder(quantifier).sorts;
  if (sorts.size() > kDeepestSplit) return {};
  const auto can_count = [&](Sort sort) {
    return terms_.kind(sort) == SortKind::Uninterpreted ||
           (counted_.contains(sort) && !terms_.is_function(sort) && !cardinalities_.is_infinite(sort));
  };
  // The variables that go become the innermost ones.
  std::vector<Sort> going;
  Binder staying;
  const size_t first_staying = std::ranges::count_if(sorts, can_count);
  std::vector<Term> renaming;
  for (const Sort sort : sorts) {
    renaming.push_back(terms_.var(can_count(sort) ? going.size() : first_staying + staying.sorts.size(), sort));
    (can_count(sort) ? going : staying.sorts).push_back(sort);
  }
  if (going.empty()) return {};
  Term body = rewriter_.substitute(terms_.body(quantifier), renaming, sorts.size());
  for (const Sort sort : going) {
    const Term exceptions = lift_conditions(terms_.negate(body));
    const Term count = is_monadic(exceptions) ? closed_counts(sort, exceptions, 0) : Term();
    if (!count) return {};
    body = rewriter_.at_most(count, terms_.numeral(0, kInt));
  }
  return staying.sorts.empty() ? body : rewriter_.forall(staying, body);
}

// How many values of Var 0 make the body true, as a term outside its binder.
Term Separator::closed_counts(Sort sort, Term body, uint32_t depth) {
  if (body == kFalse) return terms_.numeral(0, kInt);
  if (terms_.free_limit(body) <= 1) return make_count(terms_, rewriter_.lambda({&sort, 1}, body));
  if (depth == kDeepestSplit || splits_left_ == 0) return {};
  --splits_left_;
  Term equality;
  Term outer;
  for (const Term atom : atoms_below(environment_, body)) {
    if (terms_.free_limit(atom) <= 1) continue;
    const bool is_outer = !mentions_counted(atom);
    if (!is_outer && !equated(atom)) return {};
    (is_outer ? outer : equality) = atom;
  }
  const Term unused = terms_.var(0, sort);
  const Term denied = assume(body, equality ? equality : outer, kFalse);
  const Term otherwise = closed_counts(sort, denied, depth + 1);
  if (!otherwise) return {};
  if (equality) {
    const Term point = at(equated(equality), unused);
    const Term gain =
        rewriter_.subtract(indicator(rewriter_, at(body, point)), indicator(rewriter_, at(denied, point)));
    return rewriter_.add(otherwise, gain);
  }
  const Term then = closed_counts(sort, assume(body, outer, kTrue), depth + 1);
  return then ? rewriter_.make(Kind::Ite, {at(outer, unused), then, otherwise}) : Term();
}

// Inner separations leave conditions inside comparisons. This brings them up among the connectives.
Term Separator::lift_conditions(Term body) {
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (const Term atom : atoms_below(environment_, body)) {
      const Term condition = open_condition(atom);
      if (!condition || splits_left_ == 0 || !mentions_counted(atom)) continue;
      --splits_left_;
      const Term then = assume(atom, condition, kTrue);
      body = assume(body, atom, rewriter_.make(Kind::Ite, {condition, then, assume(atom, condition, kFalse)}));
      has_changed = true;
    }
  }
  return body;
}

// An atom of the condition of an open Ite among the atom's terms, or none.
Term Separator::open_condition(Term atom) const {
  Term condition;
  HashSet<Term> seen;
  const auto enter = [&](Term part) {
    environment_.budget.charge(2);
    if (condition || terms_.is_closed(part) || terms_.is_binder(part) || !seen.insert(part).second) return false;
    if (terms_.kind(part) == Kind::Ite) condition = atoms_below(environment_, terms_.arg(part, 0))[0];
    return true;
  };
  walk(terms_, atom, enter, [](Term) {});
  return condition;
}

// Replaces the part wherever it stands outside all binders.
Term Separator::assume(Term term, Term part, Term value) {
  TransformCache cache;
  const auto shortcut = [&](Term other, uint32_t) {
    if (other == part) return value;
    return other < part || terms_.is_binder(other) ? other : Term();
  };
  return transform(
      terms_, term, 0, cache, shortcut, [](Term, uint32_t, uint32_t) { return 0U; },
      [&](Term other, uint32_t, Terms args) { return rewriter_.with_args(other, args); });
}

bool Separator::mentions_counted(Term term) {
  environment_.budget.charge(10 + 4 * terms_.depth(term));
  const std::vector<Term> variables = free_variables(terms_, term);
  return !variables.empty() && terms_.payload(variables[0]) == 0;
}

// The term without Var 0 that the atom equates Var 0 with, or none.
Term Separator::equated(Term atom) {
  if (terms_.kind(atom) != Kind::Eq) return {};
  for (const size_t side : {0, 1}) {
    const Term own = terms_.arg(atom, side);
    const Term other = terms_.arg(atom, 1 - side);
    if (terms_.kind(own) == Kind::Var && terms_.payload(own) == 0 && !mentions_counted(other)) return other;
  }
  return {};
}

bool Separator::is_monadic(Term body) {
  const auto is_plain = [&](Term arg) { return terms_.is_closed(arg) || terms_.kind(arg) == Kind::Var; };
  return std::ranges::all_of(atoms_below(environment_, body), [&](Term atom) {
    const bool is_predication = terms_.kind(atom) == Kind::Apply && std::ranges::all_of(terms_.args(atom), is_plain);
    return is_predication || equated(atom) || !mentions_counted(atom);
  });
}

}  // namespace herbrand::counting
