#include "quant/projection/bit_stand_ins.hpp"

#include "term/bits/inverses.hpp"
#include "term/floats/format.hpp"
#include "term/literal.hpp"
#include "term/traversal.hpp"

namespace herbrand::projection {
namespace {

// Each try evaluates all literals.
constexpr int kMostTries = 48;
constexpr int kMostSteps = 200;

class StandInFinder {
 public:
  StandInFinder(Environment environment, Term variable, const std::function<bool(Term)>& has_variable,
                const std::function<bool(Term)>& fits)
      : terms_(environment.terms),
        rewriter_(environment.rewriter),
        variable_(variable),
        has_variable_(has_variable),
        fits_(fits) {}

  Term find(Terms literals) {
    for (const bool takes_equations : {true, false}) {
      for (const Term literal : literals) {
        if ((terms_.kind(literal) == Kind::Eq) == takes_equations && has_variable_(literal)) solve_literal(literal);
      }
    }
    HashSet<Term> seen;
    for (const Term literal : literals) {
      if (!has_variable_(literal)) continue;
      for_each_subterm(terms_, literal, seen, [&](Term term) {
        if (terms_.sort(term) == terms_.sort(variable_) && terms_.kind(term) != Kind::Bits) attempt(term);
      });
    }
    tries_ = 0;
    for (const Term value : notable_values()) attempt(value);
    return found_;
  }

 private:
  void attempt(Term candidate) {
    if (found_ || tries_ >= kMostTries || has_variable_(candidate) || !tried_.insert(candidate).second) return;
    ++tries_;
    if (fits_(candidate)) found_ = candidate;
  }

  std::vector<Term> notable_values() {
    const Sort sort = terms_.sort(variable_);
    if (terms_.kind(sort) == SortKind::BitVector) return extreme_values(rewriter_.bits(), terms_.width(sort));
    if (terms_.kind(sort) != SortKind::Float) return {};
    const FloatFormat format(terms_, sort);
    std::vector<Term> values{terms_.bits(format.nan(), sort)};
    for (const bool negative : {false, true}) {
      for (const Rational& code : {format.zero(negative), format.infinity(negative), format.infinity(negative) - 1}) {
        values.push_back(terms_.bits(code, sort));
      }
    }
    return values;
  }

  void solve_literal(Term literal) {
    const Term atom = atom_of(terms_, literal);
    const Terms sides = terms_.args(atom);
    if (terms_.kind(atom) == Kind::Apply || sides.size() != 2 || !terms_.has_bits(terms_.sort(sides[0]))) return;
    if (terms_.sort(sides[0]) != terms_.sort(sides[1])) return;
    for (const size_t side : {0, 1}) {
      if (!has_variable_(sides[side])) continue;
      const Term other = sides[1 - side];
      const bool is_strict = terms_.kind(atom) == Kind::Eq ? atom != literal : atom == literal;
      if (!is_strict || terms_.kind(terms_.sort(other)) != SortKind::BitVector) {
        solve(sides[side], other);
      } else {
        solve(sides[side],
              rewriter_.bits().add(other, rewriter_.bits().value(side == 0 ? -1 : 1, width_of(terms_, other))));
      }
    }
  }

  void solve(Term term, Term target) {
    if (term == variable_) return attempt(target);
    if (found_ || ++steps_ > kMostSteps) return;
    for (size_t i = 0; i < terms_.arity(term); ++i) {
      const Term arg = terms_.arg(term, i);
      if (!has_variable_(arg) || !terms_.has_bits(terms_.sort(arg))) continue;
      for (const Term inverse :
           terms_.kind(term) == Kind::BitOp ? word_inverses(term, i, target) : float_inverses(term, i, target)) {
        solve(arg, inverse);
      }
    }
  }

  std::vector<Term> word_inverses(Term parent, size_t position, Term target) {
    const bool is_distance = bit_op(terms_, parent) >= BitOp::Shl && position == 1;
    return is_distance ? std::vector<Term>() : inverses(rewriter_, parent, position, target);
  }

  // Right if nothing is rounded.
  std::vector<Term> float_inverses(Term parent, size_t position, Term target) {
    if (terms_.kind(parent) != Kind::FloatOp) return {};
    const Terms args = terms_.args(parent);
    const Sort sort = terms_.sort(args[position]);
    const auto make = [&](FloatOp op, std::initializer_list<Term> operands) {
      return rewriter_.float_operation(op, sort, operands);
    };
    if (terms_.kind(sort) != SortKind::Float) return {};
    switch (float_op(terms_, parent)) {
      case FloatOp::Neg: return {make(FloatOp::Neg, {target})};
      case FloatOp::Abs: return {target, make(FloatOp::Neg, {target})};
      case FloatOp::Min:
      case FloatOp::Max:
      case FloatOp::RoundToIntegral: return {target};
      case FloatOp::FromFloat: return {make(FloatOp::FromFloat, {args[0], target})};
      case FloatOp::Add: return {make(FloatOp::Add, {args[0], target, make(FloatOp::Neg, {args[3 - position]})})};
      default: return {};
    }
  }

  TermStore& terms_;
  Rewriter& rewriter_;
  Term variable_;
  const std::function<bool(Term)>& has_variable_;
  const std::function<bool(Term)>& fits_;
  HashSet<Term> tried_;
  int tries_ = 0;
  int steps_ = 0;
  Term found_;
};

}  // namespace

Term find_bit_stand_in(Environment environment, Term variable, Terms literals,
                       const std::function<bool(Term)>& has_variable, const std::function<bool(Term)>& fits) {
  return StandInFinder(environment, variable, has_variable, fits).find(literals);
}

}  // namespace herbrand::projection
