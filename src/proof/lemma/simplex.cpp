#include "proof/lemma/simplex.hpp"

#include <algorithm>
#include <utility>

namespace herbrand::proof::lemma {

const Rational* coefficient_in(const Simplex::Form& form, Simplex::Var var) {
  const auto found = std::ranges::lower_bound(form, var, {}, &Simplex::Entry::var);
  return found != form.end() && found->var == var ? &found->coefficient : nullptr;
}

void add_multiple(Simplex::Form& target, const Rational& factor, const Simplex::Form& source, Simplex::Var dropped,
                  Simplex::Form& merged) {
  merged.clear();
  auto next = source.begin();
  for (Simplex::Entry& entry : target) {
    for (; next != source.end() && next->var < entry.var; ++next) {
      merged.push_back({next->var, factor * next->coefficient});
    }
    if (next != source.end() && next->var == entry.var) entry.coefficient.add_mul(factor, next++->coefficient);
    if (entry.var != dropped && !entry.coefficient.is_zero()) merged.push_back(std::move(entry));
  }
  for (; next != source.end(); ++next) merged.push_back({next->var, factor * next->coefficient});
  target.swap(merged);
}

void Simplex::clear() {
  size_ = 0;
  basics_.clear();
}

Simplex::Var Simplex::add_variable() {
  if (size_ == vars_.size()) vars_.emplace_back();
  Variable& variable = vars_[size_];
  variable.row.clear();
  variable.next_form = kAbsent;
  for (Bound& bound : variable.bounds) bound.reason = kAbsent;
  return size_++;
}

Simplex::Var Simplex::add_unknown(bool is_integer, const Rational& start) {
  const Var var = add_variable();
  vars_[var].value = {start};
  vars_[var].definition.assign(1, {var, 1});
  vars_[var].is_integer = is_integer;
  return var;
}

Value Simplex::value(const Form& form) const {
  Value sum{};
  for (const Entry& entry : form) sum.add_mul(entry.coefficient, value(entry.var));
  return sum;
}

Simplex::Var Simplex::variable_for(const Form& form) {
  if (form.size() == 1) return form[0].var;
  context_.spend(4 + 2 * form.size());
  const Var last = form.back().var;
  for (Var var = vars_[last].next_form; var != kAbsent; var = vars_[var].next_form) {
    context_.spend();
    if (definition(var) == form) return var;
  }
  const Var var = add_variable();
  Variable& variable = vars_[var];
  variable.next_form = std::exchange(vars_[last].next_form, var);
  variable.value = value(form);
  variable.definition = variable.row = form;
  variable.is_integer = std::ranges::all_of(form, [&](const Entry& entry) { return is_integer(entry.var); });
  for (const Entry& entry : form) {
    if (!vars_[entry.var].row.empty()) substitute(variable.row, entry.coefficient, entry.var);
  }
  basics_.push_back(var);
  return var;
}

void Simplex::substitute(Form& row, const Rational& coefficient, Var basic) {
  context_.spend(cost_of(coefficient) * vars_[basic].row.size() + row.size() / 2);
  add_multiple(row, coefficient, vars_[basic].row, basic, merged_);
}

void Simplex::drop_bounds() {
  for (Var var = 0; var < size_; ++var) {
    for (Bound& bound : vars_[var].bounds) bound.reason = kAbsent;
  }
}

bool Simplex::restrict(Var var, bool is_lower, Value limit, uint32_t reason) {
  Bound& own = vars_[var].bounds[is_lower ? 1 : 0];
  if (own && (is_lower ? own.limit >= limit : own.limit <= limit)) return true;
  own = {std::move(limit), reason};
  const Bound& lower = bound(var, true);
  const Bound& upper = bound(var, false);
  if (!lower || !upper || lower.limit <= upper.limit) return true;
  conflict_.assign({{lower.reason, 1}, {upper.reason, 1}});
  return false;
}

bool Simplex::is_beyond(Var var, bool is_lower) const {
  const Bound& own = bound(var, is_lower);
  return own && (is_lower ? value(var) < own.limit : value(var) > own.limit);
}

void Simplex::move(Var var, const Value& amount) {
  context_.spend(1 + basics_.size() / 2);
  vars_[var].value.add_mul(1, amount);
  for (const Var basic : basics_) {
    const Rational* const rate = coefficient_in(vars_[basic].row, var);
    if (rate == nullptr) continue;
    vars_[basic].value.add_mul(*rate, amount);
    context_.spend(cost_of(value(basic).real));
  }
}

// Bland's rule, but that a variable without bounds comes first: it never leaves the basis again.
const Simplex::Entry* Simplex::entering(Var basic, bool must_rise) const {
  const Entry* first = nullptr;
  for (const Entry& entry : vars_[basic].row) {
    const bool must_fall = (entry.coefficient.sign() > 0) != must_rise;
    const Bound& stop = bound(entry.var, must_fall);
    if (!stop && !bound(entry.var, !must_fall)) return &entry;
    if (first == nullptr && (!stop || stop.limit != value(entry.var))) first = &entry;
  }
  return first;
}

void Simplex::pivot(Var basic, Var entering) {
  Form& solved = vars_[entering].row;
  solved.swap(vars_[basic].row);
  const auto place = [&](Var var) { return std::ranges::lower_bound(solved, var, {}, &Entry::var); };
  const Rational factor = Rational(-1) / place(entering)->coefficient;
  solved.erase(place(entering));
  solved.insert(place(basic), {basic, -1});
  for (Entry& entry : solved) entry.coefficient *= factor;
  for (Var& other : basics_) {
    if (other == basic) {
      other = entering;
    } else if (const Rational* rate = coefficient_in(vars_[other].row, entering)) {
      substitute(vars_[other].row, Rational(*rate), entering);
    }
  }
}

bool Simplex::solve() {
  const auto shortfall = [&](Var var, bool is_lower) {
    Value amount = bound(var, is_lower).limit;
    amount.add_mul(-1, value(var));
    return amount;
  };
  for (Var var = 0; var < size_; ++var) {
    for (const bool is_lower : {false, true}) {
      if (vars_[var].row.empty() && is_beyond(var, is_lower)) move(var, shortfall(var, is_lower));
    }
  }
  while (true) {
    context_.spend(1 + basics_.size());
    Var basic = kAbsent;
    for (const Var var : basics_) {
      if (var < basic && (is_beyond(var, false) || is_beyond(var, true))) basic = var;
    }
    if (basic == kAbsent) return true;
    const bool must_rise = is_beyond(basic, true);
    const Entry* const entry = entering(basic, must_rise);
    if (entry == nullptr) {
      conflict_.assign(1, {bound(basic, must_rise).reason, 1});
      for (const auto& [var, coefficient] : vars_[basic].row) {
        conflict_.push_back({bound(var, (coefficient.sign() > 0) != must_rise).reason, coefficient.abs()});
      }
      return false;
    }
    Value amount{};
    amount.add_mul(entry->coefficient.inverse(), shortfall(basic, must_rise));
    move(entry->var, amount);
    pivot(basic, entry->var);
  }
}

}  // namespace herbrand::proof::lemma
