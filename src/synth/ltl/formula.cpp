#include "synth/ltl/formula.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "util/sorting.hpp"

namespace herbrand::synth {
namespace {

// A longer conjunction stays one operand of another, or a chain of them would take quadratic space.
constexpr size_t kMostFlattened = 256;
// Likewise for the time to take each X out of an Until.
constexpr uint64_t kMostLiftedNexts = 64;

Op dual(Op op) {
  switch (op) {
    case Op::And: return Op::Or;
    case Op::Or: return Op::And;
    case Op::Until: return Op::Release;
    case Op::Release: return Op::Until;
    default: return op;
  }
}

}  // namespace

Formulas::Formulas() { intern(Op::And, {}); }

Formula Formulas::intern(Op op, std::vector<Formula> operands, uint32_t signal) {
  std::vector<uint32_t> key{static_cast<uint32_t>(op), signal};
  key.reserve(2 + operands.size());
  for (const Formula operand : operands) key.push_back(operand.id);
  const auto [found, is_new] = table_.try_emplace(std::move(key), Formula{static_cast<uint32_t>(nodes_.size())});
  if (is_new) {
    append(op, operands, signal);
    for (Formula& operand : operands) operand = ~operand;
    append(dual(op), std::move(operands), signal);
  }
  return found->second;
}

void Formulas::append(Op op, std::vector<Formula> operands, uint32_t signal) {
  Node node{op, std::move(operands), signal};
  node.is_temporal = op >= Op::Next;
  node.has_until = op == Op::Until;
  node.is_eventual = op != Op::Signal;
  for (const Formula operand : node.operands) {
    node.height = std::max(node.height, height(operand) + 1);
    node.is_temporal |= is_temporal(operand);
    node.has_until |= has_until(operand);
    node.is_recurrence &= is_recurrence(operand) && !(op == Op::Until && has_release(operand));
    node.is_eventual &= is_eventual(operand);
  }
  if (op == Op::Until && node.operands.front() == kTruth) node.is_eventual = true;
  nodes_.push_back(std::move(node));
}

Formula Formulas::all(const std::vector<Formula>& operands) {
  std::vector<Formula> flat;
  for (const Formula operand : operands) {
    if (operand == kFalsity) return kFalsity;
    const std::vector<Formula>& inner = nodes_[operand.id].operands;
    if (op(operand) == Op::And && inner.size() <= kMostFlattened) {
      flat.insert(flat.end(), inner.begin(), inner.end());
    } else {
      flat.push_back(operand);
    }
  }
  sort_distinct(flat);
  const auto has = [&](Formula f) { return std::binary_search(flat.begin(), flat.end(), f); };
  std::vector<Formula> kept;
  for (const Formula operand : flat) {
    if (has(~operand) || (op(operand) == Op::Release && has(~right(operand)))) return kFalsity;
    const std::vector<Formula>& inner = nodes_[operand.id].operands;
    const bool is_implied = (op(operand) == Op::Or && std::any_of(inner.begin(), inner.end(), has)) ||
                            (op(operand) == Op::Until && has(right(operand)));
    if (!is_implied) kept.push_back(operand);
  }
  return kept.size() == 1 ? kept.front() : intern(Op::And, std::move(kept));
}

Formula Formulas::any(std::vector<Formula> operands) {
  for (Formula& operand : operands) operand = ~operand;
  return ~all(operands);
}

// As two implications if one side can guard the other, and else as two cases, whose automata are smaller.
Formula Formulas::iff(Formula a, Formula b) {
  if (a == b || a == ~b) return Formula::constant(a == b);
  const auto is_bounded = [&](Formula f) { return !has_until(f) && !has_release(f); };
  const bool has_guard = is_bounded(a) || is_bounded(b);
  const Formula first = all({a, b ^ has_guard});
  const Formula second = all({~a, ~b ^ has_guard});
  return any({first, second}) ^ has_guard;
}

Formula Formulas::next(Formula a, uint64_t steps) {
  if (is_eventual(a) && is_eventual(~a)) return a;
  for (; steps > 0; --steps) a = intern(Op::Next, {a ^ a.is_odd()}) ^ a.is_odd();
  return a;
}

Formula Formulas::until(Formula a, Formula b) {
  if (a == kFalsity || a == b || is_eventual(b)) return b;
  if (a == ~b) a = kTruth;
  uint64_t steps = 0;
  while (steps < kMostLiftedNexts) {
    if (op(b) == Op::Next && (a == kTruth || op(a) == Op::Next)) {
      if (a != kTruth) a = left(a);
      b = left(b);
      ++steps;
    } else if (op(b) == Op::Until && (a == kTruth || a == left(b))) {
      b = right(b);
    } else {
      break;
    }
  }
  return next(a == kTruth && is_always(b) ? eventually_always(right(b)) : intern(Op::Until, {a, b}), steps);
}

// In the long run neither X nor G changes a conjunct.
Formula Formulas::eventually_always(Formula a) {
  std::vector<Formula> parts = op(a) == Op::And ? operands(a) : std::vector{a};
  for (Formula& part : parts) {
    while (op(part) == Op::Next || op(part) == Op::Release) part = right(part);
  }
  const Formula body = all(parts);
  if (is_eventual(body) && is_eventual(~body)) return body;
  return intern(Op::Until, {kTruth, ~intern(Op::Until, {kTruth, ~body})});
}

Formula Formulas::with_operands(Formula like, const std::vector<Formula>& operands) {
  switch (op(like)) {
    case Op::And: return all(operands);
    case Op::Or: return any(operands);
    case Op::Next: return next(operands[0]);
    case Op::Until: return until(operands[0], operands[1]);
    case Op::Release: return release(operands[0], operands[1]);
    case Op::Signal: break;
  }
  return like;
}

std::vector<Formula> Formulas::subformulas(Formula f, Budget& budget) const {
  std::vector<Formula> found{f};
  HashSet<uint32_t> seen;
  for (size_t i = 0; i < found.size(); ++i) {
    budget.charge(3 + operands(found[i]).size());
    for (const Formula operand : operands(found[i])) {
      if (seen.insert(operand.id).second) found.push_back(operand);
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

std::vector<uint32_t> Formulas::signals(Formula f, Budget& budget) const {
  std::set<uint32_t> found;
  for (const Formula g : subformulas(f, budget)) {
    if (op(g) == Op::Signal) found.insert(signal_of(g));
  }
  return {found.begin(), found.end()};
}

std::vector<Formula> Formulas::conjuncts(Formula f, Budget& budget) {
  // A formula under so many X, and perhaps a G.
  using Place = std::tuple<Formula, uint32_t, bool>;
  std::vector<Place> open{{f, 0, false}};
  std::set<Place> seen;
  std::set<Formula> found;
  while (!open.empty()) {
    const auto [g, steps, is_forever] = open.back();
    open.pop_back();
    budget.charge(10);
    if (!seen.emplace(g, steps, is_forever).second) continue;
    if (op(g) == Op::And && is_temporal(g)) {
      for (const Formula operand : operands(g)) open.emplace_back(operand, steps, is_forever);
    } else if (op(g) == Op::Next) {
      open.emplace_back(left(g), steps + 1, is_forever);
    } else if (is_always(g)) {
      open.emplace_back(right(g), steps, true);
    } else if (g != kTruth) {
      budget.charge(5 * steps);
      found.insert(next(is_forever ? always(g) : g, steps));
    }
  }
  return {found.begin(), found.end()};
}

Formula Formulas::replace(Formula f, const std::function<Formula(Formula)>& image, Budget& budget) {
  HashMap<uint32_t, Formula> done;
  for (const Formula g : subformulas(f, budget)) {
    Formula result = image(g);
    if (!result) {
      std::vector<Formula> parts = operands(g);
      for (Formula& part : parts) part = done.at(part.id);
      budget.charge(10 + 2 * parts.size());
      result = parts == operands(g) ? g : with_operands(g, parts);
    }
    done.emplace(g.id, result);
  }
  return done.at(f.id);
}

}  // namespace herbrand::synth
