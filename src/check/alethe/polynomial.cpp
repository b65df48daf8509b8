#include "check/alethe/polynomial.hpp"

#include <algorithm>

#include "term/notation.hpp"

namespace herbrand::check::alethe {

void add_monomial(Polynomial& sum, Monomial monomial, const Rational& coefficient) {
  std::sort(monomial.rbegin(), monomial.rend());
  const auto entry = sum.try_emplace(std::move(monomial)).first;
  if ((entry->second += coefficient).is_zero()) sum.erase(entry);
}

Polynomial difference(const TermStore& terms, Budget& budget, Term a, Term b, Degree degree) {
  Polynomial result;
  Polynomial pending;
  add_monomial(pending, {a}, 1);
  add_monomial(pending, {b}, -1);
  const auto is_unknown = [&](Term term) { return terms.kind(term) != Kind::Numeral; };
  const auto is_compound = [&](Term term) {
    switch (terms.kind(term)) {
      case Kind::Numeral:
      case Kind::Add:
      case Kind::ToReal: return true;
      case Kind::Mul: return degree == Degree::Any || std::ranges::count_if(terms.args(term), is_unknown) <= 1;
      case Kind::RealDiv: return !is_unknown(terms.arg(term, 1)) && !terms.value(terms.arg(term, 1)).is_zero();
      default: return is_written(terms, term, Notation::Minus);
    }
  };
  while (!pending.empty()) {
    auto greatest = pending.extract(std::prev(pending.end()));
    Monomial& factors = greatest.key();
    const Rational& coefficient = greatest.mapped();
    budget.charge(8 + factors.size());
    const auto place = std::ranges::find_if(factors, is_compound);
    if (place == factors.end()) {
      add_monomial(result, std::move(factors), coefficient);
      continue;
    }
    const Term compound = *place;
    factors.erase(place);
    const auto add = [&](Terms further, Rational scale) {
      Monomial product = factors;
      for (const Term factor : further) {
        if (is_unknown(factor)) {
          product.push_back(factor);
        } else {
          scale *= terms.value(factor);
        }
      }
      budget.charge(8 + product.size() + (scale.is_big() ? scale.abs().numerator().bit_length() / 64 : 0));
      add_monomial(pending, std::move(product), scale);
    };
    const Terms args = terms.args(compound);
    switch (terms.kind(compound)) {
      case Kind::Numeral: add({&compound, 1}, coefficient); break;
      case Kind::ToReal:
      case Kind::Mul: add(args, coefficient); break;
      case Kind::RealDiv: add(args.first(1), coefficient / terms.value(args[1])); break;
      default:
        for (size_t i = 0; i < args.size(); ++i) {
          const bool is_added = terms.kind(compound) == Kind::Add || (i == 0 && args.size() > 1);
          add(args.subspan(i, 1), is_added ? coefficient : -coefficient);
        }
    }
  }
  return result;
}

}  // namespace herbrand::check::alethe
