#include "preprocess/invert_bits.hpp"

#include <algorithm>

#include "preprocess/formulas.hpp"
#include "term/bits/inverses.hpp"
#include "term/variable_scan.hpp"

namespace herbrand {
namespace {

constexpr size_t kLongestPath = 32;
constexpr uint32_t kWidestInverted = 1024;

struct PathStep {
  Term parent;
  size_t position;
};

class Inverter {
 public:
  explicit Inverter(Environment environment)
      : terms_(environment.terms), rewriter_(environment.rewriter), scan_(terms_, environment.budget) {}

  bool occurs(uint32_t variable, Term term) { return scan_.occurs(variable, term); }

  // The formula that the literal holds for all values of the variable, or none.
  Term for_all_values(Term literal, uint32_t variable) {
    const Term atom = atom_of(terms_, literal);
    const bool is_equation = terms_.kind(atom) == Kind::Eq;
    std::vector<PathStep> path = only_path(atom, variable);
    if (path.empty()) return {};
    if (const Term solvable = is_equation && atom != literal ? linear_condition(atom, variable) : Term()) {
      return terms_.negate(solvable);
    }
    const size_t side = path[0].position;
    Term other = terms_.arg(atom, 1 - side);
    // What lies below the last step that is left takes any value.
    while (path.size() > 1 && is_onto_by(terms_, path.back().parent, path.back().position)) path.pop_back();
    size_t first = 1;
    for (; is_equation && first + 1 < path.size() && is_bijective_in(terms_, path[first].parent, path[first].position);
         ++first) {
      other = inverses(rewriter_, path[first].parent, path[first].position, other)[0];
    }
    if (first + 1 < path.size()) return {};

    std::vector<Term> cases;
    for (const Term value :
         test_values(first < path.size() ? &path[first] : nullptr, other, is_equation && atom != literal)) {
      const Term instance = rewriter_.with_args(atom, side == 0 ? std::array{value, other} : std::array{other, value});
      cases.push_back(atom == literal ? instance : terms_.negate(instance));
    }
    return rewriter_.make(Kind::And, cases);
  }

 private:
  // With an odd multiple of 2^k x in it, an equation can be solved exactly if it holds in its lowest k bits.
  Term linear_condition(Term equation, uint32_t variable) {
    using Monomial = BitRewriter::Sum::Monomial;
    BitRewriter& bits = rewriter_.bits();
    const BitRewriter::Sum sum = bits.difference(terms_.arg(equation, 0), terms_.arg(equation, 1));
    const auto own =
        std::ranges::find_if(sum.monomials, [&](const Monomial& part) { return occurs(variable, part.factor); });
    if (own == sum.monomials.end()) return {};
    const Term word = is_bit_op(terms_, own->factor, BitOp::Extract) ? terms_.arg(own->factor, 0) : own->factor;
    if (terms_.kind(word) != Kind::Var) return {};
    const uint32_t count = own->coefficient.trailing_zeros();
    if (count == 0) return kTrue;
    std::vector<Term> low{bits.value(sum.constant, count)};
    for (const auto& [factor, coefficient] : sum.monomials)
      low.push_back(bits.scale(coefficient, bits.extract(factor, 0, count)));
    return rewriter_.equal(bits.apply(BitOp::Add, low), bits.value(0, count));
  }

  // From the atom down, through bit-vectors alone. Empty unless there is just one.
  std::vector<PathStep> only_path(Term atom, uint32_t variable) {
    std::vector<PathStep> path;
    for (Term term = atom; terms_.kind(term) != Kind::Var; term = terms_.arg(term, path.back().position)) {
      if (path.size() == kLongestPath || (terms_.kind(term) != Kind::BitOp && terms_.kind(term) != Kind::Eq)) return {};
      const Terms args = terms_.args(term);
      const auto has_variable = [&](Term arg) { return occurs(variable, arg); };
      const auto next = std::ranges::find_if(args, has_variable);
      if (next == args.end() || std::any_of(next + 1, args.end(), has_variable)) return {};
      if (terms_.kind(terms_.sort(*next)) != SortKind::BitVector || width_of(terms_, *next) > kWidestInverted)
        return {};
      path.push_back({term, static_cast<size_t>(next - args.begin())});
    }
    return path;
  }

  // Some of the values of the step's term, or of a variable: `other` if that is one, or else the extreme ones.
  std::vector<Term> test_values(const PathStep* step, Term other, bool aims_at_other) {
    if (step == nullptr)
      return aims_at_other ? std::vector{other} : extreme_values(rewriter_.bits(), width_of(terms_, other));
    auto [parent, position] = *step;
    if (is_bit_op(terms_, parent, BitOp::Mul)) {
      parent = product_as_mask(rewriter_, parent, position);
      position = 0;
    }
    std::vector<Term> values =
        aims_at_other ? inverses(rewriter_, parent, position, other) : extreme_points(rewriter_, parent, position);
    std::vector<Term> args(terms_.args(parent).begin(), terms_.args(parent).end());
    for (Term& value : values) {
      args[position] = value;
      value = rewriter_.with_args(parent, args);
    }
    return values;
  }

  TermStore& terms_;
  Rewriter& rewriter_;
  VariableScan scan_;
};

}  // namespace

Term eliminate_by_inversion(Environment environment, Term quantifier, Terms literals) {
  TermStore& terms = environment.terms;
  const Binder& binder = terms.binder(quantifier);
  Inverter inverter(environment);
  for (uint32_t variable = 0; variable < binder.sorts.size(); ++variable) {
    if (terms.kind(binder.sorts[variable]) != SortKind::BitVector) continue;
    const auto has_variable = [&](Term literal) { return inverter.occurs(variable, literal); };
    const auto own = std::ranges::find_if(literals, has_variable);
    if (own == literals.end() || std::any_of(own + 1, literals.end(), has_variable)) continue;
    const Term replacement = inverter.for_all_values(*own, variable);
    if (!replacement) continue;
    std::vector<Term> clause(literals.begin(), literals.end());
    clause[own - literals.begin()] = replacement;
    return environment.rewriter.forall(binder, environment.rewriter.make(Kind::Or, clause));
  }
  return {};
}

}  // namespace herbrand
