#include "theory/arith/atoms.hpp"

#include <algorithm>
#include <tuple>

namespace herbrand::arith {

namespace {

// Longer rows rarely imply anything, and then with clauses too long to be of use.
constexpr size_t kLongestPropagatingRow = 16;

}  // namespace

Delta Atoms::next_to(Var var, const Delta& point, int direction) const {
  return point + (context_.simplex.is_integer(var) ? Delta(direction) : Delta(0, direction));
}

void Atoms::add(Term term, Lit lit) {
  const TermStore& terms = context_.terms;
  const bool is_equality = terms.kind(term) == Kind::Eq;
  const auto [var, scale, offset] = context_.linearizer.difference(terms.arg(term, 0), terms.arg(term, 1));
  Atom atom{{}, var, lit, is_equality};
  // The `lit` of a constant atom is the one that is true.
  if (var == kNoVar) {
    atom.lit = lit ^ (is_equality ? !offset.is_zero() : offset.sign() > 0);
  } else {
    atom.point = -offset / scale;
    if (context_.simplex.is_integer(var) && !atom.point.is_integer()) {
      atom.point = scale.sign() > 0 ? atom.point.floor() : atom.point.ceil();
      if (is_equality) atom = {{}, kNoVar, ~lit, true};
    }
    if (!is_equality && scale.sign() < 0) atom = {next_to(var, atom.point, -1), var, ~lit, false};
  }
  if (atom.var != kNoVar) {
    if (var >= places_.size()) {
      places_.resize(var + 1);
      open_counts_.resize(var + 1, 0);
    }
    places_[var].all.push_back({atom.point, atom.lit, is_equality});
  }
  atoms_.push_back(std::move(atom));
  is_open_.push_back(0);
  if (lit.var() >= index_.size()) index_.resize(lit.var() * 2 + 16, 0);
  index_[lit.var()] = atoms_.size();
}

Var Atoms::activate(Term term, Lit lit) {
  if (!knows(lit)) add(term, lit);
  const uint32_t index = index_[lit.var()] - 1;
  const Atom& atom = atoms_[index];
  if (atom.var == kNoVar) {
    context_.imply(atom.lit, {});
  } else if (context_.host.value(lit) == Truth::Unknown) {
    context_.trail.set(is_open_, index, 1);
    context_.trail.set(open_counts_, atom.var, open_counts_[atom.var] + 1);
    decide_from_bounds(atom);
  }
  return atom.var;
}

void Atoms::decide_from_bounds(const Atom& atom) {
  const auto& [point, var, lit, is_equality] = atom;
  if (bounds_.excludes(var, kLower, point)) {
    context_.imply(~lit, bounds_.reason(var, kLower));
  } else if (bounds_.excludes(var, kUpper, point)) {
    context_.imply(lit ^ is_equality, bounds_.reason(var, kUpper));
  } else if (!is_equality && bounds_.has(var, kUpper) && bounds_.value(var, kUpper) == point) {
    context_.imply(lit, bounds_.reason(var, kUpper));
  } else if (is_equality && bounds_.is_fixed(var)) {
    context_.imply(lit, bounds_.all({bounds_.reason(var, kLower), bounds_.reason(var, kUpper)}));
  }
}

void Atoms::assign(Lit lit) {
  const uint32_t index = index_[lit.var()] - 1;
  const Atom& atom = atoms_[index];
  if (atom.var == kNoVar) {
    if (lit != atom.lit) context_.simplex.fail(Reason::literal(lit));
    return;
  }
  if (is_open_[index] != 0) {
    context_.trail.set(is_open_, index, 0);
    context_.trail.set(open_counts_, atom.var, open_counts_[atom.var] - 1);
  }
  if (atom.is_equality) {
    if (lit == atom.lit) return;
    for (const Side side : {kLower, kUpper}) {
      if (bounds_.has(atom.var, side) && bounds_.value(atom.var, side) == atom.point) step_over(atom.var, side, lit);
    }
  } else if (lit == atom.lit) {
    context_.simplex.assert_bound(atom.var, kUpper, atom.point, Reason::literal(lit));
  } else {
    context_.simplex.assert_bound(atom.var, kLower, next_to(atom.var, atom.point, 1), Reason::literal(lit));
  }
}

// x >= 3 and x != 3 give x > 3.
void Atoms::step_over(Var var, Side side, Lit false_equality) {
  context_.simplex.assert_bound(var, side, next_to(var, bounds_.value(var, side), side == kLower ? 1 : -1),
                                bounds_.all({bounds_.reason(var, side), Reason::literal(false_equality)}));
}

Truth Atoms::evaluate(Lit lit) {
  const Atom& atom = atoms_[index_[lit.var()] - 1];
  if (atom.var == kNoVar) return truth_of(lit == atom.lit);
  const Delta& value = context_.simplex.value(atom.var);
  return truth_of((atom.is_equality ? value == atom.point : value <= atom.point) == (lit == atom.lit));
}

// New atoms are merged in together, since inserting each in its place would be quadratic.
const std::vector<Atoms::Place>& Atoms::sorted_places(Var var) {
  auto& [all, sorted] = places_[var];
  if (sorted == all.size()) return all;
  context_.budget.charge(4 * (all.size() - sorted) + sorted / 4);
  const auto precedes = [](const Place& a, const Place& b) {
    return std::tie(a.point, a.lit) < std::tie(b.point, b.lit);
  };
  std::sort(all.begin() + sorted, all.end(), precedes);
  std::inplace_merge(all.begin(), all.begin() + sorted, all.end(), precedes);
  sorted = all.size();
  return all;
}

// Visits the atoms from a bound outwards, as far as the bound with index `weaker`, which has decided the rest.
// `visit` gets the literal that the bound implies, or none for an equality at the bound itself.
template <class Visit>
void Atoms::for_each_reached(Var var, Side side, const Delta& limit, uint32_t weaker, Visit&& visit) {
  const std::vector<Place>& places = sorted_places(var);
  const auto first = [&](const Delta& point) { return std::ranges::lower_bound(places, point, {}, &Place::point); };
  const auto last = [&](const Delta& point) { return std::ranges::upper_bound(places, point, {}, &Place::point); };
  const bool is_limited = weaker != Bounds::kNone;
  const auto begin = side == kUpper ? first(limit) : is_limited ? first(bounds_[weaker].value) : places.begin();
  const auto end = side == kLower ? last(limit) : is_limited ? last(bounds_[weaker].value) : places.end();
  for (auto place = begin; place < end; ++place) {
    context_.budget.charge();
    if (place->point != limit) {
      visit(*place, place->lit ^ (side == kLower || place->is_equality));
    } else if (place->is_equality) {
      visit(*place, Lit());
    } else if (side == kUpper) {
      visit(*place, place->lit);
    }
  }
}

void Atoms::propagate_bound(uint32_t index) {
  const Var var = bounds_[index].var;
  const Side side = bounds_[index].side;
  note_rows_of(var);
  if (var >= places_.size() || places_[var].all.empty()) return;
  Lit false_equality;
  for_each_reached(var, side, bounds_[index].value, bounds_[index].previous, [&](const Place& place, Lit implied) {
    if (implied) {
      context_.imply(implied, Reason::bound(index));
    } else if (bounds_.index(var, side) != index) {
      return;
    } else if (context_.host.value(place.lit) == Truth::False) {
      false_equality = ~place.lit;
    } else if (context_.host.value(place.lit) == Truth::Unknown && bounds_.is_fixed(var)) {
      context_.imply(place.lit, bounds_.all({bounds_.reason(var, kLower), bounds_.reason(var, kUpper)}));
    }
  });
  if (false_equality) step_over(var, side, false_equality);
}

void Atoms::note_rows_of(Var var) {
  const Tableau& tableau = context_.tableau;
  if (is_noted_.size() < tableau.row_limit()) is_noted_.resize(tableau.row_limit(), 0);
  const auto note = [&](RowId row) {
    if (std::exchange(is_noted_[row], 1) == 0) noted_rows_.push_back(row);
  };
  if (tableau.is_basic(var)) note(tableau.row_of(var));
  for (const Tableau::Occurrence at : tableau.column(var)) note(at.row);
}

void Atoms::propagate_rows() {
  for (const RowId id : noted_rows_) {
    is_noted_[id] = 0;
    const Tableau::Row& row = context_.tableau.row(id);
    context_.budget.charge();
    if (row.basic == kNoVar || row.entries.size() > kLongestPropagatingRow || context_.in_conflict()) continue;
    if (!has_open_atoms(row.basic) && bounds_.is_free(row.basic)) continue;
    propagate_row(row, kLower);
    propagate_row(row, kUpper);
  }
  noted_rows_.clear();
}

// The row says that a sum is zero. Bounding all its other terms on `side` bounds one term on the opposite side.
void Atoms::propagate_row(const Tableau::Row& row, Side side) {
  const Rational minus_one = -1;
  const size_t size = row.entries.size() + 1;
  const auto var_at = [&](size_t at) { return at == 0 ? row.basic : row.entries[at - 1].var; };
  const auto coefficient_at = [&](size_t at) -> const Rational& {
    return at == 0 ? minus_one : row.entries[at - 1].coefficient;
  };
  const auto side_at = [&](size_t at) { return through(coefficient_at(at), side); };

  size_t unbounded = size;
  bool is_wanted = false;
  for (size_t at = 0; at < size; ++at) {
    const bool is_open = has_open_atoms(var_at(at));
    is_wanted = is_wanted || is_open;
    if (bounds_.has(var_at(at), side_at(at))) continue;
    if (unbounded != size || !is_open) return;
    unbounded = at;
  }
  if (!is_wanted) return;
  context_.budget.charge(size * 3);
  Delta total(row.constant);
  for (size_t at = 0; at < size; ++at) {
    if (at != unbounded) total.add_mul(coefficient_at(at), bounds_.value(var_at(at), side_at(at)));
  }

  for (size_t at = 0; at < size; ++at) {
    const Var var = var_at(at);
    if ((unbounded != size && at != unbounded) || !has_open_atoms(var)) continue;
    const Side implied_side = opposite(side_at(at));
    Delta limit = total / -coefficient_at(at);
    if (at != unbounded) limit += bounds_.value(var, side_at(at));
    if (context_.simplex.is_integer(var)) {
      limit = implied_side == kUpper ? limit.floor() : limit.ceil();
    } else {
      limit.infinitesimal = limit.infinitesimal.sign();
    }
    if (bounds_.has(var, implied_side) && !is_beyond(bounds_.value(var, implied_side), implied_side, limit)) continue;
    std::optional<Reason> reason;
    for_each_reached(var, implied_side, limit, bounds_.index(var, implied_side), [&](const Place&, Lit implied) {
      if (!implied || context_.host.value(implied) == Truth::True) return;
      if (!reason) {
        reasons_.clear();
        for (size_t other = 0; other < size; ++other) {
          if (other != at) reasons_.push_back(bounds_.reason(var_at(other), side_at(other)));
        }
        reason = bounds_.all(reasons_);
      }
      context_.imply(implied, *reason);
    });
  }
}

}  // namespace herbrand::arith
