#include "frontend/smtlib/macros.hpp"

#include <vector>

#include "term/substitution.hpp"

namespace herbrand::smtlib {

void Macros::define(Symbol macro, Term body, bool has_calls) {
  bodies_.emplace(macro, body);
  if (!has_calls) expansions_.emplace(body, body);
}

Term Macros::call(Symbol macro, Terms args) {
  const Term application = terms_.apply(macro, args);
  if (const auto found = expansions_.find(application); found != expansions_.end()) return found->second;
  const Term expansion = instantiate(expand(bodies_.at(macro)), args);
  expansions_.emplace(application, expansion);
  return expansion;
}

Term Macros::instantiate(Term expanded_body, Terms args) {
  bool passes_parameters_on = true;
  for (size_t i = 0; i < args.size(); ++i) {
    passes_parameters_on &= terms_.kind(args[i]) == Kind::Var && terms_.payload(args[i]) == i;
  }
  return passes_parameters_on ? expanded_body : substitute(terms_, expanded_body, args);
}

// Not a `transform`, because the walk also descends into the bodies of the macros that it meets.
Term Macros::expand(Term term) {
  std::vector<Term> pending{term};
  std::vector<Term> parts;
  while (!pending.empty()) {
    const Term top = pending.back();
    if (expansions_.contains(top)) {
      pending.pop_back();
      continue;
    }
    const auto body = terms_.kind(top) == Kind::Apply ? bodies_.find(terms_.symbol(top)) : bodies_.end();
    parts.assign(terms_.args(top).begin(), terms_.args(top).end());
    if (body != bodies_.end()) parts.push_back(body->second);
    for (Term& part : parts) {
      if (const auto found = expansions_.find(part); found != expansions_.end()) {
        part = found->second;
      } else {
        pending.push_back(part);
      }
    }
    if (pending.back() != top) continue;
    const Terms args = Terms(parts).first(terms_.arity(top));
    expansions_.emplace(top, body != bodies_.end() ? instantiate(parts.back(), args) : terms_.with_args(top, args));
  }
  return expansions_.at(term);
}

}  // namespace herbrand::smtlib
