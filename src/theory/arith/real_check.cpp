#include "theory/arith/real_check.hpp"

#include <algorithm>

#include "term/algebraic/elimination.hpp"
#include "term/rewriter.hpp"
#include "theory/nonlinear/covering.hpp"

namespace herbrand::arith {
namespace {

constexpr size_t kMostUnknowns = 60;
constexpr uint64_t kLargestPolynomial = 2000;

}  // namespace

// Of an original variable or a slack.
algebraic::Polynomial RealCheck::polynomial_of(Var var) {
  if (const auto known = polynomials_.find(var); known != polynomials_.end()) return known->second;
  context_.budget.charge(20);
  Polynomial result;
  if (context_.simplex.is_slack(var)) {
    for (const auto& [part, coefficient] : Form(context_.simplex.definition(var)))
      result = result + polynomial_of(part) * coefficient;
    return polynomials_[var] = result;
  }
  if (reached_count_ > 8 * kMostUnknowns) throw algebraic::Intractable();
  ++reached_count_;
  const Node node = context_.linearizer.nodes_of(var)[0];
  if (context_.egraph.kind(node) == Kind::Mul && context_.egraph.is_active(node)) {
    result = Rational(1);
    for (const Node factor : context_.egraph.args(node)) {
      const Affine affine = context_.linearizer.affine(factor);
      result =
          result * (affine.var == kNoVar ? affine.offset : polynomial_of(affine.var) * affine.scale + affine.offset);
      context_.budget.charge(4 * result.size());
      if (result.size() > kLargestPolynomial) throw algebraic::Intractable();
    }
  } else {
    if (unknowns_.size() == algebraic::kMostVariables) throw algebraic::Intractable();
    result = Polynomial::variable(unknowns_.size());
    unknowns_.push_back(context_.egraph.term(node));
  }
  return polynomials_[var] = result;
}

void RealCheck::add_bounds(Var var) {
  using namespace nonlinear;
  const Bounds& bounds = context_.bounds;
  const Polynomial polynomial = polynomial_of(var);
  if (bounds.is_fixed(var)) {
    constraints_.push_back({polynomial - bounds.value(var, kLower).real, kZero, {}});
    return bounds.append_both(var, constraints_.back().reasons);
  }
  for (const Side side : {kLower, kUpper}) {
    if (!bounds.has(var, side)) continue;
    const Delta& limit = bounds.value(var, side);
    const uint8_t signs = (side == kLower ? kPositive : kNegative) | (limit.infinitesimal.is_zero() ? kZero : 0);
    constraints_.push_back({polynomial - limit.real, signs, {bounds.reason(var, side)}});
  }
}

// Outwards from the product, until there are too many unknowns.
void RealCheck::gather(Node product) {
  const Simplex& simplex = context_.simplex;
  polynomial_of(context_.linearizer.affine(product).var);
  std::vector<Var> waiting = context_.bounds.bounded_variables();
  const auto is_near = [&](Var original) {
    if (polynomials_.contains(original)) return true;
    const Node node = context_.linearizer.nodes_of(original)[0];
    return context_.egraph.kind(node) == Kind::Mul && context_.egraph.is_active(node) &&
           std::ranges::any_of(context_.egraph.args(node), [&](Node factor) {
             return polynomials_.contains(context_.linearizer.affine(factor).var);
           });
  };
  for (size_t before = SIZE_MAX; waiting.size() < before;) {
    before = waiting.size();
    context_.budget.charge(8 * before);
    std::erase_if(waiting, [&](Var var) {
      const bool is_taken =
          unknowns_.size() < kMostUnknowns &&
          (simplex.is_slack(var) ? std::ranges::any_of(simplex.definition(var), is_near, &Monomial::var)
                                 : is_near(var));
      if (is_taken) add_bounds(var);
      return is_taken;
    });
  }
}

// Takes the shortest equation in which some variable occurs only as a multiple of itself.
bool RealCheck::substitute_one_equation() {
  std::optional<Definition> best;
  size_t source = 0;
  for (size_t i = 0; i < constraints_.size(); ++i) {
    const Polynomial& polynomial = constraints_[i].polynomial;
    if (constraints_[i].signs != nonlinear::kZero || (best && polynomial.size() > best->value.size() + 2)) continue;
    for (uint32_t variable = polynomial.level(); variable-- > 0;) {
      context_.budget.charge(polynomial.size() / 4);
      if (polynomial.degree_in(variable) != 1) continue;
      const Polynomial slope = polynomial.derivative(variable);
      if (!slope.is_number()) continue;
      best = {variable, Polynomial::variable(variable) - polynomial * slope.number().inverse()};
      source = i;
      break;
    }
  }
  if (!best) return false;
  const std::vector<Reason> reasons = std::move(constraints_[source].reasons);
  constraints_.erase(constraints_.begin() + source);
  std::vector<Polynomial> images;
  for (uint32_t variable = 0; variable < unknowns_.size(); ++variable) images.push_back(Polynomial::variable(variable));
  images[best->variable] = best->value;
  for (Constraint& constraint : constraints_) {
    const uint32_t degree = constraint.polynomial.degree_in(best->variable);
    if (degree == 0) continue;
    if (best->value.size() > 16 && degree * best->value.size() > kLargestPolynomial / 16)
      throw algebraic::Intractable();
    constraint.polynomial = constraint.polynomial.compose(images);
    context_.budget.charge(16 * constraint.polynomial.size());
    if (constraint.polynomial.size() > kLargestPolynomial) throw algebraic::Intractable();
    constraint.reasons = {context_.bounds.all({context_.bounds.all(constraint.reasons), context_.bounds.all(reasons)})};
  }
  definitions_.push_back(std::move(*best));
  return true;
}

bool RealCheck::propose(std::vector<Rational> values) {
  for (; !definitions_.empty(); definitions_.pop_back()) {
    const std::vector<Polynomial> numbers(values.begin(), values.end());
    values[definitions_.back().variable] = definitions_.back().value.compose(numbers).number();
  }
  Rewriter& rewriter = context_.rewriter;
  std::vector<Term> bounds;
  for (size_t i = 0; i < values.size(); ++i) {
    const Sort sort = context_.terms.sort(unknowns_[i]);
    if (sort == kInt && !values[i].is_integer()) return false;
    const Term value = context_.terms.numeral(values[i], sort);
    bounds.insert(bounds.end(), {rewriter.at_most(unknowns_[i], value), rewriter.at_most(value, unknowns_[i])});
  }
  const Term proposal = rewriter.make(Kind::And, bounds);
  if (context_.host.value(context_.host.literal(proposal)) != Truth::Unknown) return false;
  context_.host.split(proposal);
  return true;
}

bool RealCheck::run(Node product, uint64_t work) {
  using Type = nonlinear::RealFormula::Part::Type;
  const Slice slice(context_.budget, work);
  try {
    gather(product);
    while (substitute_one_equation()) {
      if (context_.budget.slice_over()) return false;
    }
    nonlinear::RealFormula formula;
    std::vector<uint32_t> atoms;
    for (const Constraint& constraint : constraints_)
      atoms.push_back(formula.add({Type::Atom, {}, constraint.polynomial, constraint.signs}));
    formula.add({Type::And, std::move(atoms)});
    formula.is_universal.resize(unknowns_.size());
    const std::vector<uint32_t> order = formula.order_variables();
    nonlinear::Covering covering(std::move(formula), context_.budget);
    const Truth truth = covering.decide();
    if (truth == Truth::False) {
      std::vector<Reason> reasons;
      for (const uint32_t atom : covering.blamed()) reasons.push_back(context_.bounds.all(constraints_[atom].reasons));
      context_.simplex.fail(context_.bounds.all(reasons));
      return true;
    }
    if (truth == Truth::Unknown || !std::ranges::all_of(covering.witness(), &algebraic::RealNumber::is_rational))
      return false;
    std::vector<Rational> values(unknowns_.size());
    for (size_t i = 0; i < covering.witness().size(); ++i) values[order[i]] = covering.witness()[i].low();
    return propose(std::move(values));
  } catch (const algebraic::Intractable&) {
    return false;
  }
}

}  // namespace herbrand::arith
