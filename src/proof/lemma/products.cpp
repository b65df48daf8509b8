#include "proof/lemma/products.hpp"

#include <algorithm>

namespace herbrand::proof::lemma {
namespace {

constexpr size_t kProductsPerRound = 24;

constexpr size_t kMostExtraDegrees = 2;

// A split at the current value would double the length of the next values.
Rational shortened(const Rational& number) {
  constexpr int64_t kFinest = 1 << 16;
  return number.denominator() <= kFinest ? number : (number * kFinest).floor() / kFinest;
}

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
  own_monomials_.clear();
  given_degree_ = extra_degree_ = 0;
  round_ = 0;
  has_split_ = false;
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
      if (!own_monomials_.contains(product)) given_degree_ = std::max(given_degree_, degree(sum));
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
  context_.spend(8 * cost_of(product.real));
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
      if (own_degree >= given_degree_ + extra_degree_) continue;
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

bool Products::is_known(Term monomial) const {
  return terms_.kind(monomial) != Kind::Mul || arithmetic_.unknowns().find(monomial) != kAbsent;
}

// A monomial that the simplex lacks counts with its true value.
Value Products::value_of(const LinearSum& sum) {
  Value total{sum.constant};
  for (const auto& [coefficient, monomial] : sum.monomials) {
    total.add_mul(coefficient, is_known(monomial) ? arithmetic_.value(monomial) : true_value(monomial));
  }
  return total;
}

bool Products::is_violated(const LinearSum& product, bool is_strict, Use use) {
  const auto is_wrong = [&](const Monomial& part) { return wrong_set_.contains(part.factor); };
  const auto is_usable = [&](const Monomial& part) { return use == Use::NewMonomials || is_known(part.factor); };
  if (std::ranges::none_of(product.monomials, is_wrong) || !std::ranges::all_of(product.monomials, is_usable)) {
    return false;
  }
  return is_strict ? value_of(product) <= Value{} : value_of(product) < Value{};
}

bool Products::multiply_facts(const std::vector<Fact>& facts, Use use) {
  size_t count = 0;
  for (size_t i = 0; i < facts.size() && count < kProductsPerRound; ++i) {
    for (const Fact& other : std::span(facts).first(i + 1)) {
      context_.spend();
      if (facts[i].degree + other.degree > given_degree_ + extra_degree_) continue;
      const LinearSum product = polynomials_.multiply(facts[i].sum, other.sum);
      if (!is_violated(product, facts[i].is_strict && other.is_strict, use)) continue;
      add_product(facts[i], other, product);
      ++count;
    }
  }
  return count > 0;
}

Term Products::build_own(const LinearSum& product, Sort sort) {
  for (const Monomial& part : product.monomials) {
    if (arithmetic_.unknowns().find(part.factor) == kAbsent) own_monomials_.insert(part.factor);
  }
  return polynomials_.build(product, sort);
}

// Multiplies each equation by what makes one of its monomials a wrong one.
bool Products::multiply_equations() {
  const Simplex& simplex = arithmetic_.simplex();
  size_t count = 0;
  for (Simplex::Var var = 0; var < simplex.size() && count < kProductsPerRound; ++var) {
    if (!simplex.is_fixed(var)) continue;
    LinearSum equation = arithmetic_.sum_of(simplex.definition(var));
    equation.constant = -simplex.value(var).real;
    for (const Monomial& part : equation.monomials) {
      for (const Term monomial : wrong_) {
        LinearSum multiplier(terms_);
        multiplier.monomials.push_back({1, polynomials_.quotient(monomial, part.factor)});
        if (!multiplier.monomials[0].factor || degree(equation) + degree(multiplier) > given_degree_ + 1) continue;
        const LinearSum product = polynomials_.multiply(equation, multiplier);
        if (value_of(product) == Value{}) continue;
        add_multiple(var, equation, multiplier, product);
        ++count;
      }
    }
  }
  return count > 0;
}

void Products::add_multiple(Simplex::Var var, const LinearSum& equation, const LinearSum& multiplier,
                            const LinearSum& product) {
  Proof& proof = context_.proof;
  const Sort sort = polynomials_.is_integral(equation) && polynomials_.is_integral(multiplier) ? kInt : kReal;
  const Term zero = terms_.numeral(0, sort);
  const Term sum = polynomials_.build(equation, sort);
  const Term factor = polynomials_.build(multiplier, sort);
  const Term stations[] = {build_own(product, sort), terms_.make(Kind::Mul, {sum, factor}),
                           terms_.make(Kind::Mul, {zero, factor}), zero};
  const Term links[] = {proof.equality(stations[0], stations[1]), proof.equality(stations[1], stations[2]),
                        proof.equality(stations[2], zero)};
  const Term conclusion = proof.equality(stations[0], zero);
  const Term vanishes = proof.equality(sum, zero);
  const Term same_factor = proof.equality(factor, factor);
  const auto no = [&](Term formula) { return proof.negation(formula); };
  context_.spend(100);
  chain_.start();
  chain_.conclude(conclusion);
  chain_.cite(proof.add("eq_transitive", {no(links[0]), no(links[1]), no(links[2]), conclusion}));
  chain_.cite(proof.add("poly_simp", {links[0]}));
  chain_.cite(proof.add("poly_simp", {links[2]}));
  chain_.cite(proof.add("eq_congruent", {no(vanishes), no(same_factor), links[1]}));
  chain_.cite(proof.add("eq_reflexive", {same_factor}));
  chain_.cite(arithmetic_.antisymmetry(vanishes));
  for (const bool is_lower : {false, true}) {
    const Simplex::Multiple bound{arithmetic_.simplex().bound(var, is_lower).reason, 1};
    const Term side = terms_.make(Kind::Le, {is_lower ? zero : sum, is_lower ? sum : zero});
    arithmetic_.add_step({&bound, 1}, {{side, 1}}, chain_);
  }
  search_.learn(chain_.finish());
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
  const Term expanded = build_own(product, sort);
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
        is_changed = split(factor, terms_.sort(factor) == kInt ? value.floor() : shortened(value.real)) || is_changed;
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
  if (multiply_facts(bounds, Use::KnownMonomials)) return true;
  // Splits make many equations, whose multiples would swamp the simplex.
  if (!has_split_ && multiply_equations()) return true;
  has_split_ = true;
  if (split_factors(true)) return true;
  if (round_++ % 2 == 0 && split_factors(false)) return true;
  if (multiply_facts(bounds, Use::NewMonomials) || split_factors(false) || multiply_equations()) return true;
  if (extra_degree_ == kMostExtraDegrees) return false;
  ++extra_degree_;
  return true;
}

}  // namespace herbrand::proof::lemma
