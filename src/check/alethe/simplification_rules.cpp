// The rules that equate a term with a simpler one.
#include <algorithm>

#include "check/alethe/polynomial.hpp"
#include "check/alethe/rule.hpp"
#include "term/bits/operators.hpp"

namespace herbrand::check::alethe {
namespace {

// Not an Element: a proof could name more of them than the problem allows.
bool is_literal_value(const TermStore& terms, Term term) { return terms.kind(term) <= Kind::Bits; }

Term written_value(TermStore& terms, Term like, Terms values) {
  const auto number = [&](size_t index) -> const Rational& { return terms.value(values[index]); };
  switch (notation_of(terms, like)) {
    case Notation::Implies: return boolean(values[0] == kFalse || values[1] == kTrue);
    case Notation::Xor: return boolean(values[0] != values[1]);
    case Notation::Less: return boolean(number(0) < number(1));
    case Notation::Greater: return boolean(number(0) > number(1));
    case Notation::AtLeast: return boolean(number(0) >= number(1));
    case Notation::Minus: {
      Rational result = values.size() == 1 ? -number(0) : number(0);
      for (size_t i = 1; i < values.size(); ++i) result -= number(i);
      return terms.numeral(result, terms.sort(like));
    }
    default: return {};
  }
}

// Of the operator of `like` on these arguments. None if they are no values, or if it has no fixed value on them.
Term operator_value(Step& step, Term like, Terms values) {
  TermStore& terms = step.terms;
  if (step.is(like, Kind::Ite) && is_literal_value(terms, values[0])) return values[values[0] == kTrue ? 1 : 2];
  if (!std::ranges::all_of(values, [&](Term arg) { return is_literal_value(terms, arg); })) return {};
  const auto number = [&](size_t index) -> const Rational& { return terms.value(values[index]); };
  const auto numeral = [&](const Rational& value) { return terms.numeral(value, terms.sort(like)); };
  switch (terms.kind(like)) {
    case Kind::Not: return boolean(values[0] == kFalse);
    case Kind::And: return boolean(std::ranges::count(values, kFalse) == 0);
    case Kind::Or: return boolean(std::ranges::count(values, kTrue) > 0);
    case Kind::Eq: return boolean(values[0] == values[1]);
    case Kind::Distinct: return boolean(HashSet<Term>(values.begin(), values.end()).size() == values.size());
    case Kind::Le: return boolean(number(0) <= number(1));
    case Kind::Add:
    case Kind::Mul: {
      Rational result = number(0);
      for (size_t i = 1; i < values.size(); ++i) {
        result = step.is(like, Kind::Add) ? result + number(i) : result * number(i);
        if (result.is_big()) step.budget.charge(result.abs().numerator().bit_length() / 16);
      }
      return numeral(result);
    }
    case Kind::RealDiv: return number(1).is_zero() ? Term() : numeral(number(0) / number(1));
    case Kind::IntDiv: return number(1).is_zero() ? Term() : numeral(euclidean_div(number(0), number(1)));
    case Kind::Mod: return number(1).is_zero() ? Term() : numeral(euclidean_mod(number(0), number(1)));
    case Kind::ToReal: return numeral(number(0));
    case Kind::ToInt: return numeral(number(0).floor());
    case Kind::BitOp:
      if (bit_op(terms, like) == BitOp::ToInt) return numeral(number(0));
      if (bit_op(terms, like) != BitOp::FromInt) return {};
      return terms.bits(number(0).bits(0, width_of(terms, like)), terms.sort(like));
    case Kind::Written: return written_value(terms, like, values);
    default: return {};
  }
}

bool evaluate(Step& step, Shape& shape) {
  TermMap<Term> values;
  const auto combine = [&](Term part, Terms args) {
    const Term value = operator_value(step, part, args);
    return value ? value : step.formulas.rebuild(part, args);
  };
  return step.formulas.map(shape['a'], values, combine) == step.formulas.map(shape['b'], values, combine) ||
         step.reject("the two sides do not evaluate to one term");
}

struct Rewrite {
  std::string_view from;
  std::string_view to;
};

constexpr Rewrite kNotRewrites[] = {{"(not (not a))", "a"}};
constexpr Rewrite kEqRewrites[] = {{"(= a a)", "true"}, {"(not (= a a))", "false"}};
constexpr Rewrite kDivRewrites[] = {{"(div a 1)", "a"}, {"(/ a 1)", "a"}};
constexpr Rewrite kIteRewrites[] = {
    {"(ite c a a)", "a"},
    {"(ite c true false)", "c"},
    {"(ite c false true)", "(not c)"},
    {"(ite (not c) a b)", "(ite c b a)"},
    {"(ite c (ite c a b) d)", "(ite c a d)"},
    {"(ite c a (ite c b d))", "(ite c a d)"},
    {"(ite c true a)", "(or c a)"},
    {"(ite c a false)", "(and c a)"},
    {"(ite c false a)", "(and (not c) a)"},
    {"(ite c a true)", "(or (not c) a)"},
};
constexpr Rewrite kImpliesRewrites[] = {
    {"(=> (not a) (not b))", "(=> b a)"},
    {"(=> false a)", "true"},
    {"(=> a true)", "true"},
    {"(=> true a)", "a"},
    {"(=> a false)", "(not a)"},
    {"(=> a a)", "true"},
    {"(=> (not a) a)", "a"},
    {"(=> a (not a))", "(not a)"},
    {"(=> (=> a b) b)", "(or a b)"},
};
constexpr Rewrite kEquivRewrites[] = {
    {"(= (not a) (not b))", "(= a b)"}, {"(= a a)", "true"},    {"(= a (not a))", "false"}, {"(= a true)", "a"},
    {"(= a false)", "(not a)"},         {"(= a b)", "(= b a)"},
};
constexpr Rewrite kBoolRewrites[] = {
    {"(not (=> a b))", "(and a (not b))"},
    {"(not (or a b))", "(and (not a) (not b))"},
    {"(not (and a b))", "(or (not a) (not b))"},
    {"(=> a (=> b c))", "(=> (and a b) c)"},
    {"(=> (=> a b) b)", "(or a b)"},
    {"(and a (=> a b))", "(and a b)"},
    {"(and (=> a b) a)", "(and a b)"},
};
constexpr Rewrite kCompRewrites[] = {
    {"(< a a)", "false"},     {"(<= a a)", "true"},          {"(< a b)", "(not (<= b a))"},
    {"(>= a b)", "(<= b a)"}, {"(> a b)", "(not (<= a b))"},
};

// By any number of the rewrites, and of evaluations, all at the root.
bool rewrites_to(Step& step, std::span<const Rewrite> rewrites, Term from, Term to) {
  TermSet& seen = step.scratch[0];
  seen.clear();
  for (std::vector<Term> pending{from}; !pending.empty();) {
    const Term term = pending.back();
    pending.pop_back();
    if (term == to) return true;
    if (!term || !seen.insert(term)) continue;
    step.budget.charge(4 * rewrites.size());
    pending.push_back(operator_value(step, term, step.terms.args(term)));
    for (const Rewrite& rewrite : rewrites) {
      if (Shape shape = step.shape(); shape.fits(rewrite.from, term)) pending.push_back(shape.build(rewrite.to));
    }
  }
  return false;
}

template <const auto& kRewrites>
bool simplifies(Step& step, Shape& shape) {
  return rewrites_to(step, kRewrites, shape['a'], shape['b']) || rewrites_to(step, kRewrites, shape['b'], shape['a']);
}

// The different operands of a conjunction or disjunction, but for the neutral one; any other term is its one operand.
std::vector<Term> operand_set(Step& step, Term term, Kind junction, uint32_t depth) {
  std::vector<Term> operands;
  TermSet& seen = step.scratch[0];
  seen.clear();
  for (std::vector<std::pair<Term, uint32_t>> pending{{term, depth}}; !pending.empty();) {
    const auto [part, levels] = pending.back();
    pending.pop_back();
    step.budget.charge();
    if (!seen.insert(part) || part == boolean(junction == Kind::And)) continue;
    if (levels > 0 && step.is(part, junction)) {
      for (const Term arg : step.terms.args(part)) pending.emplace_back(arg, levels - 1);
    } else {
      operands.push_back(part);
    }
  }
  std::sort(operands.begin(), operands.end());
  return operands;
}

template <Kind kJunction>
bool junction_simplify(Step& step, Shape& shape) {
  const std::vector<Term> operands = operand_set(step, shape['a'], kJunction, 1);
  if (operands == operand_set(step, shape['b'], kJunction, 1) || operands == std::vector{shape['b']}) return true;
  if (shape['b'] != boolean(kJunction == Kind::Or)) return false;
  for (TermSet& atoms : step.scratch) atoms.clear();
  return std::ranges::any_of(operands, [&](Term operand) {
    const Literal literal = literal_of(step.terms, operand);
    step.scratch[literal.is_positive].insert(literal.atom);
    return operand == shape['b'] || step.scratch[!literal.is_positive].contains(literal.atom);
  });
}

bool aci_simp(Step& step, Shape& shape) {
  if (is_numeric(step.terms.sort(shape['a']))) {
    return difference(step.terms, step.budget, shape['a'], shape['b'], Degree::Any).empty();
  }
  return std::ranges::any_of(std::array{Kind::And, Kind::Or}, [&](Kind junction) {
    return operand_set(step, shape['a'], junction, UINT32_MAX) == operand_set(step, shape['b'], junction, UINT32_MAX);
  });
}

// Flattens all conjunctions and disjunctions, and keeps the first of equal operands.
bool ac_simp(Step& step, Shape& shape) {
  TermMap<Term> images;
  const auto flatten = [&](Term part, Terms args) {
    const Kind kind = step.terms.kind(part);
    if (kind != Kind::And && kind != Kind::Or) return step.formulas.rebuild(part, args);
    std::vector<Term> operands;
    step.scratch[0].clear();
    for (const Term& arg : args) {
      for (const Term operand : step.is(arg, kind) ? step.terms.args(arg) : Terms(&arg, 1)) {
        step.budget.charge();
        if (step.scratch[0].insert(operand)) operands.push_back(operand);
      }
    }
    return operands.size() == 1 ? operands[0] : step.terms.make(kind, operands);
  };
  return step.formulas.map(shape['a'], images, flatten) == step.formulas.map(shape['b'], images, flatten);
}

constexpr Rule kSimplificationRules[] = {
    {"evaluate", "(= a b)", evaluate},
    {"not_simplify", "(= a b)", simplifies<kNotRewrites>},
    {"eq_simplify", "(= a b)", simplifies<kEqRewrites>},
    {"div_simplify", "(= a b)", simplifies<kDivRewrites>},
    {"mod_simplify", "(= a b)", evaluate},
    {"ite_simplify", "(= a b)", simplifies<kIteRewrites>},
    {"implies_simplify", "(= a b)", simplifies<kImpliesRewrites>},
    {"equiv_simplify", "(= a b)", simplifies<kEquivRewrites>},
    {"bool_simplify", "(= a b)", simplifies<kBoolRewrites>},
    {"comp_simplify", "(= a b)", simplifies<kCompRewrites>},
    {"and_simplify", "(= a b)", junction_simplify<Kind::And>},
    {"or_simplify", "(= a b)", junction_simplify<Kind::Or>},
    {"aci_simp", "(= a b)", aci_simp},
    {"ac_simp", "(= a b)", ac_simp},
};

}  // namespace

Rules simplification_rules() { return kSimplificationRules; }

}  // namespace herbrand::check::alethe
