#include "proof/lemma/products.hpp"

#include <algorithm>

namespace herbrand::proof::lemma {
namespace {

constexpr size_t kProductsPerRound = 24;

Value times(const Value& a, const Value& b) {
  Value product{a.real * b.real, a.real * b.tiny + a.tiny * b.real};
  // The square of the infinitesimal counts only for the sign.
  if (product == Value{}) product.tiny = a.tiny * b.tiny;
  return product;
}

}  // namespace

Products::Products(Context& context, Search& search, Arithmetic& arithmetic)
    : context_(context),
      terms_(context.terms),
      search_(search),
      arithmetic_(arithmetic),
      polynomials_(context),
      chain_(context.proof) {}

void Products::clear() {
  expanded_count_ = 0;
  monomials_.clear();
  highest_degree_ = 0;
  round_ = 0;
}

bool Products::expand_new_products() {
  bool is_changed = false;
  for (; expanded_count_ < arithmetic_.unknowns().size(); ++expanded_count_) {
    const Term product = arithmetic_.unknowns()[expanded_count_];
    if (terms_.kind(product) != Kind::Mul) continue;
    LinearSum sum(terms_);
    polynomials_.expand(product, 1, sum);
    const Term expansion = polynomials_.build(sum, terms_.sort(product));
    if (expansion == product) {
      monomials_.push_back(product);
      highest_degree_ = std::max(highest_degree_, degree(sum));
      continue;
    }
    search_.require(context_.proof.add("poly_simp", {context_.proof.equality(product, expansion)}), 0);
    is_changed = true;
  }
  return is_changed;
}

size_t Products::degree(const LinearSum& sum) const {
  size_t highest = 1;
  for (const Monomial& part : sum.monomials) {
    if (terms_.kind(part.factor) == Kind::Mul) highest = std::max<size_t>(highest, terms_.arity(part.factor));
  }
  return highest;
}

Value Products::true_value(Term monomial) {
  Value product{1};
  for (const Term unknown : polynomials_.unknowns_of(monomial)) product = times(product, arithmetic_.value(unknown));
  context_.spend(product.real.is_big() ? 200 : 8);
  return product;
}

std::vector<Products::Fact> Products::facts() {
  const Simplex& simplex = arithmetic_.simplex();
  std::vector<Fact> result;
  for (Simplex::Var var = 0; var < simplex.size(); ++var) {
    for (const bool is_lower : {true, false}) {
      const Simplex::Bound& bound = simplex.bound(var, is_lower);
      if (!bound) continue;
      context_.spend(8 + 2 * simplex.definition(var).size());
      LinearSum sum = arithmetic_.sum_of(simplex.definition(var));
      sum.constant = -bound.limit.real;
      sum.multiply(is_lower ? 1 : -1);
      const size_t own_degree = degree(sum);
      if (own_degree >= highest_degree_) continue;
      Value slack{};
      slack.add_mul(is_lower ? 1 : -1, simplex.value(var));
      slack.real += sum.constant;
      result.push_back({std::move(sum), std::move(slack), !bound.limit.tiny.is_zero(), bound.reason, own_degree});
    }
  }
  // The tightest first, as their products are the likeliest to be violated.
  std::vector<size_t> order(result.size());
  for (size_t i = 0; i < order.size(); ++i) order[i] = i;
  std::ranges::stable_sort(order, [&](size_t a, size_t b) { return result[a].value < result[b].value; });
  std::vector<Fact> sorted;
  sorted.reserve(order.size());
  for (const size_t i : order) sorted.push_back(std::move(result[i]));
  return sorted;
}

bool Products::is_violated(const LinearSum& product, bool is_strict, Use use) {
  const auto is_wrong = [&](const Monomial& part) { return wrong_set_.contains(part.factor); };
  if (std::ranges::none_of(product.monomials, is_wrong)) return false;
  Value total{product.constant};
  for (const auto& [coefficient, monomial] : product.monomials) {
    const bool is_known = terms_.kind(monomial) != Kind::Mul || arithmetic_.unknowns().find(monomial) != kAbsent;
    if (!is_known && use == Use::KnownMonomials) return false;
    total.add_mul(coefficient, is_known ? arithmetic_.value(monomial) : true_value(monomial));
  }
  return is_strict ? total <= Value{} : total < Value{};
}

bool Products::multiply_facts(const std::vector<Fact>& facts, Use use) {
  size_t count = 0;
  for (size_t i = 0; i < facts.size() && count < kProductsPerRound; ++i) {
    for (const Fact& other : std::span(facts).first(i + 1)) {
      context_.spend();
      if (facts[i].degree + other.degree > highest_degree_) continue;
      const LinearSum product = polynomials_.multiply(facts[i].sum, other.sum);
      if (!is_violated(product, facts[i].is_strict && other.is_strict, use)) continue;
      add_product(facts[i], other, product);
      ++count;
    }
  }
  return count > 0;
}

void Products::add_product(const Fact& a, const Fact& b, const LinearSum& product) {
  Proof& proof = context_.proof;
  const Sort sort = polynomials_.is_integral(a.sum) && polynomials_.is_integral(b.sum) ? kInt : kReal;
  const auto sign_of = [&](Term term, bool is_strict) {
    return written(terms_, is_strict ? Notation::Greater : Notation::AtLeast, {term, terms_.numeral(0, sort)});
  };
  const Term factors[] = {polynomials_.build(a.sum, sort), polynomials_.build(b.sum, sort)};
  const Term signs[] = {sign_of(factors[0], a.is_strict), sign_of(factors[1], b.is_strict)};
  const Term raw = terms_.make(Kind::Mul, factors);
  const Term expanded = polynomials_.build(product, sort);
  const Term raw_sign = sign_of(raw, a.is_strict && b.is_strict);
  const Term conclusion = sign_of(expanded, a.is_strict && b.is_strict);
  chain_.start();
  chain_.conclude(conclusion);
  if (raw != expanded) {
    const Term identity = proof.equality(raw, expanded);
    arithmetic_.add_step({}, {{conclusion, 1}, {proof.negation(raw_sign), 1}, {proof.negation(identity), -1}}, chain_);
    chain_.cite(proof.add("poly_simp", {identity}));
  }
  chain_.cite(proof.add("nl_sign", {proof.negation(signs[0]), proof.negation(signs[1]), raw_sign}));
  for (const size_t side : {0, 1}) {
    const Simplex::Multiple bound{(side == 0 ? a : b).reason, 1};
    arithmetic_.add_step({&bound, 1}, {{signs[side], 1}}, chain_);
  }
  search_.learn(chain_.finish());
}

// Both comparisons with the point, as the model has them.
bool Products::split(Term term, const Rational& point) {
  const Term limit = terms_.numeral(point, terms_.sort(term));
  const Value value = arithmetic_.value(term);
  bool is_changed = false;
  for (const bool is_upper : {true, false}) {
    const Term atom = terms_.make(Kind::Le, {is_upper ? term : limit, is_upper ? limit : term});
    if (search_.value(atom) != Truth::Unknown) continue;
    search_.suggest(context_.literal(atom, is_upper ? value <= Value{point} : value >= Value{point}));
    is_changed = true;
  }
  return is_changed;
}

bool Products::split_factors(bool at_zero) {
  bool is_changed = false;
  for (const Term monomial : wrong_) {
    const std::vector<Term> unknowns = polynomials_.unknowns_of(monomial);
    for (size_t chosen = 0; chosen < unknowns.size(); ++chosen) {
      std::vector<Term> others = unknowns;
      others.erase(others.begin() + static_cast<ptrdiff_t>(chosen));
      for (const Term factor : {unknowns[chosen], polynomials_.monomial(others)}) {
        const Value value = at_zero ? Value{} : arithmetic_.value(factor);
        is_changed = split(factor, terms_.sort(factor) == kInt ? value.floor() : value.real) || is_changed;
      }
    }
  }
  return is_changed;
}

bool Products::refine() {
  if (expand_new_products()) return true;
  wrong_.clear();
  wrong_set_.clear();
  for (const Term monomial : monomials_) {
    if (arithmetic_.value(monomial) == true_value(monomial)) continue;
    wrong_.push_back(monomial);
    wrong_set_.insert(monomial);
  }
  if (wrong_.empty()) return false;
  const std::vector<Fact> bounds = facts();
  if (multiply_facts(bounds, Use::KnownMonomials) || split_factors(true)) return true;
  if (round_++ % 2 == 0 && split_factors(false)) return true;
  return multiply_facts(bounds, Use::NewMonomials) || split_factors(false);
}

}  // namespace herbrand::proof::lemma
