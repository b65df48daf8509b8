// Lambdas and their application. Substitution reduces the redexes that it makes, each of a lower order than the last.
#include <algorithm>

#include "term/rewriter.hpp"

namespace herbrand {

Term Rewriter::lambda(std::span<const Sort> parameters, Term body) {
  if (parameters.empty()) return body;
  const std::span<const Sort> further = terms_.domain_of(terms_.sort(body));
  budget_.charge(10 + parameters.size() + further.size());
  if (!further.empty()) {
    std::vector<Sort> all(parameters.begin(), parameters.end());
    all.insert(all.end(), further.begin(), further.end());
    const std::vector<Term> variables = terms_.variables(all);
    const Term function = substitute(body, Terms(variables).first(parameters.size()), all.size());
    return lambda(all, call(function, Terms(variables).last(further.size())));
  }
  if (terms_.kind(body) == Kind::Call && terms_.arity(body) == parameters.size() + 1) {
    const Term head = terms_.arg(body, 0);
    if (terms_.payload(head) >= parameters.size() &&
        std::ranges::equal(terms_.args(body).subspan(1), terms_.variables(parameters))) {
      return terms_.var(terms_.payload(head) - parameters.size(), terms_.sort(head));
    }
  }
  return terms_.lambda(parameters, body);
}

Term Rewriter::call(Term function, Terms args) {
  if (args.empty()) return function;
  budget_.charge(6 + args.size());
  const std::span<const Sort> awaited = terms_.domain_of(terms_.sort(function)).subspan(args.size());
  if (awaited.empty()) {
    if (terms_.kind(function) == Kind::Lambda) return substitute(terms_.body(function), args);
    return terms_.call(function, args);
  }
  std::vector<Term> all;
  all.reserve(args.size() + awaited.size());
  for (const Term arg : args) all.push_back(shift(arg, awaited.size()));
  for (const Term parameter : terms_.variables(awaited)) all.push_back(parameter);
  return lambda(awaited, call(shift(function, awaited.size()), all));
}

Term Rewriter::body_of(Term function) {
  if (terms_.kind(function) == Kind::Lambda) return terms_.body(function);
  const std::span<const Sort> domain = terms_.domain_of(terms_.sort(function));
  return call(shift(function, domain.size()), terms_.variables(domain));
}

Term Rewriter::pointwise_equal(Term a, Term b) {
  const std::span<const Sort> domain = terms_.domain_of(terms_.sort(a));
  const Term left = body_of(a);
  const Term right = body_of(b);
  return forall({{domain.begin(), domain.end()}}, equal(left, right));
}

Term Rewriter::choose_function(Term condition, Term then, Term otherwise) {
  const std::span<const Sort> domain = terms_.domain_of(terms_.sort(then));
  return lambda(domain, make(Kind::Ite, {shift(condition, domain.size()), body_of(then), body_of(otherwise)}));
}

}  // namespace herbrand
