// Quantifiers, and substitution of their variables.
#include <algorithm>

#include "term/rewriter.hpp"
#include "term/traversal.hpp"

namespace herbrand {

namespace {

// With the inner variables first, no index changes.
void append_outer(Binder& inner, const Binder& outer) {
  inner.sorts.insert(inner.sorts.end(), outer.sorts.begin(), outer.sorts.end());
  if (inner.weight == Binder().weight) inner.weight = outer.weight;
  if (!outer.name.empty()) inner.name = outer.name;
}

// Rewriting may have turned a part of the pattern into something that nothing matches.
bool is_degenerate(const TermStore& terms, Term pattern) {
  return std::ranges::any_of(terms.args(pattern),
                             [&](Term part) { return terms.kind(part) == Kind::Var || terms.is_atomic_value(part); });
}

}  // namespace

Term Rewriter::substitute(Term term, Terms values, uint32_t rest_start) {
  if (terms_.is_closed(term) || (values.empty() && rest_start == 0)) return term;
  TransformCache cache;
  const auto shortcut = [&](Term part, uint32_t bound) {
    if (terms_.free_limit(part) <= bound) return part;
    const bool is_value = bound == 0 && terms_.kind(part) == Kind::Var && terms_.payload(part) < values.size();
    return is_value ? values[terms_.payload(part)] : Term();
  };
  return transform(terms_, term, 0, cache, shortcut, count_binders(terms_), [&](Term part, uint32_t bound, Terms args) {
    budget_.charge(4);
    if (terms_.kind(part) != Kind::Var) return with_args(part, args);
    const uint32_t index = terms_.payload(part) - bound;
    if (index < values.size()) return shift(values[index], bound);
    return terms_.var(index - values.size() + rest_start + bound, terms_.sort(part));
  });
}

// Merges a chain of quantifiers without patterns in one step; one by one it would take quadratic time.
Term Rewriter::merge_chain(Term quantifier) {
  const auto is_bare = [&](Term term) { return terms_.kind(term) == Kind::Forall && terms_.arity(term) == 1; };
  if (!is_bare(quantifier) || !is_bare(terms_.body(quantifier))) return quantifier;
  std::vector<Term> chain;
  for (Term link = quantifier; is_bare(link); link = terms_.body(link)) chain.push_back(link);
  budget_.charge(chain.size());
  Binder merged;
  for (size_t i = chain.size(); i-- > 0;) append_outer(merged, terms_.binder(chain[i]));
  return terms_.forall(merged, terms_.body(chain.back()));
}

Term Rewriter::forall(const Binder& binder, Term body, Terms patterns) {
  if (terms_.is_closed(body)) return body;
  const size_t count = binder.sorts.size();
  budget_.charge(10 + count);
  scan_.start(count);
  scan_.add(body);
  std::vector<Term> kept;
  for (const Term pattern : patterns) {
    if (!scan_.found().empty() && !is_degenerate(terms_, pattern)) kept.push_back(pattern);
  }
  for (const Term pattern : kept) scan_.add(pattern);
  if (scan_.has_all()) return merge_or_bind(binder, body, kept);

  Binder used{{}, binder.weight, binder.name};
  std::vector<Term> renaming(count);
  for (uint32_t i = 0; i < count; ++i) {
    if (!scan_.has(i)) continue;
    renaming[i] = terms_.var(used.sorts.size(), binder.sorts[i]);
    used.sorts.push_back(binder.sorts[i]);
  }
  body = substitute(body, renaming, used.sorts.size());
  if (used.sorts.empty()) return body;
  for (Term& pattern : kept) pattern = substitute(pattern, renaming, used.sorts.size());
  return forall(used, body, kept);
}

Term Rewriter::merge_or_bind(const Binder& binder, Term body, Terms patterns) {
  if (!patterns.empty() || terms_.kind(body) != Kind::Forall) return terms_.forall(binder, body, patterns);
  for (const Term pattern : terms_.patterns(body)) {
    if (terms_.kind(pattern) != Kind::Pattern) continue;
    scan_.start(binder.sorts.size());
    scan_.add(pattern, terms_.binder(body).sorts.size());
    if (!scan_.has_all()) return terms_.forall(binder, body);
  }
  Binder merged = terms_.binder(body);
  append_outer(merged, binder);
  return terms_.forall(merged, terms_.body(body), terms_.patterns(body));
}

}  // namespace herbrand
