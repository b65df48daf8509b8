#include "term/model.hpp"

#include "term/count.hpp"
#include "term/substitution.hpp"
#include "term/traversal.hpp"

namespace herbrand {

Model::Model(Rewriter& rewriter, Budget& budget)
    : rewriter_(rewriter),
      terms_(rewriter.terms()),
      budget_(budget),
      values_(terms_, budget),
      interpretation_(terms_),
      evaluator_(rewriter, budget, values_, interpretation_) {}

void Model::set(Term application, Term value) {
  if (terms_.kind(application) == Kind::Apply && interpretation_.is_recursive(terms_.symbol(application))) return;
  interpretation_.set(application, value);
  forget();
}

void Model::define(Symbol symbol, Term body) {
  if (!interpretation_.is_recursive(symbol)) interpretation_.define(symbol, body);
  forget();
}

void Model::define_recursive(Symbol symbol, Term body) {
  interpretation_.define(symbol, body, true);
  recursive_symbols_.push_back(symbol);
  forget();
}

void Model::forget() {
  evaluator_.forget();
  if (!definitions_.empty()) definitions_ = {};
}

Term Model::definition(Symbol symbol) {
  if (terms_.info(symbol).domain.empty()) {
    if (const Term value = evaluate(terms_.apply(symbol))) return value;
  }
  for (std::vector<Symbol> wanted{symbol}; !wanted.empty();) {
    const Symbol next = wanted.back();
    if (definitions_.contains(next)) {
      wanted.pop_back();
      continue;
    }
    const Term body = interpretation_.body(next);
    const Term rest = body ? expand(body, wanted) : values_.default_value(terms_.info(next).range);
    if (rest) definitions_.emplace(next, with_points(next, rest));
  }
  return definitions_.at(symbol);
}

Term Model::without_symbols(Term value) {
  if (!terms_.is_higher_order(value)) return value;
  std::vector<Symbol> missing;
  if (const Term expanded = expand(value, missing)) return expanded;
  for (const Symbol symbol : missing) definition(symbol);
  return expand(value, missing);
}

// The body with the definitions of its symbols put in. If some are yet to be made, it adds those and returns none.
Term Model::expand(Term body, std::vector<Symbol>& missing) {
  const size_t known = missing.size();
  TransformCache cache;
  const Term expanded = transform(
      terms_, body, 0, cache,
      [&](Term part, uint32_t) {
        const bool is_pattern = terms_.kind(part) == Kind::Pattern || terms_.kind(part) == Kind::NoPattern;
        if (is_pattern) return part;
        return terms_.is_closed(part) && !terms_.is_function(terms_.sort(part)) ? evaluate(part) : Term();
      },
      [](Term, uint32_t, uint32_t) { return 0U; },
      [&](Term part, uint32_t, Terms args) {
        budget_.charge(5);
        if (terms_.kind(part) == Kind::Forall) return terms_.with_args(part, args.first(1));
        if (terms_.kind(part) != Kind::Apply || is_count(terms_, part) ||
            interpretation_.is_recursive(terms_.symbol(part))) {
          return terms_.with_args(part, args);
        }
        const auto found = definitions_.find(terms_.symbol(part));
        if (found != definitions_.end()) {
          const Term instance = substitute(terms_, found->second, args);
          return terms_.is_higher_order(instance) ? rewriter_.rewrite(instance) : instance;
        }
        missing.push_back(terms_.symbol(part));
        return part;
      });
  return missing.size() == known ? expanded : Term();
}

Term Model::with_points(Symbol symbol, Term rest) {
  Term result = rest;
  std::vector<Term> conditions;
  for (const Interpretation::Point& point : interpretation_.points(symbol)) {
    if (point.value == rest) continue;
    conditions.clear();
    for (const Term arg : terms_.args(point.application)) {
      conditions.push_back(terms_.make(Kind::Eq, {terms_.var(conditions.size(), terms_.sort(arg)), arg}));
    }
    budget_.charge(10 + 10 * conditions.size());
    if (conditions.empty()) return point.value;
    const Term condition = conditions.size() == 1 ? conditions[0] : terms_.make(Kind::And, conditions);
    result = terms_.make(Kind::Ite, {condition, point.value, result});
  }
  return result;
}

}  // namespace herbrand
