#include "term/substitution.hpp"

#include "term/traversal.hpp"
#include "util/sorting.hpp"

namespace herbrand {

Term substitute(TermStore& terms, Term term, Terms values, uint32_t rest_start) {
  if (terms.is_closed(term) || (values.empty() && rest_start == 0)) return term;
  TransformCache cache(64);
  return transform(
      terms, term, 0, cache, [&](Term part, uint32_t bound) { return terms.free_limit(part) <= bound ? part : Term(); },
      count_binders(terms),
      [&](Term part, uint32_t bound, Terms args) {
        if (terms.kind(part) != Kind::Var) return terms.with_args(part, args);
        const uint32_t index = terms.payload(part) - bound;
        if (index < values.size()) return shift(terms, values[index], bound);
        return terms.var(index - values.size() + rest_start + bound, terms.sort(part));
      });
}

std::vector<Term> free_variables(TermStore& terms, Term term) {
  std::vector<Term> found;
  TransformCache cache;
  transform(
      terms, term, 0, cache, [&](Term part, uint32_t bound) { return terms.free_limit(part) <= bound ? part : Term(); },
      count_binders(terms),
      [&](Term part, uint32_t bound, Terms) {
        if (terms.kind(part) == Kind::Var) found.push_back(terms.var(terms.payload(part) - bound, terms.sort(part)));
        return part;
      });
  sort_distinct(found, [&](Term a, Term b) { return terms.payload(a) < terms.payload(b); });
  return found;
}

}  // namespace herbrand
