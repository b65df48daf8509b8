#include "proof/conversion.hpp"

#include <algorithm>

#include "term/substitution.hpp"

namespace herbrand::proof {
namespace {

// The function on these arguments, and then on the variables of a new binder for the others.
Term fully_applied(TermStore& terms, Term function, Terms args) {
  const std::span<const Sort> awaited = terms.domain_of(terms.sort(function)).subspan(args.size());
  std::vector<Term> all;
  for (const Term arg : args) all.push_back(shift(terms, arg, awaited.size()));
  for (const Term parameter : terms.variables(awaited)) all.push_back(parameter);
  return terms.call(shift(terms, function, awaited.size()), all);
}

Term converted_lambda(TermStore& terms, Term lambda) {
  const std::span<const Sort> all = terms.domain_of(terms.sort(lambda));
  const std::vector<Term> parameters = terms.variables(all);
  const size_t count = terms.binder(lambda).sorts.size();
  const Term body = terms.body(lambda);
  if (count < all.size()) {
    const Term function = substitute(terms, body, Terms(parameters).first(count), all.size());
    return terms.lambda(all, terms.call(function, Terms(parameters).subspan(count)));
  }
  if (terms.kind(body) != Kind::Call || !std::ranges::equal(terms.args(body).subspan(1), parameters)) return {};
  const Term head = terms.arg(body, 0);
  const bool is_outer = terms.kind(head) == Kind::Var && terms.payload(head) >= count;
  return is_outer ? terms.var(terms.payload(head) - count, terms.sort(head)) : Term();
}

}  // namespace

Term converted(TermStore& terms, Term term) {
  const Kind kind = terms.kind(term);
  const Terms args = terms.args(term);
  const std::span<const Sort> awaited = terms.domain_of(terms.sort(term));
  if (kind == Kind::Lambda) return converted_lambda(terms, term);
  if (kind == Kind::Ite && !awaited.empty()) {
    return terms.lambda(awaited,
                        terms.make(Kind::Ite, {shift(terms, args[0], awaited.size()), fully_applied(terms, args[1], {}),
                                               fully_applied(terms, args[2], {})}));
  }
  if (kind != Kind::Call) return {};
  if (!awaited.empty()) return terms.lambda(awaited, fully_applied(terms, args[0], args.subspan(1)));
  return terms.kind(args[0]) == Kind::Lambda ? substitute(terms, terms.body(args[0]), args.subspan(1)) : Term();
}

Term agreement(TermStore& terms, Term equality) {
  const Term left = terms.arg(equality, 0);
  const std::span<const Sort> domain = terms.domain_of(terms.sort(left));
  return terms.forall(
      {{domain.begin(), domain.end()}},
      terms.make(Kind::Eq, {fully_applied(terms, left, {}), fully_applied(terms, terms.arg(equality, 1), {})}));
}

}  // namespace herbrand::proof
