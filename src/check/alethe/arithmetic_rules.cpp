// Linear combinations, polynomial identities, signs of products, and what division and rounding mean.
#include <algorithm>

#include "check/alethe/polynomial.hpp"
#include "check/alethe/rule.hpp"

namespace herbrand::check::alethe {
namespace {

// Says that `sum + constant` is zero, not negative, or positive.
struct Constraint {
  enum class Relation : uint8_t { Zero, Natural, Positive };

  Polynomial sum;
  Rational constant;
  Relation relation = Relation::Zero;

  [[nodiscard]] bool is_false() const {
    if (!sum.empty()) return false;
    if (relation == Relation::Zero) return !constant.is_zero();
    return constant.sign() < (relation == Relation::Positive ? 1 : 0);
  }
};

// What holds if the literal is false. None if that is no equation or inequality.
std::optional<Constraint> denial_of(Step& step, Term formula) {
  const TermStore& terms = step.terms;
  const Literal literal = literal_of(terms, formula);
  const auto is = [&](Notation notation) { return is_written(terms, literal.atom, notation); };
  const Terms sides = terms.args(literal.atom);
  const bool is_equation = step.is(literal.atom, Kind::Eq) && !literal.is_positive && is_numeric(terms.sort(sides[0]));
  const bool says_less = step.is(literal.atom, Kind::Le) || is(Notation::Less);
  if (!is_equation && !says_less && !is(Notation::Greater) && !is(Notation::AtLeast)) return std::nullopt;

  const size_t greater = is_equation || says_less == literal.is_positive ? 0 : 1;
  Constraint denial{difference(terms, step.budget, sides[greater], sides[1 - greater], Degree::Linear), 0};
  if (const auto constant = denial.sum.extract(Monomial())) denial.constant = constant.mapped();
  const bool is_strict = (is(Notation::Less) || is(Notation::Greater)) != literal.is_positive;
  if (!is_equation) denial.relation = is_strict ? Constraint::Relation::Positive : Constraint::Relation::Natural;
  return denial;
}

// A sum of integers is a multiple of the greatest common divisor of its coefficients, so 2x - 1 > 0 gives 2x - 2 >= 0.
void tighten(const TermStore& terms, Constraint& inequality) {
  Rational numerator = inequality.sum.empty() ? 1 : 0;
  Rational denominator = 1;
  for (const auto& [atom, coefficient] : inequality.sum) {
    if (terms.sort(atom[0]) != kInt) return;
    numerator = gcd(numerator, coefficient.numerator());
    denominator = lcm(denominator, coefficient.denominator());
  }
  const Rational unit = numerator / denominator;
  const Rational units = inequality.constant / unit;
  inequality.constant =
      unit * (inequality.relation == Constraint::Relation::Positive ? units.ceil() - 1 : units.floor());
  inequality.relation = Constraint::Relation::Natural;
}

bool combine_to_false(Step& step, Terms literals, std::span<const Rational> coefficients) {
  Constraint total;
  for (size_t i = 0; i < literals.size(); ++i) {
    std::optional<Constraint> denial = denial_of(step, literals[i]);
    if (!denial) return step.reject("a literal is neither an inequality nor a negated equation");
    if (denial->is_false()) return true;
    if (coefficients[i].is_zero()) continue;
    const bool is_equation = denial->relation == Constraint::Relation::Zero;
    if (!is_equation) tighten(step.terms, *denial);
    const Rational factor = is_equation ? coefficients[i] : coefficients[i].abs();
    for (const auto& [atom, coefficient] : denial->sum) add_monomial(total.sum, atom, factor * coefficient);
    total.constant.add_mul(factor, denial->constant);
    total.relation = std::max(total.relation, denial->relation);
  }
  return total.is_false() || step.reject(total.sum.empty() ? "the combination of the negated literals is true"
                                                           : "the unknowns do not cancel in the combination");
}

bool la_generic(Step& step, Shape&) {
  std::vector<Rational> coefficients;
  for (const Term arg : step.args) {
    if (!step.is(arg, Kind::Numeral)) return step.reject("a coefficient is no number");
    coefficients.push_back(step.terms.value(arg));
  }
  if (coefficients.size() != step.clause.size()) return step.reject("it takes one coefficient for each literal");
  return combine_to_false(step, step.clause, coefficients);
}

bool la_tautology(Step& step, Shape& shape) {
  const Terms literals = shape.fits("(or p q)", step.clause) ? step.terms.args(step.clause[0]) : step.clause;
  return combine_to_false(step, literals, std::vector<Rational>(literals.size(), 1));
}

bool poly_simp(Step& step, Shape& shape) {
  return is_numeric(step.terms.sort(shape['a'])) &&
         (difference(step.terms, step.budget, shape['a'], shape['b'], Degree::Any).empty() ||
          step.reject("the two sides are different polynomials"));
}

// From c (a - b) = d (x - y), it concludes that a is to b as x is to y.
bool poly_simp_rel(Step& step, Shape& shape) {
  const auto without_conversion = [&](Term term) {
    return step.is(term, Kind::ToReal) ? step.terms.arg(term, 0) : term;
  };
  if (!step.is(shape['c'], Kind::Numeral) || !step.is(shape['d'], Kind::Numeral) ||
      !shape.fits("(- a b) (- x y)", std::array{without_conversion(shape['s']), without_conversion(shape['t'])})) {
    return false;
  }
  const int sign = step.terms.value(shape['c']).sign() * step.terms.value(shape['d']).sign();
  const auto concludes = [&](std::string_view clause) { return shape.fits(clause, step.clause); };
  return (sign != 0 && concludes("(= (= a b) (= x y))")) ||
         (sign > 0 && (concludes("(= (<= a b) (<= x y))") || concludes("(= (< a b) (< x y))") ||
                       concludes("(= (>= a b) (>= x y))") || concludes("(= (> a b) (> x y))")));
}

bool has_opposite_divisor(Step& step, Shape& shape) {
  const Term divisor = shape['d'];
  return step.formulas.rebuild(written(step.terms, Notation::Minus, {divisor}), {&divisor, 1}) == shape['e'];
}

constexpr Rule kArithmeticRules[] = {
    {"la_generic", "", la_generic},
    {"la_tautology", "a", la_tautology},
    {"la_disequality", "(or (= a b) (not (<= a b)) (not (<= b a)))"},
    {"la_totality", "(or (<= a b) (<= b a))"},
    {"la_rw_eq", "(= (= a b) (and (<= a b) (<= b a)))"},
    {"la_mult_pos", "(=> (and (> m 0) (= a b)) (= (* m a) (* m b)))"},
    {"la_mult_pos", "(=> (and (> m 0) (< a b)) (< (* m a) (* m b)))"},
    {"la_mult_pos", "(=> (and (> m 0) (> a b)) (> (* m a) (* m b)))"},
    {"la_mult_pos", "(=> (and (> m 0) (<= a b)) (<= (* m a) (* m b)))"},
    {"la_mult_pos", "(=> (and (> m 0) (>= a b)) (>= (* m a) (* m b)))"},
    {"la_mult_neg", "(=> (and (< m 0) (= a b)) (= (* m a) (* m b)))"},
    {"la_mult_neg", "(=> (and (< m 0) (< a b)) (> (* m a) (* m b)))"},
    {"la_mult_neg", "(=> (and (< m 0) (> a b)) (< (* m a) (* m b)))"},
    {"la_mult_neg", "(=> (and (< m 0) (<= a b)) (>= (* m a) (* m b)))"},
    {"la_mult_neg", "(=> (and (< m 0) (>= a b)) (<= (* m a) (* m b)))"},
    {"poly_simp", "(= a b)", poly_simp},
    {"poly_simp_rel", "", poly_simp_rel, 1, "(= (* c s) (* d t))"},
    {"sum_simplify", "(= a b)", poly_simp},
    {"prod_simplify", "(= a b)", poly_simp},
    {"minus_simplify", "(= a b)", poly_simp},
    {"unary_minus_simplify", "(= a b)", poly_simp},

    {"div_mod", "(= d 0) (= n (+ (* d (div n d)) (mod n d)))"},
    {"mod_range", "(= d 0) (<= 0 (mod n d))"},
    {"mod_range", "(<= d 0) (< (mod n d) d)"},
    {"mod_range", "(>= d 0) (< (mod n d) e)", has_opposite_divisor},
    {"real_div", "(= d 0) (= n (* d (/ n d)))"},
    // The quotient of two numerals is read as one.
    {"real_div", "(= d 0) (= n (* d q))",
     [](Step& step, Shape& shape) {
       const std::array operands{shape['n'], shape['d']};
       return step.formulas.rebuild(step.terms.make(Kind::RealDiv, operands), operands) == shape['q'];
     }},
    {"to_int_range", "(<= (to_real (to_int x)) x)"},
    {"to_int_range", "(< x (+ (to_real (to_int x)) 1))"},
    {"nl_sign", "(not (> a 0)) (not (> b 0)) (> (* a b) 0)"},
    {"nl_sign", "(not (> a 0)) (not (> b 0)) (>= (* a b) 0)"},
    {"nl_sign", "(not (> a 0)) (not (>= b 0)) (>= (* a b) 0)"},
    {"nl_sign", "(not (>= a 0)) (not (> b 0)) (>= (* a b) 0)"},
    {"nl_sign", "(not (>= a 0)) (not (>= b 0)) (>= (* a b) 0)"},
    {"nl_sign", "(>= (* a a) 0)"},
};

}  // namespace

Rules arithmetic_rules() { return kArithmeticRules; }

}  // namespace herbrand::check::alethe
