#include "quant/model/specializer.hpp"

#include <algorithm>

#include "term/count.hpp"

namespace herbrand::quant {

Term Specializer::specialize(Term term) {
  TermStore& terms = environment_.terms;
  const auto shortcut = [&](Term part, uint32_t) {
    const Kind kind = terms.kind(part);
    if (kind <= Kind::Var || kind == Kind::Pattern || kind == Kind::NoPattern) return part;
    const Term value = terms.is_closed(part) && !terms.has_quantifier(part) ? model_.evaluate(part) : Term();
    return value ? environment_.rewriter.rewrite(value) : Term();
  };
  return transform(
      terms, term, 0, cache_, shortcut, [](Term, uint32_t, uint32_t) { return 0U; },
      [&](Term part, uint32_t, Terms args) { return combine(part, args); });
}

Term Specializer::combine(Term like, Terms args) {
  TermStore& terms = environment_.terms;
  Rewriter& rewriter = environment_.rewriter;
  environment_.budget.charge(10);
  switch (terms.kind(like)) {
    case Kind::Apply: {
      if (is_count(terms, like)) {
        // What holds of any function in its place holds of a count that is too long to write out.
        const Term sum = expand_count(rewriter, model_.values(), args[0]);
        return sum ? sum : rewriter.with_args(like, args);
      }
      const Symbol symbol = terms.symbol(like);
      // What holds of any function in its place holds of a recursive one.
      if (std::ranges::count(model_.recursive_symbols(), symbol) > 0) break;
      if (!definitions_.contains(symbol)) {
        // A definition has no uninterpreted symbol, so this recursion goes no deeper.
        const Term definition = specialize(model_.definition(symbol));
        definitions_.emplace(symbol, definition);
      }
      return rewriter.substitute(definitions_.at(symbol), args);
    }
    case Kind::Forall: return confine(like, args[0]);
    case Kind::Eq: {
      if (!terms.is_function(terms.sort(args[0]))) break;
      const std::span<const Sort> domain = terms.domain_of(terms.sort(args[0]));
      const Term agree = rewriter.equal(rewriter.body_of(args[0]), rewriter.body_of(args[1]));
      return confine(terms.forall({{domain.begin(), domain.end()}}, agree), agree);
    }
    case Kind::Field: {
      const Term fits = rewriter.test(terms.info(terms.symbol(like)).constructor, args[0]);
      if (fits == kTrue) break;
      return rewriter.make(Kind::Ite, {fits, rewriter.with_args(like, args), open_points(like, args[0])});
    }
    case Kind::RealDiv:
    case Kind::IntDiv:
    case Kind::Mod: {
      const Term by_zero = rewriter.equal(args[1], terms.numeral(0, terms.sort(like)));
      if (by_zero == kFalse) break;
      return rewriter.make(Kind::Ite, {by_zero, open_points(like, args[0]), rewriter.with_args(like, args)});
    }
    default: break;
  }
  return rewriter.with_args(like, args);
}

Term Specializer::confine(Term quantifier, Term body) {
  TermStore& terms = environment_.terms;
  const std::vector<Sort>& sorts = terms.binder(quantifier).sorts;
  std::vector<Term> disjuncts;
  for (uint32_t i = 0; i < sorts.size(); ++i) {
    if (terms.kind(sorts[i]) != SortKind::Uninterpreted) continue;
    disjuncts.push_back(terms.negate(membership(terms.var(i, sorts[i]))));
  }
  if (terms.is_closed(body)) return body;
  disjuncts.push_back(body);
  return environment_.rewriter.forall({sorts}, environment_.rewriter.make(Kind::Or, disjuncts));
}

Term Specializer::membership(Term term) {
  std::vector<Term> cases;
  for (const Term element : model_.universe(environment_.terms.sort(term))) {
    cases.push_back(environment_.rewriter.equal(term, element));
  }
  return environment_.rewriter.make(Kind::Or, cases);
}

// What the operator of `like` gives, by its first argument, where the standard leaves it open.
Term Specializer::open_points(Term like, Term argument) {
  TermStore& terms = environment_.terms;
  Rewriter& rewriter = environment_.rewriter;
  Term result = rewriter.rewrite(model_.values().default_value(terms.sort(like)));
  environment_.budget.charge(model_.points().size() / 2);
  for (const Interpretation::Point& point : model_.points()) {
    const Term at = point.application;
    if (terms.kind(at) != terms.kind(like) || terms.payload(at) != terms.payload(like)) continue;
    const Term is_there = rewriter.equal(argument, rewriter.rewrite(terms.arg(at, 0)));
    result = rewriter.make(Kind::Ite, {is_there, rewriter.rewrite(point.value), result});
  }
  return result;
}

Extent extent_of(Environment environment, Model& model, Term term) {
  constexpr uint64_t kCountless = uint64_t{1} << 31;
  const TermStore& terms = environment.terms;
  HashMap<Term, Extent> extents;
  walk(
      terms, term, [&](Term part) { return terms.has_quantifier(part) && !extents.contains(part); },
      [&](Term part) {
        environment.budget.charge(5 + terms.arity(part));
        Extent extent{0, terms.kind(part) == Kind::Forall ? 1U : 0U};
        for (const Term arg : terms.args(part)) {
          if (!terms.has_quantifier(arg)) continue;
          const Extent inner = extents.at(arg);
          extent = {std::max(extent.nesting, inner.nesting), std::min(extent.tuples + inner.tuples, kCountless)};
        }
        if (terms.kind(part) == Kind::Forall) {
          ++extent.nesting;
          for (const Sort sort : terms.binder(part).sorts) {
            const uint64_t count = model.values().cardinalities().count(sort);
            if (count < Cardinalities::kHuge) extent.tuples = std::min(extent.tuples * count, kCountless);
          }
        }
        extents.emplace(part, extent);
      });
  return terms.has_quantifier(term) ? extents.at(term) : Extent();
}

}  // namespace herbrand::quant
