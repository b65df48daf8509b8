#include "term/algebraic/evaluation.hpp"

#include <array>

#include "term/algebraic/elimination.hpp"
#include "term/algebraic/point.hpp"
#include "term/traversal.hpp"

namespace herbrand::algebraic {

Term term_of(TermStore& terms, const RealNumber& number) {
  return number.is_rational() ? terms.numeral(number.low(), kReal) : terms.root(number.root());
}

Term nth_root(TermStore& terms, Term polynomial, uint32_t position) {
  constexpr uint64_t kLargestProduct = 1'000'000;
  HashMap<Term, Polynomial> images;
  HashSet<Term> seen;
  Term unknown;
  try {
    for_each_subterm(terms, polynomial, seen, [&](Term term) {
      const Kind kind = terms.kind(term);
      if (kind == Kind::Apply && terms.arity(term) == 0 && !unknown) unknown = term;
      if (term != unknown && kind != Kind::Numeral && kind != Kind::Add && kind != Kind::Mul) throw Intractable();
      Polynomial image = term == unknown         ? Polynomial::variable(0)
                         : kind == Kind::Numeral ? terms.value(term)
                                                 : Rational(kind == Kind::Mul ? 1 : 0);
      for (const Term arg : terms.args(term)) {
        if (image.size() * images.at(arg).size() > kLargestProduct) throw Intractable();
        image = kind == Kind::Mul ? image * images.at(arg) : image + images.at(arg);
      }
      images.emplace(term, std::move(image));
    });
    Budget budget;
    const std::vector<RealNumber> roots = real_roots(images.at(polynomial), budget);
    return position >= 1 && position <= roots.size() ? term_of(terms, roots[position - 1]) : Term();
  } catch (const Intractable&) {
    return {};
  }
}

Term evaluate_on_roots(TermStore& terms, Budget& budget, Kind kind, Terms values) {
  const auto number_of = [&](Term value) {
    return terms.kind(value) == Kind::Root ? RealNumber(terms.real_root(value), budget) : terms.value(value);
  };
  const Polynomial x = Polynomial::variable(0);
  const Polynomial y = Polynomial::variable(1);
  try {
    RealNumber result = number_of(values[0]);
    if (kind == Kind::ToInt) return terms.numeral(result.floor(budget), kInt);
    if (kind == Kind::Le) return boolean(compare(result, number_of(values[1]), budget) <= 0);
    for (const Term value : values.subspan(1)) {
      const std::array operands{result, number_of(value)};
      result = kind == Kind::RealDiv ? roots_above(Polynomial::variable(2) * y - x, operands, budget).at(0)
                                     : value_at(kind == Kind::Add ? x + y : x * y, operands, budget);
    }
    return term_of(terms, result);
  } catch (const Intractable&) {
    return {};
  }
}

}  // namespace herbrand::algebraic
