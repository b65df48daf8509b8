#include "theory/arith/diophantine.hpp"

#include <algorithm>
#include <functional>

namespace herbrand::arith {

// Oldest solution first: it can bring in only variables that were solved later, so each is used once.
Diophantine::Expression Diophantine::reduce(const Expression& expression) {
  reasons_.clear();
  const auto add_multiple = [&](const Expression& part, const Rational& factor) {
    budget_.charge(4 + part.form.size() * (factor.is_big() ? 32 : 3));
    sum_.add(part.form, factor);
    sum_.add_constant(part.constant, factor);
    reasons_.push_back(part.reason);
    for (const Monomial& monomial : part.form) {
      if (const auto found = solution_of_.find(monomial.var); found != solution_of_.end()) {
        due_.push_back(found->second);
        std::ranges::push_heap(due_, std::greater());
      }
    }
  };
  add_multiple(expression, 1);
  while (!due_.empty()) {
    std::ranges::pop_heap(due_, std::greater());
    const Solution& solution = solutions_[due_.back()];
    due_.pop_back();
    const Rational factor = std::exchange(sum_.coefficient_of(solution.var), 0);
    if (!factor.is_zero()) add_multiple(solution.value, factor);
  }
  Expression result;
  result.constant = sum_.take(result.form);
  result.reason = bounds_.all(reasons_);
  return result;
}

std::optional<Reason> Diophantine::add(const Expression& equation) {
  Expression rest = reduce(equation);
  auto& [form, constant, reason] = rest;
  if (form.empty()) return constant.is_zero() ? std::nullopt : std::optional(reason);
  for (size_t at = form.size(); at-- > 0;) {
    if (is_integer(form[at].var)) continue;
    solve_for(std::move(rest), at);
    return std::nullopt;
  }
  const Rational divisor = content(form);
  constant /= divisor;
  if (!constant.is_integer()) return reason;
  for (Monomial& monomial : form) monomial.coefficient /= divisor;
  for (;;) {
    budget_.charge(4 + form.size() * 4);
    // Of equal coefficients the youngest variable's, which occurs in the fewest other equations.
    size_t smallest = 0;
    for (size_t at = 1; at < form.size(); ++at) {
      if (form[at].coefficient.abs() <= form[smallest].coefficient.abs()) smallest = at;
    }
    if (form[smallest].coefficient.abs().is_one()) {
      solve_for(std::move(rest), smallest);
      return std::nullopt;
    }
    shrink(rest, smallest);
  }
}

void Diophantine::solve_for(Expression equation, size_t position) {
  const Var var = equation.form[position].var;
  const Rational divisor = -equation.form[position].coefficient;
  equation.form.erase(equation.form.begin() + static_cast<ptrdiff_t>(position));
  for (Monomial& monomial : equation.form) monomial.coefficient /= divisor;
  equation.constant /= divisor;
  solve(var, std::move(equation));
}

// With t = x + the sum of q y, where q is the coefficient b of y divided by that of x, a x + b y is a t + (b - a q) y.
void Diophantine::shrink(Expression& equation, size_t smallest) {
  const auto [var, modulus] = equation.form[smallest];
  const Var fresh = first_fresh_ + fresh_meanings_.size();
  Expression value;
  Form remainders;
  sum_.add(meaning(var), 1);
  for (const auto& [other, coefficient] : equation.form) {
    if (other == var) continue;
    const Rational quotient = (coefficient / modulus + Rational(1, 2)).floor();
    if (Rational remainder = coefficient - quotient * modulus; !remainder.is_zero()) {
      remainders.push_back({other, std::move(remainder)});
    }
    if (quotient.is_zero()) continue;
    value.form.push_back({other, -quotient});
    const Form part = meaning(other);
    budget_.charge(8 + part.size() * 2);
    sum_.add(part, quotient);
  }
  sum_.take(fresh_meanings_.emplace_back());
  value.form.push_back({fresh, 1});
  remainders.push_back({fresh, modulus});
  equation.form = std::move(remainders);
  solve(var, std::move(value));
}

void Diophantine::solve(Var var, Expression value) {
  solution_of_.emplace(var, solutions_.size());
  solutions_.push_back({var, std::move(value)});
}

Form Diophantine::meaning(Var parameter) const {
  return parameter < first_fresh_ ? Form{{parameter, 1}} : fresh_meanings_[parameter - first_fresh_];
}

}  // namespace herbrand::arith
