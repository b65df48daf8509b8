#include "quant/mbqi/shapes.hpp"

#include <algorithm>

#include "quant/mbqi/hints.hpp"
#include "term/traversal.hpp"

namespace herbrand::quant {

bool takes_function(const TermStore& terms, Symbol symbol) {
  return std::ranges::any_of(terms.info(symbol).domain, [&](Sort sort) { return terms.is_function(sort); });
}

SetId Shapes::make_set() { return parents_.emplace_back(SetId(parents_.size())); }

SetId Shapes::find(SetId set) {
  while (parents_[set.id] != set) set = parents_[set.id] = parents_[parents_[set.id].id];
  return set;
}

SetId Shapes::known(uint64_t place) {
  const auto found = places_.find(place);
  return found == places_.end() ? SetId() : find(found->second);
}

SetId Shapes::at(uint64_t place) {
  SetId& set = places_[place];
  if (!set) set = make_set();
  return set;
}

Term Shapes::inhabitant(Sort sort) {
  Term& term = inhabitants_[sort];
  if (!term) term = context_.terms.fresh_constant(SymbolKind::Internal, "any", sort);
  return term;
}

bool Shapes::is_ground(Term term) const {
  return context_.terms.is_closed(term) && !context_.terms.has_quantifier(term);
}

bool Shapes::is_own(Term term, uint32_t bound) const {
  return context_.terms.kind(term) == Kind::Var && context_.terms.payload(term) >= bound;
}

const Shape& Shapes::of(const Quantifier& quantifier) {
  if (quantifier.id >= shapes_.size()) shapes_.resize(quantifier.id + 1);
  if (shapes_[quantifier.id]) return *shapes_[quantifier.id];
  const TermStore& terms = context_.terms;
  Shape& shape = *(shapes_[quantifier.id] = std::make_unique<Shape>());
  for (uint32_t i = 0; i < quantifier.variable_count(); ++i) shape.sets.push_back(make_set());
  shape.is_exact.assign(quantifier.variable_count(), true);
  const auto shortcut = [&](Term part, uint32_t bound) {
    const Kind kind = terms.kind(part);
    if (kind <= Kind::Var || kind == Kind::Pattern || kind == Kind::NoPattern) return part;
    if (is_ground(part)) return shape.closed.emplace_back(part);
    return (kind == Kind::Eq || kind == Kind::Le) && read_comparison(shape, part, bound) ? part : Term();
  };
  const Term body = terms.body(quantifier.term);
  if (terms.kind(body) == Kind::Var) shape.is_exact[terms.payload(body)] = false;
  TransformCache cache;
  transform(terms, body, 0, cache, shortcut, count_binders(terms), [&](Term part, uint32_t bound, Terms) {
    read_operator(shape, part, bound);
    return part;
  });
  shape.hints = find_hints(context_, quantifier);
  return shape;
}

std::optional<Shapes::Affine> Shapes::as_affine(Term term, uint32_t bound) {
  const TermStore& terms = context_.terms;
  Term open;
  for (const Term monomial : monomials_of(terms, term)) {
    if (is_ground(monomial)) continue;
    if (open || !is_own(factor_of(terms, monomial), bound)) return std::nullopt;
    open = monomial;
  }
  if (!open) return std::nullopt;
  const Term variable = factor_of(terms, open);
  return Affine{terms.payload(variable) - bound, open == variable ? Rational(1) : terms.value(terms.arg(open, 0)),
                context_.rewriter.subtract(term, open)};
}

// Returns whether the atom compares a variable with a closed term, and so is done with.
bool Shapes::read_comparison(Shape& shape, Term atom, uint32_t bound) {
  TermStore& terms = context_.terms;
  Rewriter& rewriter = context_.rewriter;
  const Terms sides = terms.args(atom);
  const auto variable_of = [&](Term variable) { return terms.payload(variable) - bound; };
  if (!is_numeric(terms.sort(sides[0]))) {
    for (const size_t i : {0, 1}) {
      if (!is_own(sides[i], bound)) continue;
      const uint32_t variable = variable_of(sides[i]);
      if (is_ground(sides[1 - i])) shape.boundaries.push_back({variable, sides[1 - i], true});
      if (is_own(sides[1 - i], bound)) unite(shape.sets[variable], shape.sets[variable_of(sides[1 - i])]);
    }
    return false;
  }
  const Term difference = rewriter.subtract(sides[0], sides[1]);
  const std::optional<Affine> affine = as_affine(difference, bound);
  if (!affine) {
    const Terms monomials = monomials_of(terms, difference);
    if (monomials.size() != 2) return false;
    const Term a = factor_of(terms, monomials[0]);
    const Term b = factor_of(terms, monomials[1]);
    if (is_own(a, bound) && is_own(b, bound)) unite(shape.sets[variable_of(a)], shape.sets[variable_of(b)]);
    return false;
  }
  const Sort sort = terms.sort(difference);
  if (sort == kInt && !affine->coefficient.abs().is_one()) return false;
  const Term boundary = rewriter.scale(-affine->coefficient.inverse(), affine->rest);
  const bool is_equality = terms.kind(atom) == Kind::Eq;
  shape.boundaries.push_back({affine->variable, boundary, is_equality});
  for (const int side : {1, -1}) {
    if (!is_equality && side != affine->coefficient.sign()) continue;
    shape.boundaries.push_back({affine->variable, rewriter.add(boundary, terms.numeral(side, sort)), false});
  }
  if (sort == kReal) shape.is_exact[affine->variable] = false;
  return true;
}

void Shapes::read_operator(Shape& shape, Term term, uint32_t bound) {
  const TermStore& terms = context_.terms;
  const Terms args = terms.args(term);
  const Kind kind = terms.kind(term);
  context_.budget.charge(15 + 5 * args.size());
  if (kind == Kind::Apply && args.size() <= kWidestProjected && !takes_function(terms, terms.symbol(term))) {
    for (uint32_t i = 0; i < args.size(); ++i) {
      read_argument(shape, at(pair_key(terms.payload(term), i)), args[i], bound);
    }
    return;
  }
  if (kind == Kind::Select && !terms.is_closed(args[1])) {
    const Sort array = terms.sort(args[0]);
    if (!of_indices(array)) read_arrays_.push_back(array);
    read_argument(shape, at(pair_key(Symbol::kNone, array.id)), args[1], bound);
  }
  const uint32_t inside = count_binders(terms)(term, bound, 0);
  for (const Term arg : args) {
    if (is_own(arg, inside)) shape.is_exact[terms.payload(arg) - inside] = false;
  }
}

void Shapes::read_argument(Shape& shape, SetId set, Term argument, uint32_t bound) {
  const TermStore& terms = context_.terms;
  if (is_own(argument, bound)) return unite(shape.sets[terms.payload(argument) - bound], set);
  if (terms.kind(argument) != Kind::Add) return;
  const std::optional<Affine> affine = as_affine(argument, bound);
  if (affine && affine->coefficient.is_one()) shape.offsets.push_back({affine->variable, set, affine->rest});
}

}  // namespace herbrand::quant
