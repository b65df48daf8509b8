// Numeric terms: sums, products, division and the conversions.
#include <algorithm>

#include "term/rewriter.hpp"

namespace herbrand {

namespace {

// A product of sums is multiplied out only into this many monomials.
constexpr size_t kMostProductMonomials = 128;

}  // namespace

Term Rewriter::build_sum(Sort sort) {
  budget_.charge(2 + 2 * sum_.monomials.size());
  return sum_.build(sort);
}

Term Rewriter::multiple(const Rational& multiplier, Term term) {
  if (multiplier.is_one()) return term;
  sum_.clear();
  sum_.add(term, multiplier);
  return build_sum(terms_.sort(term));
}

Term Rewriter::product(Terms args) {
  if (args.size() == 2) {
    if (terms_.kind(args[0]) == Kind::Numeral) return multiple(terms_.value(args[0]), args[1]);
    if (terms_.kind(args[1]) == Kind::Numeral) return multiple(terms_.value(args[1]), args[0]);
  }
  const Sort sort = terms_.sort(args[0]);
  Rational coefficient = 1;
  std::vector<Term> factors;
  std::vector<Term> sums;
  const auto take = [&](Term term) { (terms_.kind(term) == Kind::Add ? sums : factors).push_back(term); };
  for (const Term arg : args) {
    if (terms_.kind(arg) == Kind::Numeral) {
      coefficient *= terms_.value(arg);
      continue;
    }
    if (terms_.kind(arg) == Kind::Scale) coefficient *= terms_.value(terms_.arg(arg, 0));
    take(factor_of(terms_, arg));
  }
  if (coefficient.is_zero() || (factors.empty() && sums.empty())) return terms_.numeral(coefficient, sort);
  if (factors.empty() && sums.size() == 1) return multiple(coefficient, sums[0]);

  size_t count = 1;
  for (const Term sum : sums) count = std::min(count * terms_.arity(sum), kMostProductMonomials + 1);
  if (count > kMostProductMonomials) {
    factors.insert(factors.end(), sums.begin(), sums.end());
    return multiple(coefficient, monomial_product(factors));
  }

  // Each number below `count` chooses one part of every sum.
  const size_t common = factors.size();
  sum_.clear();
  for (size_t choice = 0; choice < count; ++choice) {
    Rational multiplier = coefficient;
    factors.resize(common);
    size_t digits = choice;
    for (const Term sum : sums) {
      const Term part = terms_.arg(sum, digits % terms_.arity(sum));
      digits /= terms_.arity(sum);
      if (terms_.kind(part) == Kind::Scale) multiplier *= terms_.value(terms_.arg(part, 0));
      if (terms_.kind(part) == Kind::Numeral) {
        multiplier *= terms_.value(part);
      } else {
        factors.push_back(factor_of(terms_, part));
      }
    }
    if (factors.empty()) {
      sum_.constant += multiplier;
    } else {
      sum_.monomials.push_back({std::move(multiplier), monomial_product(factors)});
    }
  }
  return build_sum(sort);
}

Term Rewriter::monomial_product(Terms factors) {
  if (factors.size() == 1) return factors[0];
  literals_.clear();
  for (const Term factor : factors) {
    if (terms_.kind(factor) == Kind::Mul && terms_.arity(factor) <= kWidestFlattened) {
      literals_.insert(literals_.end(), terms_.args(factor).begin(), terms_.args(factor).end());
    } else {
      literals_.push_back(factor);
    }
  }
  budget_.charge(4 + literals_.size());
  std::sort(literals_.begin(), literals_.end());
  return terms_.make(Kind::Mul, literals_);
}

Term Rewriter::real_quotient(Term dividend, Term divisor) {
  if (terms_.kind(divisor) != Kind::Numeral || terms_.value(divisor).is_zero()) {
    return terms_.make(Kind::RealDiv, {dividend, divisor});
  }
  return multiple(terms_.value(divisor).inverse(), dividend);
}

// By a constant k > 0: (k q + r) div k = q + r div k, and (k q + r) mod k = r mod k.
Term Rewriter::integer_division(Kind kind, Term dividend, Term divisor) {
  if (terms_.kind(divisor) != Kind::Numeral || terms_.value(divisor).is_zero()) {
    return terms_.make(kind, {dividend, divisor});
  }
  const Rational modulus = terms_.value(divisor).abs();
  const auto divides = [&](const Rational& number) { return euclidean_mod(number, modulus).is_zero(); };
  LinearSum quotient(terms_);
  const auto split_off_multiples = [&](Term term) {
    sum_.clear();
    sum_.add(term);
    std::erase_if(sum_.monomials, [&](const Monomial& monomial) {
      if (!divides(monomial.coefficient)) return false;
      quotient.monomials.push_back({monomial.coefficient / modulus, monomial.factor});
      return true;
    });
    // A small negative offset stays: x - 1 is better than x + 2^256 - 1.
    if (sum_.monomials.empty() || sum_.constant.abs() >= modulus) {
      quotient.constant = euclidean_div(sum_.constant, modulus);
      sum_.constant = euclidean_mod(sum_.constant, modulus);
    }
    return build_sum(kInt);
  };
  const auto modulus_of = [&](Term term) {
    const bool is_remainder = terms_.kind(term) == Kind::Mod && terms_.kind(terms_.arg(term, 1)) == Kind::Numeral;
    return is_remainder ? terms_.value(terms_.arg(term, 1)) : Rational(0);
  };
  const auto is_reduced = [&](Term term) {
    return terms_.kind(term) == Kind::Numeral || (modulus_of(term) > 0 && modulus_of(term) <= modulus);
  };

  Term rest = split_off_multiples(dividend);
  if (kind == Kind::Mod) {
    while (modulus_of(rest) > modulus && divides(modulus_of(rest))) rest = split_off_multiples(terms_.arg(rest, 0));
    return is_reduced(rest) ? rest : terms_.make(Kind::Mod, {rest, terms_.numeral(modulus, kInt)});
  }
  if (!is_reduced(rest)) quotient.add(terms_.make(Kind::IntDiv, {rest, terms_.numeral(modulus, kInt)}));
  quotient.multiply(terms_.value(divisor).sign());
  return quotient.build(kInt);
}

Term Rewriter::to_real(Term term) {
  sum_.clear();
  sum_.add(term);
  for (Monomial& monomial : sum_.monomials) monomial.factor = terms_.make(Kind::ToReal, {monomial.factor});
  return build_sum(kReal);
}

// The floor of n + r is n plus the floor of r, for an integer n.
Term Rewriter::to_int(Term term) {
  LinearSum whole(terms_);
  sum_.clear();
  sum_.add(term);
  std::erase_if(sum_.monomials, [&](const Monomial& monomial) {
    if (terms_.kind(monomial.factor) != Kind::ToReal || !monomial.coefficient.is_integer()) return false;
    whole.monomials.push_back({monomial.coefficient, terms_.arg(monomial.factor, 0)});
    return true;
  });
  whole.constant = sum_.constant.floor();
  sum_.constant -= whole.constant;
  if (!sum_.monomials.empty()) whole.add(terms_.make(Kind::ToInt, {build_sum(kReal)}));
  return whole.build(kInt);
}

}  // namespace herbrand
