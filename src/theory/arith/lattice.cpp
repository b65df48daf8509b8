#include "theory/arith/lattice.hpp"

#include <algorithm>

#include "theory/arith/basis_reduction.hpp"

namespace herbrand::arith {

namespace {

constexpr size_t kLargestDimension = 32;
constexpr size_t kMostRows = 96;
// What a form with only one bound is taken to have beyond its distance from that.
constexpr int64_t kOpenWidth = 1000;

}  // namespace

Lattice::Lattice(Context& context, uint64_t allowance)
    : context_(context),
      simplex_(context.simplex),
      bounds_(context.bounds),
      equations_(context.simplex, context.budget),
      bounded_(context.bounds.bounded_variables()),
      deadline_(context.budget.work() + allowance) {
  context.budget.charge(bounds_.size() * 4);
  // Short equations first, against fill-in.
  std::ranges::stable_sort(bounded_, {}, [&](Var var) { return simplex_.definition(var).size(); });
}

Diophantine::Expression Lattice::expression(Var var) const {
  return {simplex_.is_slack(var) ? simplex_.definition(var) : Form{{var, 1}}, 0, {}};
}

bool Lattice::is_discrete(const Form& form) const {
  return std::ranges::all_of(form, [&](const Monomial& part) { return equations_.is_integer(part.var); });
}

bool Lattice::solve_equations() {
  for (const Var var : bounded_) {
    if (is_exhausted()) break;
    if (!bounds_.is_fixed(var)) continue;
    Diophantine::Expression equation = expression(var);
    equation.constant = -bounds_.value(var, kLower).real;
    equation.reason = bounds_.all({bounds_.reason(var, kLower), bounds_.reason(var, kUpper)});
    if (const std::optional<Reason> contradiction = equations_.add(equation)) {
      simplex_.fail(*contradiction);
      return false;
    }
  }
  return true;
}

bool Lattice::tighten_bounds() {
  bool tightened = false;
  for (const Var var : bounded_) {
    if (is_exhausted() || simplex_.conflict()) break;
    if (bounds_.is_fixed(var)) continue;
    const auto [form, constant, reason] = equations_.reduce(expression(var));
    if (form.empty() || !is_discrete(form)) continue;
    const Rational stride = content(form);
    for (const Side side : {kLower, kUpper}) {
      if (!bounds_.has(var, side)) continue;
      const Delta strides = (bounds_.value(var, side) - constant) / stride;
      if (strides.is_integer()) continue;
      simplex_.assert_bound(var, side, (side == kUpper ? strides.floor() : strides.ceil()) * stride + constant,
                            bounds_.all({reason, bounds_.reason(var, side)}));
      tightened = true;
    }
  }
  return tightened;
}

Delta Lattice::value_of_parameter(Var parameter) {
  Delta value;
  for (const auto& [var, coefficient] : equations_.meaning(parameter)) value.add_mul(coefficient, simplex_.value(var));
  return value;
}

// Moves each bound inwards by as much as rounding the parameters can change its form.
bool Lattice::shrink_by_cube() {
  for (const Var var : bounded_) {
    if (is_exhausted()) return false;
    const Form form = equations_.reduce(expression(var)).form;
    Delta margin;
    for (const Monomial& part : form) {
      if (equations_.is_integer(part.var)) margin.real += part.coefficient.abs();
    }
    margin /= 2;
    // An integer form that stays short of the next integer is still within the bound.
    if (simplex_.is_integer(var) && !form.empty()) margin -= Delta(1, -1);
    if (margin <= Delta()) continue;
    for (const Side side : {kLower, kUpper}) {
      if (!bounds_.has(var, side)) continue;
      const Delta& limit = bounds_.value(var, side);
      simplex_.assert_bound(var, side, side == kUpper ? limit - margin : limit + margin, {});
    }
    if (simplex_.conflict()) return false;
  }
  return true;
}

bool Lattice::round_from_cube(const std::vector<Var>& originals) {
  const size_t mark = context_.trail.size();
  const bool fits = shrink_by_cube() && simplex_.check();
  std::vector<std::pair<Var, Delta>> point;
  for (size_t at = 0; fits && at < originals.size(); ++at) {
    const auto [form, constant, reason] = equations_.reduce(expression(originals[at]));
    Delta value = constant;
    for (const auto& [parameter, coefficient] : form) {
      const Delta centre = value_of_parameter(parameter);
      value.add_mul(coefficient, equations_.is_integer(parameter) ? (centre + Rational(1, 2)).floor() : centre);
    }
    point.emplace_back(originals[at], std::move(value));
  }
  // The reasons of the solved equations are older than the mark.
  context_.trail.undo_to(mark);
  simplex_.backtracked();
  if (fits) simplex_.assign(point);
  simplex_.check();
  return fits;
}

Rational Lattice::width(Var var) {
  if (bounds_.is_boxed(var)) return (bounds_.value(var, kUpper) - bounds_.value(var, kLower)).ceil() + 1;
  const Delta distance = bounds_.value(var, bounds_.has(var, kLower) ? kLower : kUpper) - simplex_.value(var);
  return distance.floor().abs() + kOpenWidth;
}

std::vector<Var> Lattice::thin_directions(Var var) {
  std::vector<WeightedRow> candidates;
  for (const Var bounded : bounded_) {
    if (is_exhausted()) break;
    if (bounds_.is_fixed(bounded)) continue;
    Form form = equations_.reduce(expression(bounded)).form;
    if (!form.empty() && is_discrete(form)) candidates.push_back({std::move(form), width(bounded)});
  }
  std::ranges::stable_sort(candidates, {}, &WeightedRow::width);

  // Gathers the rows that are connected to `var`, renumbering their parameters from zero.
  std::vector<Var> parameters;
  for (const Monomial& part : equations_.reduce(expression(var)).form) {
    if (equations_.is_integer(part.var) && parameters.size() < kLargestDimension) parameters.push_back(part.var);
  }
  const auto is_known = [&](const Monomial& part) { return std::ranges::count(parameters, part.var) > 0; };
  std::vector<WeightedRow> rows;
  for (size_t before = SIZE_MAX; before != rows.size();) {
    before = rows.size();
    for (WeightedRow& row : candidates) {
      context_.budget.charge(1 + row.form.size() * 2);
      const size_t known = std::ranges::count_if(row.form, is_known);
      if (known == 0 || rows.size() == kMostRows || parameters.size() + row.form.size() - known > kLargestDimension)
        continue;
      for (Monomial& part : row.form) {
        if (!is_known(part)) parameters.push_back(part.var);
        part.var = std::ranges::find(parameters, part.var) - parameters.begin();
      }
      rows.push_back(std::exchange(row, {}));
    }
  }

  std::vector<Var> directions;
  Sum sum;
  for (const Form& coordinate : reduce_basis(rows, parameters.size(), context_.budget)) {
    for (const auto& [index, coefficient] : coordinate) sum.add(equations_.meaning(parameters[index]), coefficient);
    directions.push_back(simplex_.intern(sum).var);
  }
  std::ranges::reverse(directions);
  return directions;
}

}  // namespace herbrand::arith
