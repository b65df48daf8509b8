#include "term/algebraic/evaluation.hpp"

#include <array>

#include "term/algebraic/elimination.hpp"
#include "term/algebraic/point.hpp"

namespace herbrand::algebraic {

Term term_of(TermStore& terms, const RealNumber& number) {
  return number.is_rational() ? terms.numeral(number.low(), kReal) : terms.root(number.root());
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
