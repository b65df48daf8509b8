#include "theory/nonlinear/prenex.hpp"

#include <algorithm>
#include <numeric>

#include "term/rewriter.hpp"
#include "term/traversal.hpp"

namespace herbrand::nonlinear {
namespace {

// The translation recurses, and coverings are for small formulas anyway.
constexpr uint32_t kHighestFormula = 300;
constexpr size_t kMostParts = 20'000;
constexpr uint64_t kLargestProduct = 1'000'000;

class PrenexBuilder {
 public:
  struct Unfit {};

  explicit PrenexBuilder(Environment environment)
      : terms_(environment.terms), rewriter_(environment.rewriter), budget_(environment.budget) {}

  Prenex build(Terms formulas) {
    std::vector<uint32_t> operands;
    for (const Term formula : formulas) {
      if (terms_.depth(formula) > kHighestFormula) throw Unfit();
      operands.push_back(part_of(formula, true, 0));
    }
    formula_.add({Type::And, std::move(operands)});

    std::vector<uint32_t> order(variables_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](uint32_t variable) { return variables_[variable].block; });
    std::vector<Polynomial> images(order.size());
    std::vector<Term> unknowns;
    for (const uint32_t old : order) {
      images[old] = Polynomial::variable(unknowns.size());
      unknowns.push_back(variables_[old].unknown);
      formula_.is_universal.push_back(variables_[old].block % 2 == 1);
    }
    for (RealFormula::Part& part : formula_.parts) part.polynomial = part.polynomial.compose(images);
    return {std::move(formula_), std::move(unknowns)};
  }

 private:
  using Type = RealFormula::Part::Type;
  struct Variable {
    Term unknown;
    uint32_t block;  // the odd ones are universal
  };

  const Polynomial& add_variable(Term constant, Variable variable) {
    const Sort sort = terms_.sort(constant);
    if (variables_.size() == algebraic::kMostVariables || (sort != kReal && sort != kBool)) throw Unfit();
    variables_.push_back(variable);
    return polynomials_[constant] = Polynomial::variable(variables_.size() - 1);
  }

  uint32_t part_of(Term formula, bool holds, uint32_t block) {
    const uint64_t key = pair_key(formula.id, (terms_.has_quantifier(formula) ? 2 * block : 0) + (holds ? 1 : 0));
    if (const auto known = parts_.find(key); known != parts_.end()) return known->second;
    budget_.charge(20);
    if (formula_.parts.size() > kMostParts || ++nesting_ > 4 * kHighestFormula) throw Unfit();
    const uint32_t part = translate(formula, holds, block);
    --nesting_;
    return parts_[key] = part;
  }

  uint32_t choice(Term condition, Term then, Term otherwise, bool holds, uint32_t block) {
    std::vector<uint32_t> cases;
    for (const bool side : {true, false}) {
      cases.push_back(
          formula_.add({Type::And, {part_of(condition, side, block), part_of(side ? then : otherwise, holds, block)}}));
    }
    return formula_.add({Type::Or, std::move(cases)});
  }

  uint32_t translate(Term formula, bool holds, uint32_t block) {
    const Terms args = terms_.args(formula);
    const auto atom = [&](Polynomial polynomial, uint8_t signs) {
      return formula_.add(
          {Type::Atom, {}, std::move(polynomial), static_cast<uint8_t>(holds ? signs : kAnySign - signs)});
    };
    switch (const Kind kind = terms_.kind(formula)) {
      case Kind::Not: return part_of(args[0], !holds, block);
      case Kind::True:
      case Kind::False:
      case Kind::And:
      case Kind::Or: {
        std::vector<uint32_t> operands;
        for (const Term arg : args) operands.push_back(part_of(arg, holds, block));
        return formula_.add(
            {(kind == Kind::And || kind == Kind::True) == holds ? Type::And : Type::Or, std::move(operands)});
      }
      case Kind::Ite: return choice(args[0], args[1], args[2], holds, block);
      case Kind::Forall: {
        if ((block % 2 == 1) != holds) ++block;
        std::vector<Term> constants;
        for (const Sort sort : terms_.binder(formula).sorts) {
          add_variable(constants.emplace_back(terms_.fresh_constant(SymbolKind::Internal, "real", sort)),
                       {Term(), block});
        }
        return part_of(rewriter_.substitute(args[0], constants), holds, block);
      }
      case Kind::Eq:
        if (terms_.sort(args[0]) == kBool) return choice(args[0], args[1], terms_.negate(args[1]), holds, block);
        [[fallthrough]];
      case Kind::Le:
        if (const Term ite = find_ite(formula)) {
          return choice(terms_.arg(ite, 0), with_branch(formula, ite, 1), with_branch(formula, ite, 2), holds, block);
        }
        return atom(polynomial_of(args[0]) - polynomial_of(args[1]), kind == Kind::Eq ? kZero : kNegative | kZero);
      default: return atom(polynomial_of(formula), kPositive);
    }
  }

  Term find_ite(Term atom) {
    Term found;
    HashSet<Term> seen;
    const auto enter = [&](Term term) {
      budget_.charge();
      if (!found && terms_.kind(term) == Kind::Ite) found = term;
      return !found && seen.insert(term).second;
    };
    walk(terms_, atom, enter, [](Term) {});
    return found;
  }

  Term with_branch(Term atom, Term ite, size_t branch) {
    TransformCache cache;
    return transform(
        terms_, atom, 0, cache, [&](Term term, uint32_t) { return term == ite ? terms_.arg(ite, branch) : Term(); },
        count_binders(terms_), [&](Term term, uint32_t, Terms args) { return rewriter_.with_args(term, args); });
  }

  Polynomial polynomial_of(Term term) {
    if (const auto known = polynomials_.find(term); known != polynomials_.end()) return known->second;
    const Kind kind = terms_.kind(term);
    if (kind == Kind::Numeral) return terms_.value(term);
    if (kind == Kind::Apply && terms_.arity(term) == 0) return add_variable(term, {term, 0});
    if (kind != Kind::Add && kind != Kind::Scale && kind != Kind::Mul) throw Unfit();
    Polynomial result = Rational(kind == Kind::Add ? 0 : 1);
    for (const Term arg : terms_.args(term)) {
      const Polynomial operand = polynomial_of(arg);
      const uint64_t work = kind == Kind::Add ? result.size() + operand.size() : result.size() * operand.size();
      if (work > kLargestProduct) throw Unfit();
      budget_.charge(2 * work);
      result = kind == Kind::Add ? result + operand : result * operand;
    }
    return polynomials_[term] = result;
  }

  TermStore& terms_;
  Rewriter& rewriter_;
  Budget& budget_;
  RealFormula formula_;
  std::vector<Variable> variables_;
  HashMap<Term, Polynomial> polynomials_;
  HashMap<uint64_t, uint32_t> parts_;
  uint32_t nesting_ = 0;
};

}  // namespace

std::optional<Prenex> to_prenex(Environment environment, Terms formulas) {
  try {
    return PrenexBuilder(environment).build(formulas);
  } catch (const PrenexBuilder::Unfit&) {
    return std::nullopt;
  }
}

}  // namespace herbrand::nonlinear
