// Functions as values: conversion by beta and eta, and extensionality.
#include <algorithm>

#include "check/alethe/rule.hpp"
#include "term/substitution.hpp"

namespace herbrand::check::alethe {
namespace {

// In a normal form a function gets all its arguments at once, and a lambda takes them all and is not applied.
// The terms may be open. A reduction makes only redexes of a lower order, which bounds the recursion.
class Conversion {
 public:
  explicit Conversion(Step& step) : step_(step), terms_(step.terms) {}

  Term normal(Term term) {
    if (!terms_.is_higher_order(term)) return term;
    return step_.formulas.map(term, step_.converted, [&](Term part, Terms args) {
      if (step_.is(part, Kind::Lambda)) return abstraction(terms_.binder(part).sorts, args[0]);
      if (step_.is(part, Kind::Call)) return application(args[0], args.subspan(1));
      const bool chooses_function = step_.is(part, Kind::Ite) && terms_.is_function(terms_.sort(part));
      return chooses_function ? conditional(args[0], args[1], args[2]) : step_.formulas.rebuild(part, args);
    });
  }

 private:
  Term substituted(Term term, Terms values, uint32_t rest_start) {
    const size_t known = terms_.size();
    const Term result = substitute(terms_, term, values, rest_start);
    step_.budget.charge(20 + 8 * (terms_.size() - known));
    return result;
  }

  // The function on these arguments and then on the variables of a new binder, which has all that it still awaits.
  Term saturated(Term function, Terms args) {
    const std::span<const Sort> awaited = terms_.domain_of(terms_.sort(function)).subspan(args.size());
    std::vector<Term> all;
    for (const Term arg : args) all.push_back(substituted(arg, {}, awaited.size()));
    for (const Term variable : terms_.variables(awaited)) all.push_back(variable);
    function = substituted(function, {}, awaited.size());
    if (!step_.is(function, Kind::Lambda)) return terms_.call(function, all);
    return normal(substituted(terms_.body(function), all, 0));
  }

  Term application(Term function, Terms args) {
    return abstraction(terms_.domain_of(terms_.sort(function)).subspan(args.size()), saturated(function, args));
  }

  Term conditional(Term condition, Term then, Term otherwise) {
    const std::span<const Sort> domain = terms_.domain_of(terms_.sort(then));
    const Term inside = substituted(condition, {}, domain.size());
    return abstraction(domain, terms_.make(Kind::Ite, {inside, saturated(then, {}), saturated(otherwise, {})}));
  }

  Term abstraction(std::span<const Sort> sorts, Term body) {
    if (sorts.empty()) return body;
    if (const std::span<const Sort> further = terms_.domain_of(terms_.sort(body)); !further.empty()) {
      std::vector<Sort> all(sorts.begin(), sorts.end());
      all.insert(all.end(), further.begin(), further.end());
      const std::vector<Term> variables = terms_.variables(all);
      const Term function = substituted(body, Terms(variables).first(sorts.size()), all.size());
      return abstraction(all, saturated(function, Terms(variables).last(further.size())));
    }
    if (step_.is(body, Kind::Call) && std::ranges::equal(terms_.args(body).subspan(1), terms_.variables(sorts))) {
      const Term head = terms_.arg(body, 0);
      const std::vector<Term> used = free_variables(terms_, head);
      if (used.empty() || terms_.payload(used[0]) >= sorts.size()) {
        return substituted(head, std::vector<Term>(sorts.size()), 0);
      }
    }
    return terms_.lambda(sorts, body);
  }

  Step& step_;
  TermStore& terms_;
};

bool beta(Step& step, Shape& shape) {
  Conversion conversion(step);
  const Term left = conversion.normal(shape['a']);
  return step.formulas.same(left, conversion.normal(shape['b'])) || step.reject("the two sides do not convert");
}

// The functions are closed, so they are the same terms under the binder.
bool fun_ext(Step& step, Shape& shape) {
  TermStore& terms = step.terms;
  const std::span<const Sort> domain = terms.domain_of(terms.sort(shape['f']));
  if (domain.empty()) return false;
  const std::vector<Term> variables = terms.variables(domain);
  const Term agree = terms.make(Kind::Eq, {terms.call(shape['f'], variables), terms.call(shape['g'], variables)});
  return shape['q'] == step.formulas.bind(Binding::Forall, domain, agree);
}

constexpr Rule kFunctionRules[] = {
    {"beta", "(= a b)", beta},
    {"fun_ext", "(= (= f g) q)", fun_ext},
};

}  // namespace

Rules function_rules() { return kFunctionRules; }

}  // namespace herbrand::check::alethe
