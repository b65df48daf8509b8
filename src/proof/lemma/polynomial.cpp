#include "proof/lemma/polynomial.hpp"

#include <algorithm>

namespace herbrand::proof::lemma {
namespace {

constexpr uint32_t kDeepestProduct = 64;

}  // namespace

bool is_order(const TermStore& terms, Term atom) {
  if (terms.kind(atom) != Kind::Written) return terms.kind(atom) == Kind::Le;
  const Notation notation = notation_of(terms, atom);
  return notation == Notation::Less || notation == Notation::Greater || notation == Notation::AtLeast;
}

bool is_linear_operator(const TermStore& terms, Term term) {
  const auto is_numeral = [&](size_t position) { return terms.kind(terms.arg(term, position)) == Kind::Numeral; };
  switch (terms.kind(term)) {
    case Kind::Add:
    case Kind::ToReal: return true;
    case Kind::Scale:
    case Kind::Mul: return terms.arity(term) == 2 && (is_numeral(0) || is_numeral(1));
    case Kind::RealDiv: return is_numeral(1) && !terms.value(terms.arg(term, 1)).is_zero();
    default: return is_written(terms, term, Notation::Minus);
  }
}

void Polynomials::flatten(Term term, const Rational& multiplier, LinearSum& sum) {
  pending_.clear();
  const auto take = [&](Term part, Rational coefficient) {
    if (terms_.kind(part) == Kind::Numeral) return sum.constant.add_mul(coefficient, terms_.value(part));
    (is_linear_operator(terms_, part) ? pending_ : sum.monomials).push_back({std::move(coefficient), part});
  };
  take(term, multiplier);
  while (!pending_.empty()) {
    const auto [coefficient, part] = std::move(pending_.back());
    pending_.pop_back();
    const Terms args = terms_.args(part);
    context_.spend(cost_of(coefficient) * args.size());
    const Kind kind = terms_.kind(part);
    if (kind == Kind::RealDiv) {
      take(args[0], coefficient / terms_.value(args[1]));
    } else if (kind == Kind::Scale || kind == Kind::Mul) {
      const size_t numeral = terms_.kind(args[0]) == Kind::Numeral ? 0 : 1;
      take(args[1 - numeral], coefficient * terms_.value(args[numeral]));
    } else {
      for (size_t i = 0; i < args.size(); ++i) {
        take(args[i], kind == Kind::Written && (i > 0 || args.size() == 1) ? -coefficient : coefficient);
      }
    }
  }
}

void Polynomials::expand(Term term, const Rational& multiplier, LinearSum& sum, uint32_t depth) {
  if (depth > kDeepestProduct) throw Exhausted();
  LinearSum flat(terms_);
  flatten(term, multiplier, flat);
  sum.constant += flat.constant;
  for (Monomial& summand : flat.monomials) {
    if (terms_.kind(summand.factor) != Kind::Mul) {
      sum.monomials.push_back(std::move(summand));
      continue;
    }
    LinearSum product(terms_);
    product.constant = summand.coefficient;
    for (const Term arg : terms_.args(summand.factor)) {
      LinearSum factor(terms_);
      expand(arg, 1, factor, depth + 1);
      LinearSum longer = multiply(product, factor);
      product.monomials = std::move(longer.monomials);
      product.constant = longer.constant;
    }
    sum.constant += product.constant;
    sum.monomials.insert(sum.monomials.end(), product.monomials.begin(), product.monomials.end());
  }
  sum.normalize();
}

LinearSum Polynomials::multiply(const LinearSum& a, const LinearSum& b) {
  LinearSum product(terms_);
  product.constant = a.constant * b.constant;
  for (const Monomial& right : b.monomials) product.monomials.push_back({right.coefficient * a.constant, right.factor});
  for (const Monomial& left : a.monomials) {
    context_.spend(cost_of(left.coefficient) * (1 + b.monomials.size()));
    product.monomials.push_back({left.coefficient * b.constant, left.factor});
    for (const Monomial& right : b.monomials) {
      std::vector<Term> unknowns = unknowns_of(left.factor);
      for (const Term unknown : unknowns_of(right.factor)) unknowns.push_back(unknown);
      product.monomials.push_back({left.coefficient * right.coefficient, monomial(std::move(unknowns))});
    }
  }
  product.normalize();
  return product;
}

Term Polynomials::convert(Term term, Sort sort) {
  return terms_.sort(term) == sort ? term : terms_.make(Kind::ToReal, {term});
}

Term Polynomials::monomial(std::vector<Term> unknowns) {
  if (unknowns.size() == 1) return unknowns[0];
  context_.spend(8 + 2 * unknowns.size());
  if (std::ranges::any_of(unknowns, [&](Term unknown) { return terms_.sort(unknown) == kReal; })) {
    for (Term& unknown : unknowns) unknown = convert(unknown, kReal);
  }
  std::sort(unknowns.begin(), unknowns.end());
  return terms_.make(Kind::Mul, unknowns);
}

std::vector<Term> Polynomials::unknowns_of(Term monomial) const {
  if (terms_.kind(monomial) != Kind::Mul) return {monomial};
  std::vector<Term> unknowns(terms_.args(monomial).begin(), terms_.args(monomial).end());
  for (Term& unknown : unknowns) {
    if (terms_.kind(unknown) == Kind::ToReal) unknown = terms_.arg(unknown, 0);
  }
  return unknowns;
}

Term Polynomials::quotient(Term dividend, Term divisor) {
  context_.spend(6);
  std::vector<Term> rest = unknowns_of(dividend);
  for (const Term unknown : unknowns_of(divisor)) {
    const auto found = std::ranges::find(rest, unknown);
    if (found == rest.end()) return {};
    rest.erase(found);
  }
  return rest.empty() ? Term() : monomial(std::move(rest));
}

bool Polynomials::is_integral(const LinearSum& sum) const {
  return sum.constant.is_integer() && std::ranges::all_of(sum.monomials, [&](const Monomial& summand) {
           return summand.coefficient.is_integer() && terms_.sort(summand.factor) == kInt;
         });
}

Term Polynomials::build(const LinearSum& sum, Sort sort) {
  context_.spend(4 + 6 * sum.monomials.size());
  LinearSum converted = sum;
  for (Monomial& summand : converted.monomials) summand.factor = convert(summand.factor, sort);
  return converted.build(sort);
}

}  // namespace herbrand::proof::lemma
