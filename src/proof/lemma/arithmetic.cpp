#include "proof/lemma/arithmetic.hpp"

#include <algorithm>

#include "proof/lemma/elimination.hpp"
#include "proof/lemma/lattice.hpp"

namespace herbrand::proof::lemma {
namespace {

// Unknowns that nothing constrains start this far apart, so that few are equal by chance.
constexpr int64_t kSpacing = 1009;
// With fewer variables, pivoting is quicker than to try elimination first.
constexpr uint32_t kLongChain = 32;

bool is_numeric_equality(const TermStore& terms, Term atom) {
  return terms.kind(atom) == Kind::Eq && is_numeric(terms.sort(terms.arg(atom, 0)));
}

}  // namespace

Arithmetic::Arithmetic(Context& context, Search& search, Closure& closure)
    : context_(context),
      terms_(context.terms),
      search_(search),
      closure_(closure),
      polynomials_(context),
      simplex_(context),
      chain_(context.proof),
      sum_(context.terms) {}

void Arithmetic::clear() {
  simplex_.clear();
  unknowns_.clear();
  unknown_vars_.clear();
  atoms_.clear();
  comparisons_.clear();
  split_equalities_.clear();
  branch_count_ = 0;
  has_pivoted_ = false;
}

Arithmetic::Var Arithmetic::unknown(Term term, bool is_constrained) {
  if (const uint32_t known = unknowns_.find(term); known != kAbsent) return unknown_vars_[known];
  const int64_t number = unknowns_.add(term) + 1;
  const Var var = simplex_.add_unknown(terms_.sort(term) == kInt, is_constrained ? 0 : kSpacing * number * number);
  unknown_vars_.push_back(var);
  if (var >= var_terms_.size()) var_terms_.resize(var + 1);
  var_terms_[var] = term;
  return var;
}

const Arithmetic::Comparison& Arithmetic::comparison(Term atom) {
  if (const uint32_t known = atoms_.find(atom); known != kAbsent) return comparisons_[known];
  sum_.clear();
  polynomials_.flatten(terms_.arg(atom, 0), 1, sum_);
  polynomials_.flatten(terms_.arg(atom, 1), -1, sum_);
  sum_.normalize();
  context_.spend(4 + 3 * sum_.monomials.size());
  Comparison result{kAbsent, 1, sum_.constant};
  if (!sum_.monomials.empty()) {
    const bool is_integer =
        std::ranges::all_of(sum_.monomials, [&](const Monomial& part) { return terms_.sort(part.factor) == kInt; });
    result.scale = sum_.monomials[0].coefficient;
    if (is_integer) result.scale = Rational(result.scale.sign()) / sum_.primitive_multiplier();
    form_.clear();
    for (const Monomial& part : sum_.monomials) {
      form_.push_back({unknown(part.factor, true), part.coefficient / result.scale});
    }
    std::ranges::sort(form_, {}, &Simplex::Entry::var);
    result.var = simplex_.variable_for(form_);
  }
  atoms_.add(atom);
  comparisons_.push_back(std::move(result));
  return comparisons_.back();
}

Value Arithmetic::value(Term term) {
  sum_.clear();
  polynomials_.flatten(term, 1, sum_);
  context_.spend(2 + sum_.monomials.size());
  Value total{sum_.constant};
  for (const Monomial& part : sum_.monomials) {
    const Var var = unknown(part.factor, false);
    total.add_mul(part.coefficient, simplex_.value(var));
  }
  context_.spend(cost_of(total.real));
  return total;
}

bool Arithmetic::assert_bound(Reason reason, bool is_strict) {
  const auto& [var, scale, constant] = comparison(reason.atom);
  Value limit{-constant / scale, is_strict ? (reason.is_lower ? 1 : -1) : 0};
  if (simplex_.is_integer(var) && !limit.is_integer()) {
    reason.is_rounded = terms_.sort(terms_.arg(reason.atom, 0)) != kInt || !scale.abs().is_one();
    limit = {limit.floor() + (reason.is_lower ? 1 : 0)};
  }
  reasons_.push_back(reason);
  return simplex_.restrict(var, reason.is_lower, std::move(limit), reasons_.size() - 1);
}

Line Arithmetic::assert_literal(Reason reason) {
  context_.spend(4);
  const Term atom = reason.atom;
  const Comparison& parts = comparison(atom);
  const bool is_equality = terms_.kind(atom) == Kind::Eq;
  const bool says_less = terms_.kind(atom) == Kind::Le || is_written(terms_, atom, Notation::Less);
  const bool says_weak = terms_.kind(atom) == Kind::Le || is_written(terms_, atom, Notation::AtLeast);
  // The sign that the left side minus the right must have.
  const int sign = says_less == reason.value ? -1 : 1;
  const bool is_strict = !is_equality && says_weak != reason.value;
  if (parts.var == kAbsent) {
    const int actual = parts.constant.sign();
    if (actual == 0 ? !is_strict : !is_equality && actual == sign) return {};
    const Term literal = context_.literal(atom, !reason.value);
    chain_.start();
    chain_.cite(context_.proof.add("la_generic", {literal}, {}, {context_.integer(is_equality ? -actual : 1)}));
    support(reason, literal, chain_);
    return chain_.finish();
  }
  reason.is_lower = sign == parts.scale.sign();
  if (!assert_bound(reason, is_strict)) return explain(simplex_.conflict());
  reason.is_lower = !reason.is_lower;
  return is_equality && !assert_bound(reason, false) ? explain(simplex_.conflict()) : Line();
}

Line Arithmetic::check(bool uses_closure) {
  simplex_.drop_bounds();
  reasons_.clear();
  for (const auto& [atom, holds, rank] : search_.assignments()) {
    if (!is_order(terms_, atom) && !(holds && is_numeric_equality(terms_, atom))) continue;
    if (const Line conflict = assert_literal({atom, holds, false})) return conflict;
  }
  derived_.clear();
  if (uses_closure) closure_.append_numeric_equalities(derived_);
  for (const Term equality : derived_) {
    if (const Line conflict = assert_literal({equality, true, true})) return conflict;
  }
  if (!has_pivoted_ && simplex_.size() >= kLongChain) {
    const std::vector<Simplex::Multiple> conflict = refute_by_elimination(context_, simplex_);
    if (!conflict.empty()) return explain(conflict);
  }
  has_pivoted_ = true;
  return simplex_.solve() ? Line() : explain(simplex_.conflict());
}

Line Arithmetic::explain(std::span<const Simplex::Multiple> conflict) {
  chain_.start();
  add_step(conflict, {}, chain_);
  return chain_.finish();
}

Line Arithmetic::linear_step(std::vector<Weighted>& literals) {
  context_.spend(8 * literals.size());
  Rational denominator = 1;
  for (const Weighted& part : literals) {
    if (!part.coefficient.is_integer()) denominator = lcm(denominator, part.coefficient.denominator());
  }
  literals_.clear();
  coefficients_.clear();
  for (const Weighted& part : literals) {
    literals_.push_back(part.literal);
    coefficients_.push_back(context_.integer(part.coefficient * denominator));
  }
  return context_.proof.add("la_generic", literals_, {}, coefficients_);
}

Arithmetic::Weighted Arithmetic::weighted(const Reason& reason, const Rational& multiplier) {
  Rational coefficient = multiplier / comparison(reason.atom).scale;
  if (terms_.kind(reason.atom) == Kind::Eq ? !reason.is_lower : coefficient.sign() < 0) coefficient = -coefficient;
  return {context_.literal(reason.atom, !reason.value), std::move(coefficient)};
}

void Arithmetic::support(const Reason& reason, Term literal, Chain& chain) {
  if (!reason.is_derived) return chain.conclude(literal);
  if (chain.is_new(reason.atom)) closure_.derive(reason.atom, chain);
}

void Arithmetic::add_step(std::span<const Simplex::Multiple> bounds, std::vector<Weighted> others, Chain& chain) {
  const size_t first = others.size();
  others.reserve(first + bounds.size());
  for (const auto& [index, multiplier] : bounds) {
    const Reason& reason = reasons_[index];
    if (!reason.is_rounded) {
      others.push_back(weighted(reason, multiplier));
      continue;
    }
    const Var var = comparison(reason.atom).var;
    const Rational limit = simplex_.bound(var, reason.is_lower).limit.real - (reason.is_lower ? 1 : 0);
    others.push_back({context_.literal(at_most(simplex_.definition(var), limit), reason.is_lower), multiplier});
  }
  chain.cite(linear_step(others));
  for (size_t i = 0; i < bounds.size(); ++i) {
    const Reason& reason = reasons_[bounds[i].reason];
    Term literal = others[first + i].literal;
    if (reason.is_rounded) {
      std::vector<Weighted> rounding{weighted(reason, 1), {terms_.negate(literal), 1}};
      chain.cite(linear_step(rounding));
      literal = rounding[0].literal;
    }
    support(reason, literal, chain);
  }
}

LinearSum Arithmetic::sum_of(const Simplex::Form& form) const {
  LinearSum sum(terms_);
  for (const auto& [var, coefficient] : form) sum.monomials.push_back({coefficient, var_terms_[var]});
  return sum;
}

Term Arithmetic::at_most(const Simplex::Form& form, const Rational& limit) {
  return terms_.make(Kind::Le, {polynomials_.build(sum_of(form), kInt), context_.integer(limit)});
}

Line Arithmetic::antisymmetry(Term equality) {
  Proof& proof = context_.proof;
  const Term a = terms_.arg(equality, 0);
  const Term b = terms_.arg(equality, 1);
  const Term cases[] = {equality, proof.negation(terms_.make(Kind::Le, {a, b})),
                        proof.negation(terms_.make(Kind::Le, {b, a}))};
  return proof.add("or", Terms(cases), {proof.add("la_disequality", {terms_.make(Kind::Or, cases)})});
}

bool Arithmetic::split_disequalities() {
  bool is_split = false;
  for (const auto& [atom, holds, rank] : search_.assignments()) {
    if (holds || !is_numeric_equality(terms_, atom)) continue;
    if (value(terms_.arg(atom, 0)) != value(terms_.arg(atom, 1))) continue;
    if (split_equalities_.insert(atom)) search_.learn(antisymmetry(atom));
    search_.suggest(context_.proof.negation(terms_.make(Kind::Le, terms_.args(atom))));
    is_split = true;
  }
  return is_split;
}

bool Arithmetic::branch() {
  const Simplex::Form direction = fractional_direction(context_, simplex_, branch_count_++);
  if (direction.empty()) return false;
  const Rational below = simplex_.value(direction).floor();
  search_.suggest(context_.literal(at_most(direction, below), below.sign() >= 0));
  return true;
}

}  // namespace herbrand::proof::lemma
