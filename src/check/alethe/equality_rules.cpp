// Symmetry, transitivity and congruence, from premises and as clauses; and what `distinct` and `ite` mean.
#include <algorithm>

#include "check/alethe/rule.hpp"

namespace herbrand::check::alethe {
namespace {

struct Equation {
  Term left;
  Term right;

  // None if the term is neither side.
  [[nodiscard]] Term other_side(Term term) const { return term == left ? right : term == right ? left : Term(); }
};
using Equations = std::vector<Equation>;

// Those with the same term on both sides are left out: different Skolem symbols may stand for one term.
bool add_equation(Step& step, Term formula, Equations& equations) {
  if (!step.is(formula, Kind::Eq)) return false;
  const Terms sides = step.terms.args(formula);
  if (sides[0] != sides[1]) equations.push_back({sides[0], sides[1]});
  return true;
}

bool read_premises(Step& step, Equations& equations) {
  const auto add = [&](Terms premise) { return premise.size() == 1 && add_equation(step, premise[0], equations); };
  return std::ranges::all_of(step.premises, add) || step.reject("a premise is no equality");
}

// All literals but the last `others`.
bool read_literals(Step& step, size_t others, Equations& equations) {
  const auto add = [&](Term literal) {
    return step.is(literal, Kind::Not) && add_equation(step, step.terms.arg(literal, 0), equations);
  };
  return step.clause.size() >= others && std::ranges::all_of(step.clause.first(step.clause.size() - others), add);
}

bool are_connected(Step& step, const Equations& equations, Term from, Term to) {
  Term reached = from;
  for (size_t i = 0; i < equations.size() && reached; ++i) reached = equations[i].other_side(reached);
  if (reached == to) return true;

  HashMap<Term, std::vector<Term>> neighbours;
  for (const auto& [left, right] : equations) {
    neighbours[left].push_back(right);
    neighbours[right].push_back(left);
  }
  for (std::vector<Term> pending{from}; !pending.empty();) {
    const Term term = pending.back();
    pending.pop_back();
    if (term == to) return true;
    const std::vector<Term> next = std::exchange(neighbours[term], {});
    pending.insert(pending.end(), next.begin(), next.end());
  }
  return step.reject("the equalities form no chain between the two sides");
}

// The equations come in the order of the arguments that differ.
bool equate_arguments(const Equations& equations, Terms left, Terms right) {
  size_t used = 0;
  for (size_t i = 0; i < left.size(); ++i) {
    if (left[i] == right[i]) continue;
    if (used == equations.size() || equations[used++].other_side(left[i]) != right[i]) return false;
  }
  return used == equations.size();
}

// A numeral such as (- 5) or (/ 1 2) is read without its operator.
bool folds_to(Step& step, const Equations& equations, Term term, Term numeral) {
  if (!step.is(numeral, Kind::Numeral) || equations.size() > 2) return false;
  const auto is_false = [&](const Equation& e) {
    return step.is(e.left, Kind::Numeral) && step.is(e.right, Kind::Numeral);
  };
  if (step.is(term, Kind::Numeral)) return std::ranges::any_of(equations, is_false);
  std::vector<Term> args(step.terms.args(term).begin(), step.terms.args(term).end());
  for (Term& arg : args) {
    for (const Equation& equation : equations) {
      const Term other = equation.other_side(arg);
      if (other && step.is(other, Kind::Numeral)) arg = other;
    }
  }
  return step.formulas.rebuild(term, args) == numeral;
}

// A function that the proof defines is read without its name.
bool expand_congruent_calls(Step& step, const Equations& equations, Term a, Term b) {
  for (const Terms left : step.formulas.calls_of(a)) {
    for (const Terms right : step.formulas.calls_of(b)) {
      step.budget.charge(left.size());
      if (left.size() == right.size() && left.back() == right.back() && equate_arguments(equations, left, right))
        return true;
    }
  }
  return false;
}

bool are_congruent(Step& step, const Equations& equations, Term a, Term b) {
  if (a == b || expand_congruent_calls(step, equations, a, b)) return true;
  if (folds_to(step, equations, a, b) || folds_to(step, equations, b, a)) return true;
  if (!step.formulas.have_one_operator(a, b) || step.formulas.binding(a) != Binding::None) {
    return step.reject("the two sides do not apply one function");
  }
  const Terms left = step.terms.args(a);
  const Terms right = step.terms.args(b);
  step.budget.charge(left.size());
  if (equate_arguments(equations, left, right)) return true;
  if (step.is(a, Kind::Eq)) {
    const std::array left_flipped{left[1], left[0]};
    const std::array right_flipped{right[1], right[0]};
    if (equate_arguments(equations, left_flipped, right) || equate_arguments(equations, left, right_flipped) ||
        equate_arguments(equations, left_flipped, right_flipped)) {
      return true;
    }
  }
  return step.reject("the equalities are not those of the arguments, in their order");
}

template <auto kRelation>
bool from_premises(Step& step, Shape& shape) {
  Equations equations;
  return read_premises(step, equations) && kRelation(step, equations, shape['a'], shape['b']);
}

template <auto kRelation>
bool from_literals(Step& step, Shape& shape) {
  Equations equations;
  return read_literals(step, 1, equations) && shape.fits("(= a b)", step.clause.back()) &&
         kRelation(step, equations, shape['a'], shape['b']);
}

template <bool kNegationFirst>
bool congruent_predicates(Step& step, Shape& shape) {
  Equations equations;
  return read_literals(step, 2, equations) &&
         shape.fits(kNegationFirst ? "(not a) b" : "a (not b)", step.clause.last(2)) &&
         are_congruent(step, equations, shape['a'], shape['b']);
}

bool equates(const Step& step, Term formula, Term a, Term b) {
  return step.is(formula, Kind::Eq) &&
         Equation{step.terms.arg(formula, 0), step.terms.arg(formula, 1)}.other_side(a) == b;
}

bool distinct_elim(Step& step, Shape& shape) {
  if (!step.is(shape['a'], Kind::Distinct)) return false;
  const Terms args = step.terms.args(shape['a']);
  const Term result = shape['b'];
  if (args.size() > 2 && step.terms.sort(args[0]) == kBool && result == kFalse) return true;
  const Terms conjuncts = step.is(result, Kind::And) ? step.terms.args(result) : Terms(&result, 1);
  if (conjuncts.size() != args.size() * (args.size() - 1) / 2) return false;
  size_t next = 0;
  for (size_t i = 0; i < args.size(); ++i) {
    for (size_t j = i + 1; j < args.size(); ++j) {
      const Term conjunct = conjuncts[next++];
      if (!step.is(conjunct, Kind::Not) || !equates(step, step.terms.arg(conjunct, 0), args[i], args[j])) return false;
    }
  }
  return true;
}

bool distinct_pair(Step& step, Shape& shape) {
  const Terms args = step.terms.args(shape['d']);
  if (!step.is(shape['d'], Kind::Distinct) || step.args.size() != 2) return false;
  const size_t i = step.index(0);
  const size_t j = step.index(1);
  return i < j && j < args.size() && equates(step, shape['e'], args[i], args[j]);
}

// Whether it is (ite c (= u x) (= u y)), where u is (ite c x y).
bool defines_ite(Step& step, Term formula) {
  Shape shape = step.shape();
  if (!shape.fits("(ite c (= s t) e)", formula)) return false;
  return std::ranges::any_of(std::array{shape['s'], shape['t']}, [&](Term ite) {
    if (!step.is(ite, Kind::Ite) || !step.formulas.same(step.terms.arg(ite, 0), shape['c'])) return false;
    return equates(step, step.terms.arg(formula, 1), ite, step.terms.arg(ite, 1)) &&
           equates(step, shape['e'], ite, step.terms.arg(ite, 2));
  });
}

bool ite_intro(Step& step, Shape& shape) {
  if (step.formulas.same(shape['a'], shape['b'])) return true;
  const Terms conjuncts = step.terms.args(shape['b']);
  return step.is(shape['b'], Kind::And) && step.formulas.same(shape['a'], conjuncts[0]) &&
         std::ranges::all_of(conjuncts.subspan(1), [&](Term conjunct) { return defines_ite(step, conjunct); });
}

constexpr Rule kEqualityRules[] = {
    {"symm", "(= b a)", nullptr, 1, "(= a b)"},
    {"not_symm", "(not (= b a))", nullptr, 1, "(not (= a b))"},
    {"trans", "(= a b)", from_premises<are_connected>, Rule::kAnyNumber},
    {"cong", "(= a b)", from_premises<are_congruent>, Rule::kAnyNumber},
    {"ho_cong", "(= a b)", from_premises<are_congruent>, Rule::kAnyNumber},
    {"eq_reflexive", "(= a a)"},
    {"eq_symmetric", "(= (= a b) (= b a))"},
    {"eq_symmetric", "(not (= a b)) (= b a)"},
    {"eq_transitive", "", from_literals<are_connected>},
    {"eq_congruent", "", from_literals<are_congruent>},
    {"eq_congruent_pred", "", congruent_predicates<true>},
    {"eq_congruent_pred", "", congruent_predicates<false>},
    {"eq_congruent_pred", "", from_literals<are_congruent>},
    {"distinct_elim", "(= a b)", distinct_elim},
    {"distinct_pair", "(not d) (not e)", distinct_pair},
    {"ite_intro", "(= a b)", ite_intro},
};

}  // namespace

Rules equality_rules() { return kEqualityRules; }

}  // namespace herbrand::check::alethe
