#include "engine/recfun/vocabulary.hpp"

#include <algorithm>

#include "term/substitution.hpp"
#include "term/traversal.hpp"

namespace herbrand::recfun {

Term Vocabulary::variable(Sort sort, uint32_t index) {
  Term& known = variables_[pair_key(sort.id, index)];
  if (!known) adopt_variable(known = terms.fresh_constant(SymbolKind::Internal, "v", sort));
  return known;
}

void Vocabulary::collect(Term term, std::vector<Term>& out) {
  if (!seen_.insert(term)) return;
  if (!terms.is_binder(term)) {
    for (const Term arg : terms.args(term)) collect(arg, out);
  }
  out.push_back(term);
}

std::vector<Term> Vocabulary::subterms(Terms roots) {
  std::vector<Term> found;
  found.reserve(32);
  seen_.clear();
  for (const Term root : roots) collect(root, found);
  spend(4 + found.size());
  return found;
}

bool Vocabulary::search(Term whole, Term part) {
  if (whole <= part || !seen_.insert(whole)) return whole == part;
  spend(1);
  return std::ranges::any_of(terms.args(whole), [&](Term arg) { return search(arg, part); });
}

bool Vocabulary::contains(Term whole, Term part) {
  seen_.clear();
  return search(whole, part);
}

Term Vocabulary::replace(Term whole, Term from, Term to) {
  if (whole == from) return to;
  if (whole < from || terms.depth(whole) <= terms.depth(from)) return whole;
  spend(3);
  Arguments args(terms.arity(whole));
  for (size_t i = 0; i < terms.arity(whole); ++i) args[i] = replace(terms.arg(whole, i), from, to);
  if (std::ranges::equal(args.all(), terms.args(whole))) return whole;
  const Term result = terms.with_args(whole, args.all());
  if (terms.depth(result) > 2 * kDeepestTerm) throw TooDeep();
  return result;
}

Term Vocabulary::instantiate(Term term, Terms values) {
  if (terms.is_closed(term)) return term;
  if (terms.kind(term) == Kind::Var) return values[terms.payload(term)] ? values[terms.payload(term)] : term;
  spend(4);
  if (terms.is_binder(term)) {
    std::vector<Term> all(values.begin(), values.end());
    for (const Term free : free_variables(terms, term)) all[terms.payload(free)] = instantiate(free, values);
    spend(10 * uint64_t{size(term)});
    return substitute(terms, term, all);
  }
  Arguments args(terms.arity(term));
  for (size_t i = 0; i < terms.arity(term); ++i) args[i] = instantiate(terms.arg(term, i), values);
  return terms.with_args(term, args.all());
}

bool Vocabulary::match(Term pattern, Term term, std::span<Term> values) {
  if (terms.is_closed(pattern)) return pattern == term;
  if (terms.sort(pattern) != terms.sort(term)) return false;
  if (terms.kind(pattern) == Kind::Var) {
    Term& value = values[terms.payload(pattern)];
    if (!value) value = term;
    return value == term;
  }
  if (terms.kind(pattern) != terms.kind(term) || terms.payload(pattern) != terms.payload(term) ||
      terms.arity(pattern) != terms.arity(term) || terms.is_binder(pattern)) {
    return false;
  }
  spend(1);
  for (size_t i = 0; i < terms.arity(term); ++i) {
    if (!match(terms.arg(pattern, i), terms.arg(term, i), values)) return false;
  }
  return true;
}

uint32_t Vocabulary::size(Term term) {
  constexpr uint32_t kHuge = 1 << 20;
  uint32_t& known = sizes_[term];
  if (known == 0) {
    known = 1;
    for (const Term arg : terms.args(term)) known = std::min(kHuge, known + size(arg));
  }
  return known;
}

Term Vocabulary::lemma_of(const Facts& facts) {
  std::vector<Term> variables;
  return lemma_of(facts, variables);
}

Term Vocabulary::lemma_of(const Facts& facts, std::vector<Term>& variables) {
  std::vector<Term> literals;
  for (const Term fact : facts) literals.push_back(terms.negate(fact));
  // The outer Or keeps a lemma without variables apart from its only literal, which may be a quantifier.
  const Term clause = terms.make(Kind::Or, literals);
  variables.clear();
  Binder binder;
  TransformCache cache;
  const Term body = transform(
      terms, clause, 0, cache,
      [&](Term part, uint32_t bound) {
        if (!is_variable(part)) return terms.arity(part) == 0 ? part : Term();
        const size_t index = std::ranges::find(variables, part) - variables.begin();
        if (index == variables.size()) {
          variables.push_back(part);
          binder.sorts.push_back(terms.sort(part));
        }
        return terms.var(index + bound, terms.sort(part));
      },
      count_binders(terms),
      [&](Term part, uint32_t, Terms args) {
        spend(12);
        return terms.with_args(part, args);
      });
  return variables.empty() ? body : terms.forall(binder, body);
}

Facts Vocabulary::facts_of(Term lemma, std::vector<Term>& values) {
  values.clear();
  while (values.size() < variable_count(lemma)) {
    values.push_back(variable(terms.binder(lemma).sorts[values.size()], values.size()));
  }
  Facts facts;
  for (const Term literal : terms.args(matrix(lemma))) facts.push_back(terms.negate(instantiate(literal, values)));
  return facts;
}

}  // namespace herbrand::recfun
