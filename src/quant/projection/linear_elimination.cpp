#include "quant/projection/linear_elimination.hpp"

#include <algorithm>
#include <array>

namespace herbrand::projection {
namespace {

// The value of the column at which the form is zero.
Form solved_for(Form form, ColumnId column) {
  form.multiply(-form.find(column)->inverse());
  form.add(Form::of(column), 1);
  return form;
}

}  // namespace

void LinearElimination::run() {
  for (const bool integers : {false, true}) {
    targets_integers_ = integers;
    if (integers) round_real_parameters();
    for (;;) {
      if (use_equality()) continue;
      const std::optional<Direction> direction = choose_direction();
      if (!direction) break;
      use_bounds(*direction);
    }
  }
}

bool LinearElimination::is_target(ColumnId column) const {
  return system_.columns[column].is_variable && system_.columns[column].is_integer == targets_integers_;
}

size_t LinearElimination::count_variables(const Form& form) const {
  return std::ranges::count_if(form.entries, [&](const Form::Entry& entry) { return is_target(entry.column); });
}

template <class Predicate>
std::vector<Constraint> LinearElimination::extract(Predicate&& predicate) {
  environment_.budget.charge(10 + system_.constraints.size());
  std::vector<Constraint> taken;
  std::erase_if(system_.constraints, [&](Constraint& constraint) {
    if (!predicate(constraint.form)) return false;
    taken.push_back(std::move(constraint));
    return true;
  });
  return taken;
}

void LinearElimination::take_side(Constraint& disequality) const {
  if (system_.value(disequality.form).sign() > 0) disequality.form.multiply(-1);
  const bool is_integral = system_.is_integral(disequality.form);
  if (is_integral) disequality.form.constant += 1;
  disequality.relation = is_integral ? Relation::AtMost : Relation::Less;
}

// For an integer n:  n <= r  is  n <= floor(r),  and  n + r < 0  is  n + floor(r) < 0.
void LinearElimination::round_real_parameters() {
  const auto is_mixed = [&](const Form& form) { return !system_.is_integral(form) && count_variables(form) > 0; };
  for (Constraint& constraint : extract(is_mixed)) {
    if (constraint.relation == Relation::Unequal) take_side(constraint);
    Form rest = constraint.form;
    std::erase_if(rest.entries, [&](const Form::Entry& entry) { return is_target(entry.column); });
    constraint.form.add(rest, -1);
    const int sign = constraint.relation == Relation::Less ? 1 : -1;
    rest.multiply(sign);
    const Form rounded = system_.floor_of(rest);
    constraint.form.add(rounded, sign);
    rest.add(rounded, -1);
    if (constraint.relation == Relation::Equal) system_.add({std::move(rest), Relation::Equal});
    system_.add(std::move(constraint));
  }
}

void LinearElimination::substitute(ColumnId column, const Form& form) {
  Form change = form;
  change.add(Form::of(column), -1);
  for (Constraint& constraint : extract([&](const Form& other) { return other.find(column) != nullptr; })) {
    constraint.form.add(change, Rational(*constraint.form.find(column)));
    system_.add(std::move(constraint));
  }
  if (wants_witnesses_) assignments_.push_back({column, form});
}

bool LinearElimination::use_equality() {
  const Form* best = nullptr;
  const Form::Entry* pivot = nullptr;
  environment_.budget.charge(system_.constraints.size());
  for (const auto& [form, relation] : system_.constraints) {
    if (relation != Relation::Equal) continue;
    environment_.budget.charge(form.entries.size());
    for (const Form::Entry& entry : form.entries) {
      if (!is_target(entry.column) || (pivot != nullptr && entry.coefficient.abs() >= pivot->coefficient.abs()))
        continue;
      best = &form;
      pivot = &entry;
    }
    if (pivot != nullptr && pivot->coefficient.abs().is_one()) break;
  }
  if (pivot == nullptr) return false;
  const ColumnId column = pivot->column;
  if (!targets_integers_ || pivot->coefficient.abs().is_one()) {
    substitute(column, solved_for(*best, column));
  } else if (count_variables(*best) > 1) {
    shrink_coefficients(*best, column);
  } else {
    // The equation stays, and then says that the division is exact.
    substitute(column, system_.floor_of(solved_for(*best, column)));
  }
  return true;
}

// One step of Euclid's algorithm, as a change of variables that maps integers onto integers.
void LinearElimination::shrink_coefficients(const Form& equation, ColumnId pivot) {
  const Rational& divisor = *equation.find(pivot);
  Form shift;
  for (const auto& [column, coefficient] : equation.entries) {
    Rational quotient = (coefficient / divisor + Rational(1, 2)).floor();
    if (column != pivot && !quotient.is_zero()) shift.entries.push_back({column, std::move(quotient)});
  }
  system_.columns[pivot].value += system_.value(shift);
  Form former = Form::of(pivot);
  former.add(shift, -1);
  substitute(pivot, former);
}

// The fewest cases first: one for each bound on that side, and over the integers for each of its residues.
std::optional<LinearElimination::Direction> LinearElimination::choose_direction() const {
  struct Tally {
    std::array<Rational, 2> cases;
    bool occurs = false;
  };
  std::vector<Tally> tallies(system_.columns.size());
  environment_.budget.charge(tallies.size());
  for (const auto& [form, relation] : system_.constraints) {
    environment_.budget.charge(1 + form.entries.size());
    for (const auto& [column, coefficient] : form.entries) {
      if (!is_target(column)) continue;
      tallies[column].occurs = true;
      if (relation == Relation::Unequal) continue;
      tallies[column].cases[coefficient.sign() > 0 ? 1 : 0] += targets_integers_ ? coefficient.abs() : Rational(1);
    }
  }
  std::optional<Direction> best;
  const Rational* fewest = nullptr;
  for (ColumnId column = 0; column < tallies.size(); ++column) {
    for (const int side : {0, 1}) {
      if (!tallies[column].occurs || (fewest != nullptr && tallies[column].cases[side] >= *fewest)) continue;
      fewest = &tallies[column].cases[side];
      best = Direction{column, 2 * side - 1};
    }
  }
  return best;
}

void LinearElimination::use_bounds(Direction direction) {
  const ColumnId column = direction.column;
  std::vector<Constraint> bounds = extract([&](const Form& form) { return form.find(column) != nullptr; });
  if (!wants_witnesses_ && tightest(bounds, direction) == nullptr) return;
  for (Constraint& bound : bounds) {
    if (bound.relation == Relation::Unequal) take_side(bound);
  }
  const Constraint* chosen = tightest(bounds, direction);
  const Constraint* opposite = tightest(bounds, {column, -direction.sign});
  if (chosen == nullptr) return record_witness(*opposite, nullptr, column);

  std::vector<Constraint> resolvents;
  for (const Constraint& other : bounds) {
    if (&other == chosen) continue;
    resolvents.push_back(resolve(*chosen, other, column));
    if (targets_integers_ && system_.value(resolvents.back().form).sign() > 0) {
      return close_gap(bounds, chosen - bounds.data(), &other - bounds.data(), column);
    }
  }
  if (wants_witnesses_) record_witness(*chosen, opposite, column);
  for (Constraint& resolvent : resolvents) system_.add(std::move(resolvent));
}

const Constraint* LinearElimination::tightest(const std::vector<Constraint>& bounds, Direction direction) const {
  const Constraint* best = nullptr;
  Rational least_room;
  for (const Constraint& bound : bounds) {
    const Rational& coefficient = *bound.form.find(direction.column);
    if (bound.relation == Relation::Unequal || coefficient.sign() != direction.sign) continue;
    Rational room = -system_.value(bound.form) / coefficient.abs();
    if (best != nullptr && (room > least_room || (room == least_room && bound.relation != Relation::Less))) continue;
    best = &bound;
    least_room = std::move(room);
  }
  return best;
}

// That the chosen bound is as tight as another on its side, or leaves room before one on the opposite side. Over the
// integers that is the dark shadow: room for an integer whatever the residues. It alone may be false in the model.
Constraint LinearElimination::resolve(const Constraint& chosen, const Constraint& other, ColumnId column) const {
  const Rational& own = *chosen.form.find(column);
  const Rational& theirs = *other.form.find(column);
  const bool are_opposite = own.sign() != theirs.sign();
  Form form = other.form;
  form.multiply(own.abs());
  form.add(chosen.form, are_opposite ? theirs.abs() : -theirs.abs());
  if (are_opposite && targets_integers_) form.constant.add_mul(own.abs() - 1, theirs.abs() - 1);
  const bool is_strict = chosen.relation == Relation::Less ? are_opposite : other.relation == Relation::Less;
  return {std::move(form), is_strict ? Relation::Less : Relation::AtMost};
}

// Two integer bounds are too close for the dark shadow. One that has no other variable is divided by its coefficient,
// which is exact. Otherwise the variable moves up to the chosen one, and the residue that is left gives an equation.
void LinearElimination::close_gap(std::vector<Constraint>& bounds, size_t chosen, size_t other, ColumnId column) {
  Form& form =
      bounds[count_variables(bounds[chosen].form) > 1 && count_variables(bounds[other].form) == 1 ? other : chosen]
          .form;
  const Rational coefficient = *form.find(column);
  if (count_variables(form) == 1) {
    Form limit = solved_for(form, column);
    limit.multiply(coefficient.sign());
    form = Form::of(column, coefficient.sign());
    form.add(system_.floor_of(limit), -1);
  } else {
    system_.columns[column].value += (-system_.value(form) / coefficient.abs()).floor() * coefficient.sign();
    form.constant -= system_.value(form);
    bounds[chosen].relation = Relation::Equal;
  }
  for (Constraint& bound : bounds) system_.add(std::move(bound));
}

void LinearElimination::record_witness(const Constraint& chosen, const Constraint* opposite, ColumnId column) {
  const int sign = chosen.form.find(column)->sign();
  Form form = solved_for(chosen.form, column);
  if (chosen.relation == Relation::Less && opposite != nullptr) {
    form.add(solved_for(opposite->form, column), 1);
    form.multiply(Rational(1, 2));
  } else if (chosen.relation == Relation::Less) {
    form.constant -= sign;
  }
  assignments_.push_back({column, std::move(form), -sign});
}

std::vector<Term> LinearElimination::witnesses() {
  Rewriter& rewriter = environment_.rewriter;
  std::vector<Term> result;
  for (const Column& column : system_.columns) {
    const Sort sort = column.is_integer ? kInt : kReal;
    result.push_back(column.is_variable ? environment_.terms.numeral(0, sort) : column.term);
  }
  for (; !assignments_.empty(); assignments_.pop_back()) {
    auto& [column, form, rounding] = assignments_.back();
    if (system_.columns[column].is_integer) {
      const int sign = rounding > 0 ? -1 : 1;
      form.multiply(sign);
      result[column] = rewriter.scale(sign, system_.floor_of(form, result));
    } else {
      const Term term = system_.term_of(form, result);
      result[column] = environment_.terms.sort(term) == kReal ? term : rewriter.make(Kind::ToReal, {term});
    }
  }
  return result;
}

}  // namespace herbrand::projection
