#include "theory/arith/simplex.hpp"

#include <algorithm>
#include <functional>

namespace herbrand::arith {

namespace {

// Rebuilding a row costs about as much as carrying it through a pivot or two.
constexpr uint16_t kIdlenessLimit = 16;
constexpr uint16_t kShiftWork = 1;
constexpr uint16_t kPivotWork = 8;

uint32_t hash_of(const Form& form) {
  uint64_t state = 0;
  for (const auto& [var, coefficient] : form) state = hash_step(state + var, coefficient.hash());
  return state;
}

}  // namespace

Simplex::Simplex(Trail& trail, Budget& budget, uint64_t seed)
    : budget_(budget), random_(seed), bounds_(trail), tableau_(budget) {}

Var Simplex::add_variable(bool is_integer) {
  vars_.emplace_back().is_integer = is_integer;
  definitions_.emplace_back();
  bounds_.add_variable();
  tableau_.add_variable();
  return vars_.size() - 1;
}

// Makes the first coefficient positive, and all coprime integers or else the first one. Returns what it divided by.
Rational Simplex::normalize(Form& form) const {
  const bool integral = std::ranges::all_of(form, [&](const Monomial& monomial) { return is_integer(monomial.var); });
  Rational scale = integral ? content(form) * form[0].coefficient.sign() : form[0].coefficient;
  for (Monomial& monomial : form) monomial.coefficient /= scale;
  return scale;
}

Var Simplex::lookup(const Form& form, uint32_t hash) const {
  static_assert(IndexTable::kAbsent == kNoVar);
  return slacks_.find(hash, [&](Var slack) { return definitions_[slack] == form; });
}

Affine Simplex::intern(Sum& sum) {
  Rational offset = sum.take(form_);
  budget_.charge(4 + form_.size());
  if (form_.empty()) return {kNoVar, 0, std::move(offset)};
  if (form_.size() == 1) return {form_[0].var, form_[0].coefficient, std::move(offset)};
  Rational scale = normalize(form_);
  const uint32_t hash = hash_of(form_);
  Var slack = lookup(form_, hash);
  if (slack == kNoVar) {
    slack = add_variable(std::ranges::all_of(form_, [&](const Monomial& part) { return is_integer(part.var); }));
    vars_[slack].is_slack = true;
    vars_[slack].in_tableau = false;
    definitions_[slack] = form_;
    slacks_.insert(hash, slack);
  }
  return {slack, std::move(scale), std::move(offset)};
}

Affine Simplex::find(Form form) const {
  if (form.size() < 2) return {};
  Rational scale = normalize(form);
  return {lookup(form, hash_of(form)), std::move(scale), 0};
}

void Simplex::add_original(Sum& sum, Var var, const Rational& factor) const {
  if (is_slack(var)) {
    sum.add(definitions_[var], factor);
  } else {
    sum.add(var, factor);
  }
}

void Simplex::add_original(Sum& sum, const Affine& affine, const Rational& factor) const {
  if (affine.var != kNoVar) add_original(sum, affine.var, affine.scale * factor);
  sum.add_constant(affine.offset, factor);
}

void Simplex::add_nonbasic(Sum& sum, Var var, const Rational& factor) const {
  if (vars_[var].is_constant) {
    sum.add_constant(bounds_.value(var, kLower).real, factor);
  } else if (!vars_[var].in_tableau) {
    for (const auto& [original, coefficient] : definitions_[var]) add_nonbasic(sum, original, coefficient * factor);
  } else if (tableau_.is_basic(var)) {
    const Tableau::Row& row = tableau_.row(tableau_.row_of(var));
    budget_.charge(row.entries.size());
    for (const Tableau::Entry& entry : row.entries) sum.add_mul(entry.var, entry.coefficient, factor);
    sum.add_constant(row.constant, factor);
  } else {
    sum.add(var, factor);
  }
}

const Delta& Simplex::evaluate(Var slack) {
  Delta total;
  for (const auto& [var, coefficient] : definitions_[slack]) total.add_mul(coefficient, vars_[var].value);
  return vars_[slack].value = std::move(total);
}

Delta Simplex::value(const Affine& affine) {
  Delta result(affine.offset);
  if (affine.var != kNoVar) result.add_mul(affine.scale, value(affine.var));
  return result;
}

void Simplex::add_row(Var slack) {
  evaluate(slack);
  // Not `add_nonbasic`: a constant that is still basic must be replaced by its row, to agree with the assignment.
  for (const auto& [var, coefficient] : definitions_[slack]) {
    if (tableau_.is_basic(var)) {
      const Tableau::Row& row = tableau_.row(tableau_.row_of(var));
      for (const Tableau::Entry& entry : row.entries) sum_.add_mul(entry.var, entry.coefficient, coefficient);
      sum_.add_constant(row.constant, coefficient);
      budget_.charge(row.entries.size());
    } else {
      add_nonbasic(sum_, var, coefficient);
    }
  }
  Rational constant = sum_.take(form_);
  budget_.charge(8 + form_.size() * 2);
  tableau_.add_row(slack, form_, std::move(constant));
  vars_[slack].in_tableau = true;
}

bool Simplex::drop_if_idle(Var basic, uint16_t work) {
  Variable& variable = vars_[basic];
  if (!variable.is_slack || !bounds_.is_free(basic)) return false;
  variable.idleness += work;
  if (variable.idleness < kIdlenessLimit) return false;
  tableau_.remove_row(tableau_.row_of(basic));
  variable.in_tableau = false;
  return true;
}

bool Simplex::assert_bound(Var var, Side side, Delta limit, Reason reason) {
  if (is_integer(var) && !limit.is_integer()) limit = side == kUpper ? limit.floor() : limit.ceil();
  if (bounds_.has(var, side) && !is_beyond(bounds_.value(var, side), side, limit)) return false;
  if (bounds_.excludes(var, opposite(side), limit)) {
    fail(bounds_.all({reason, bounds_.reason(var, opposite(side))}));
    return true;
  }
  budget_.charge(3);
  has_strict_bounds_ = has_strict_bounds_ || !limit.is_standard();
  bounds_.push(var, side, std::move(limit), reason);
  vars_[var].idleness = 0;
  if (!vars_[var].in_tableau) add_row(var);
  if (bounds_.excludes(var, side, vars_[var].value)) {
    if (tableau_.is_basic(var)) {
      enqueue(var);
    } else {
      shift(var, bounds_.value(var, side) - vars_[var].value);
    }
  }
  return true;
}

bool Simplex::assert_sign(const Affine& affine, Side side, Reason reason) {
  if (affine.var != kNoVar) {
    return assert_bound(affine.var, through(affine.scale, side), -affine.offset / affine.scale, reason);
  }
  if (!is_beyond(affine.offset, side, Delta())) return false;
  fail(reason);
  return true;
}

bool Simplex::assert_zero(const Affine& affine, Reason reason) {
  if (affine.var == kNoVar) return assert_sign(affine, kLower, reason) || assert_sign(affine, kUpper, reason);
  const Delta point = -affine.offset / affine.scale;
  const bool raised = assert_bound(affine.var, kLower, point, reason);
  return assert_bound(affine.var, kUpper, point, reason) || raised;
}

void Simplex::make_constant(Var var) {
  vars_[var].is_constant = true;
  if (!tableau_.is_basic(var)) tableau_.substitute(var, vars_[var].value.real);
}

void Simplex::fail(Reason reason) {
  if (!conflict_) conflict_ = reason;
}

void Simplex::enqueue(Var basic) {
  if (std::exchange(vars_[basic].is_queued, true)) return;
  // Short rows first: they make cheap pivots and small conflicts.
  const uint32_t priority = follows_bland_ ? 0 : tableau_.row(tableau_.row_of(basic)).entries.size();
  queue_.push_back(pair_key(priority, basic));
  std::ranges::push_heap(queue_, std::greater());
}

void Simplex::enqueue_if_violated(Var basic) {
  if (!vars_[basic].is_queued && !bounds_.admits(basic, vars_[basic].value)) enqueue(basic);
}

void Simplex::shift(Var var, const Delta& amount) {
  vars_[var].value += amount;
  const std::vector<Tableau::Occurrence>& column = tableau_.column(var);
  budget_.charge(1 + column.size() * (amount.real.is_big() ? 16 : 2));
  for (size_t at = column.size(); at-- > 0;) {
    const Var basic = tableau_.basic(column[at]);
    if (drop_if_idle(basic, kShiftWork)) continue;
    vars_[basic].value.add_mul(tableau_.coefficient(column[at]), amount);
    enqueue_if_violated(basic);
  }
}

bool Simplex::check() {
  if (conflict_) return false;
  // The heuristic choices can cycle; Bland's rule cannot, but is slow.
  const uint64_t patience = 200 + 4 * tableau_.row_limit();
  for (uint64_t repairs = 0; !queue_.empty();) {
    std::ranges::pop_heap(queue_, std::greater());
    const Var var = static_cast<Var>(queue_.back());
    queue_.pop_back();
    vars_[var].is_queued = false;
    if (!tableau_.is_basic(var) || bounds_.admits(var, vars_[var].value)) continue;
    if (!repair(var, bounds_.excludes(var, kLower, vars_[var].value) ? kLower : kUpper)) {
      enqueue(var);
      break;
    }
    if (++repairs == patience) {
      follows_bland_ = true;
      for (uint64_t& key : queue_) key = static_cast<Var>(key);
      std::ranges::make_heap(queue_, std::greater());
    }
  }
  follows_bland_ = false;
  return !conflict_;
}

bool Simplex::repair(Var basic, Side violated) {
  const RowId id = tableau_.row_of(basic);
  const Tableau::Row& row = tableau_.row(id);
  const uint32_t position = choose_entering(row, violated);
  if (position == row.entries.size()) {
    explain_row(row, violated);
    return false;
  }
  const Delta gap = bounds_.value(basic, violated) - vars_[basic].value;
  if (!follows_bland_) {
    if (shift_if_harmless(row.entries[position], gap)) return true;
    // A chain of differences would fill in completely if it were not repaired from the right end.
    if (row.entries.size() == 2 && shift_if_harmless(row.entries[1 - position], gap)) return true;
  }
  const Var entering = row.entries[position].var;
  shift(entering, gap / row.entries[position].coefficient);
  pivot(id, position);
  enqueue_if_violated(entering);
  return true;
}

bool Simplex::can_move(Var var, Side toward) const {
  return !bounds_.has(var, toward) || bounds_.value(var, toward) != vars_[var].value;
}

// Returns the size of the row if no variable can help.
uint32_t Simplex::choose_entering(const Tableau::Row& row, Side violated) {
  budget_.charge(4 + row.entries.size());
  uint32_t best = row.entries.size();
  uint64_t best_cost = UINT64_MAX;
  uint32_t ties = 0;
  for (uint32_t at = 0; at < row.entries.size(); ++at) {
    const Tableau::Entry& entry = row.entries[at];
    // An unbounded variable never leaves the basis again, so it is worth some fill-in.
    const uint64_t cost =
        follows_bland_ ? entry.var : tableau_.column(entry.var).size() * (bounds_.is_free(entry.var) ? 1 : 2);
    if (cost > best_cost || !can_move(entry.var, through(entry.coefficient, opposite(violated)))) continue;
    ties = cost == best_cost ? ties + 1 : 1;
    if (ties == 1 || random_.below(ties) == 0) best = at;
    best_cost = cost;
  }
  return best;
}

// Closes the gap of a row without a pivot and its fill-in, if that pushes no variable out of its bounds.
bool Simplex::shift_if_harmless(const Tableau::Entry& entry, const Delta& gap) {
  const Var var = entry.var;
  const Delta amount = gap / entry.coefficient;
  if ((is_integer(var) && !amount.is_integer()) || !bounds_.admits(var, vars_[var].value + amount)) return false;
  for (const Tableau::Occurrence at : tableau_.column(var)) {
    budget_.charge();
    const Var basic = tableau_.basic(at);
    if (bounds_.is_free(basic)) continue;
    Delta moved = vars_[basic].value;
    moved.add_mul(tableau_.coefficient(at), amount);
    if (!bounds_.admits(basic, moved) && bounds_.admits(basic, vars_[basic].value)) return false;
  }
  shift(var, amount);
  return true;
}

void Simplex::pivot(RowId row, uint32_t position) {
  ++pivot_count_;
  const Var leaving = tableau_.row(row).basic;
  const Var entering = tableau_.row(row).entries[position].var;
  const std::vector<Tableau::Occurrence>& column = tableau_.column(entering);
  for (size_t at = column.size(); at-- > 0;) {
    if (column[at].row != row) drop_if_idle(tableau_.basic(column[at]), kPivotWork);
  }
  Variable& left = vars_[leaving];
  tableau_.pivot(row, position, left.is_constant ? &left.value.real : nullptr);
  if (left.is_slack && !left.is_constant && !std::exchange(left.is_listed, true)) nonbasic_slacks_.push_back(leaving);
}

// The excess of the violation is spent on older, weaker bounds, which make for a more general clause.
void Simplex::explain_row(const Tableau::Row& row, Side violated) {
  const auto distance = [](const Delta& a, const Delta& b) { return a < b ? b - a : a - b; };
  Delta excess = distance(vars_[row.basic].value, bounds_.value(row.basic, violated));
  reasons_.clear();
  const auto blame = [&](Var var, Side side, const Rational& coefficient) {
    uint32_t index = bounds_.index(var, side);
    while (bounds_[index].previous != Bounds::kNone) {
      Delta loss;
      loss.add_mul(coefficient.abs(), distance(bounds_[index].value, bounds_[bounds_[index].previous].value));
      if (loss >= excess) break;
      excess -= loss;
      index = bounds_[index].previous;
    }
    reasons_.push_back(Reason::bound(index));
  };
  blame(row.basic, violated, 1);
  for (const Tableau::Entry& entry : row.entries) {
    blame(entry.var, through(entry.coefficient, opposite(violated)), entry.coefficient);
  }
  fail(bounds_.all(reasons_));
}

void Simplex::remove_loose_slacks() {
  budget_.charge(nonbasic_slacks_.size());
  // A pivot may append to the list.
  for (size_t at = 0; at < nonbasic_slacks_.size();) {
    const Var slack = nonbasic_slacks_[at];
    const bool is_nonbasic = vars_[slack].in_tableau && !tableau_.is_basic(slack);
    if (is_nonbasic && !bounds_.is_free(slack)) {
      ++at;
      continue;
    }
    vars_[slack].is_listed = false;
    nonbasic_slacks_[at] = nonbasic_slacks_.back();
    nonbasic_slacks_.pop_back();
    if (!is_nonbasic) continue;
    // The slack depends on original variables, so one of those has it in its row.
    Tableau::Occurrence best{kNoRow, 0};
    for (const Tableau::Occurrence occurrence : tableau_.column(slack)) {
      if (is_slack(tableau_.basic(occurrence))) continue;
      if (best.row == kNoRow || tableau_.row(occurrence.row).entries.size() < tableau_.row(best.row).entries.size()) {
        best = occurrence;
      }
    }
    pivot(best.row, best.in_row);
    drop_if_idle(slack, kIdlenessLimit);
  }
}

void Simplex::pivot_out_fixed() {
  budget_.charge(bounds_.size());
  for (uint32_t index = 0; index < bounds_.size(); ++index) {
    const Var var = bounds_[index].var;
    if (bounds_[index].side == kUpper || !tableau_.is_basic(var) || !bounds_.is_fixed(var)) continue;
    const std::vector<Tableau::Entry>& entries = tableau_.row(tableau_.row_of(var)).entries;
    uint32_t best = 0;
    uint64_t best_cost = UINT64_MAX;
    for (uint32_t at = 0; at < entries.size(); ++at) {
      if (bounds_.is_fixed(entries[at].var)) continue;
      // A unit coefficient brings no fractions.
      const uint64_t cost =
          pair_key(entries[at].coefficient.abs().is_one() ? 0 : 1, tableau_.column(entries[at].var).size());
      if (cost < best_cost) best = at;
      best_cost = std::min(cost, best_cost);
    }
    if (best_cost != UINT64_MAX) pivot(tableau_.row_of(var), best);
  }
}

void Simplex::assign(const std::vector<std::pair<Var, Delta>>& values) {
  budget_.charge(vars_.size());
  for (const auto& [var, value] : values) vars_[var].value = value;
  for (Var var = 0; var < vars_.size(); ++var) {
    if (is_slack(var) && vars_[var].in_tableau) evaluate(var);
  }
}

Rational Simplex::largest_infinitesimal() {
  Rational result = 1;
  for (uint32_t index = 0; index < bounds_.size(); ++index) {
    const Bounds::Bound& bound = bounds_[index];
    const Delta& point = vars_[bound.var].value;
    const Delta room = bound.side == kUpper ? bound.value - point : point - bound.value;
    if (room.infinitesimal.sign() >= 0) continue;
    while ((room.real + room.infinitesimal * result).sign() < 0) {
      budget_.charge(16);
      result /= 2;
    }
  }
  return result;
}

void Simplex::replace_infinitesimal(const Rational& number) {
  budget_.charge(vars_.size());
  for (Variable& variable : vars_) {
    variable.value.real.add_mul(number, std::exchange(variable.value.infinitesimal, 0));
  }
}

}  // namespace herbrand::arith
