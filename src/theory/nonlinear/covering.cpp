#include "theory/nonlinear/covering.hpp"

#include <algorithm>

#include "term/algebraic/point.hpp"
#include "util/sorting.hpp"

namespace herbrand::nonlinear {
namespace {

using PartType = RealFormula::Part::Type;

void append(std::vector<uint32_t>& to, const std::vector<uint32_t>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

void make_set(std::vector<uint32_t>& items) { sort_distinct(items); }

}  // namespace

Truth Covering::decide() {
  point_.clear();
  values_.assign(formula_.parts.size(), Truth::Unknown);
  costs_.resize(values_.size());
  factors_.resize(values_.size());
  try {
    Reasons reasons = evaluate() == Truth::Unknown ? search() : justify();
    blamed_ = std::move(reasons.atoms);
    return truth_of(reasons.holds);
  } catch (const Paused&) {
    return Truth::Unknown;
  }
}

// Over the next variable. The recursion is as deep as there are variables.
Covering::Reasons Covering::search() {
  const size_t variable = point_.size();
  const bool is_universal = formula_.is_universal[variable];
  std::vector<Interval> lost;
  std::vector<const Interval*> chain;
  Roots roots;
  while (const std::optional<RealNumber> sample = find_gap(lost, chain)) {
    if (budget_.slice_over()) throw Paused();
    point_.push_back(*sample);
    witness_ = point_;
    Reasons reasons = evaluate() == Truth::Unknown ? search() : justify();
    const bool wins = reasons.holds != is_universal;
    const auto outer = formula_.is_universal.begin();
    // A win in the outermost block ends the search, and needs no reasons.
    if (wins && std::find(outer, outer + variable, !is_universal) == outer + variable) {
      point_.pop_back();
      return reasons;
    }
    Interval interval = widen(std::move(reasons), roots);
    point_.pop_back();
    if (wins) return project({&interval}, true);
    lost.push_back(std::move(interval));
  }
  return project(chain, false);
}

// The atoms of lower variables keep their values.
Truth Covering::evaluate() {
  for (size_t i = 0; i < values_.size(); ++i) {
    const RealFormula::Part& part = formula_.parts[i];
    budget_.charge(2 + part.operands.size());
    if (part.type == PartType::Atom) {
      const uint32_t level = part.polynomial.level();
      if (level > point_.size()) values_[i] = Truth::Unknown;
      if (level != point_.size()) continue;
      values_[i] = truth_of((part.signs & sign_bit(algebraic::sign_at(part.polynomial, point_, budget_))) != 0);
      costs_[i] = uint64_t{level} << 48 | uint64_t{part.polynomial.degree()} << 32 | part.polynomial.size();
      continue;
    }
    const Truth absorbing = truth_of(part.type == PartType::Or);
    values_[i] = !absorbing;
    costs_[i] = 0;
    for (const uint32_t operand : part.operands) {
      if (values_[operand] == absorbing) {
        costs_[i] = values_[i] == absorbing ? std::min(costs_[i], costs_[operand]) : costs_[operand];
        values_[i] = absorbing;
      } else if (values_[i] != absorbing) {
        costs_[i] = std::max(costs_[i], costs_[operand]);
        if (values_[operand] == Truth::Unknown) values_[i] = Truth::Unknown;
      }
    }
  }
  return values_.back();
}

// The cheapest atoms that give the formula its value.
Covering::Reasons Covering::justify() {
  Reasons reasons{values_.back() == Truth::True};
  std::vector<bool> is_needed(values_.size());
  is_needed.back() = true;
  for (uint32_t i = values_.size(); i-- > 0;) {
    if (!is_needed[i]) continue;
    const RealFormula::Part& part = formula_.parts[i];
    const bool needs_one = reasons.holds == (part.type == PartType::Or);
    for (const uint32_t operand : part.operands) {
      if (needs_one && (values_[operand] != values_[i] || costs_[operand] != costs_[i])) continue;
      is_needed[operand] = true;
      if (needs_one) break;
    }
    if (part.type != PartType::Atom) continue;
    std::optional<Projections::Ids>& factors = factors_[i];
    if (!factors) factors = projections_.factors(part.polynomial);
    append(reasons.polynomials, *factors);
    reasons.atoms.push_back(i);
  }
  make_set(reasons.polynomials);
  return reasons;
}

// Around the last coordinate of the point.
Covering::Interval Covering::widen(Reasons reasons, Roots& roots) {
  Interval interval{std::move(reasons)};
  const auto offer = [&](std::optional<End>& end, const RealNumber& root, Id id, bool is_low) {
    if (end) {
      const auto order = is_low ? compare(root, end->number) : compare(end->number, root);
      if (order < 0 || (order == 0 && projections_[id].degree() >= projections_[end->polynomial].degree())) return;
    }
    end = End{root, id};
  };
  for (const Id id : interval.reasons.polynomials) {
    if (projections_[id].level() != point_.size()) continue;
    if (!roots.contains(id)) {
      roots.emplace(
          id, algebraic::roots_above(projections_[id], algebraic::Point(point_).first(point_.size() - 1), budget_));
    }
    for (const RealNumber& root : roots.at(id)) {
      const auto order = compare(root, point_.back());
      if (order <= 0) offer(interval.low, root, id, true);
      if (order >= 0) offer(interval.high, root, id, false);
      (order <= 0 ? interval.below : interval.above).push_back(id);
      interval.is_point |= order == 0;
      if (order > 0) break;
    }
  }
  return interval;
}

// A number in no interval, and a rational one if that can be. If there is none, `chain` covers the line from the left.
std::optional<Covering::RealNumber> Covering::find_gap(const std::vector<Interval>& intervals,
                                                       std::vector<const Interval*>& chain) {
  chain.clear();
  std::optional<RealNumber> lone_point;
  // All below it is covered. Null is minus infinity.
  for (const RealNumber* reached = nullptr;;) {
    const Interval* farthest = nullptr;
    const Interval* point = nullptr;
    const RealNumber* next_start = nullptr;
    bool covers_reached = reached == nullptr;
    for (const Interval& interval : intervals) {
      const auto start = !interval.low        ? std::strong_ordering::less
                         : reached == nullptr ? std::strong_ordering::greater
                                              : compare(interval.low->number, *reached);
      if (start > 0) {
        if (interval.low && (next_start == nullptr || compare(interval.low->number, *next_start) < 0))
          next_start = &interval.low->number;
      } else if (interval.is_point) {
        if (start == 0) point = &interval;
      } else if (!interval.high || reached == nullptr || compare(interval.high->number, *reached) > 0) {
        // One that covers the point too comes first.
        const bool is_farther =
            farthest == nullptr ||
            (farthest->high && (!interval.high || compare(interval.high->number, farthest->high->number) > 0));
        if (covers_reached == (start < 0) ? is_farther : start < 0) farthest = &interval;
        covers_reached |= start < 0;
      }
    }
    if (farthest == nullptr) return algebraic::rational_between(reached, next_start, budget_);
    if (!covers_reached && point != nullptr) chain.push_back(point);
    if (!covers_reached && point == nullptr && (!lone_point || !lone_point->is_rational())) lone_point = *reached;
    chain.push_back(farthest);
    if (!farthest->high) return lone_point;
    reached = &farthest->high->number;
  }
}

// The polynomials under which each interval keeps its meaning, and meets the next.
Covering::Reasons Covering::project(const std::vector<const Interval*>& chain, bool must_stay_open) {
  Reasons result{chain[0]->reasons.holds};
  const auto keep_in_order = [&](const std::optional<End>& end, Id other) {
    if (end && end->polynomial != other) append(result.polynomials, projections_.resultant(end->polynomial, other));
  };
  for (size_t i = 0; i < chain.size(); ++i) {
    const Interval& interval = *chain[i];
    append(result.atoms, interval.reasons.atoms);
    if (point_.empty()) continue;
    for (const Id id : interval.reasons.polynomials) {
      const Polynomial& polynomial = projections_[id];
      if (polynomial.level() <= point_.size()) {
        result.polynomials.push_back(id);
        continue;
      }
      append(result.polynomials, projections_.discriminant(id));
      append(result.polynomials, projections_.leading_coefficient(id));
      // It guards against vanishing on a whole line, which another coefficient may rule out (Brown and McCallum).
      const auto is_unit = [](const Polynomial& part) { return part.is_number() && !part.is_zero(); };
      if (std::ranges::none_of(polynomial.coefficients(), is_unit) &&
          algebraic::sign_at(polynomial.coefficients().back(), point_, budget_) == 0) {
        append(result.polynomials, projections_.trailing_coefficient(id));
      }
    }
    for (const Id id : interval.below) keep_in_order(interval.low, id);
    for (const Id id : interval.above) keep_in_order(interval.is_point ? interval.low : interval.high, id);
    if (interval.low && (must_stay_open || interval.is_point)) keep_in_order(interval.high, interval.low->polynomial);
    if (i > 0 && interval.low) keep_in_order(chain[i - 1]->high, interval.low->polynomial);
  }
  make_set(result.polynomials);
  make_set(result.atoms);
  return result;
}

}  // namespace herbrand::nonlinear
