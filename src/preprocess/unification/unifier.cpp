#include "preprocess/unification/unifier.hpp"

#include <algorithm>

#include "term/substitution.hpp"

namespace herbrand::unification {
namespace {

// Shared subterms are visited as often as they occur. This also bounds the depth of recursion.
constexpr uint32_t kMostUnificationSteps = 2000;

}  // namespace

Unifier::Slot Unifier::slot_of_index(uint32_t index, bool is_unit) const {
  if (is_unit) return first_unit_ + index;
  const uint32_t inner_variables = first_unit_ - first_inner_;
  return index < inner_variables ? first_inner_ + index : index - inner_variables;
}

Unifier::Slot Unifier::slot_of(Part part) const {
  if (terms_.kind(part.term) != Kind::Var || terms_.payload(part.term) < part.bound) return kNoSlot;
  return slot_of_index(terms_.payload(part.term) - part.bound, part.is_unit);
}

Unifier::Part Unifier::resolve(Part part) const {
  for (Slot slot = slot_of(part); slot != kNoSlot && bindings_[slot].term; slot = slot_of(part)) part = bindings_[slot];
  return part;
}

Unifier::Part Unifier::argument(Part part, size_t index) const {
  const auto added = static_cast<uint32_t>(terms_.is_binder(part.term) ? terms_.binder(part.term).sorts.size() : 0);
  return {terms_.arg(part.term, index), part.bound + added, part.is_unit};
}

bool Unifier::have_same_operator(Term a, Term b) const {
  if (terms_.kind(a) != terms_.kind(b)) return false;
  if (terms_.is_binder(a)) return terms_.binder(a).sorts == terms_.binder(b).sorts;
  return terms_.payload(a) == terms_.payload(b) && terms_.arity(a) == terms_.arity(b);
}

bool Unifier::spend() {
  if (steps_left_ == 0) return false;
  --steps_left_;
  return true;
}

bool Unifier::unify(Matrix unit, Matrix inner, std::span<const Sort> host, bool is_strong) {
  sorts_.assign(host.begin(), host.end());
  first_inner_ = sorts_.size();
  sorts_.insert(sorts_.end(), inner.sorts.begin(), inner.sorts.end());
  first_unit_ = sorts_.size();
  sorts_.insert(sorts_.end(), unit.sorts.begin(), unit.sorts.end());
  is_strong_ = is_strong;
  bindings_.assign(sorts_.size(), {});
  steps_left_ = kMostUnificationSteps;
  const bool is_solved = solve({{{unit.formula, 0, true}, {inner.formula, 0, false}}});
  budget_.charge(5 + sorts_.size() + kMostUnificationSteps - steps_left_);
  return is_solved;
}

bool Unifier::solve(std::vector<std::pair<Part, Part>> equations) {
  while (!equations.empty()) {
    const Part a = resolve(equations.back().first);
    const Part b = resolve(equations.back().second);
    equations.pop_back();
    if (!spend() || terms_.sort(a.term) != terms_.sort(b.term)) return false;
    const Slot slot_a = slot_of(a);
    const Slot slot_b = slot_of(b);
    if (slot_a != kNoSlot || slot_b != kNoSlot) {
      if (slot_a == slot_b) continue;
      // Of two variables the later goes, so that the host's stay in their order.
      const auto is_free = [&](Slot slot) { return slot != kNoSlot && !is_strong(slot); };
      const bool binds_a = is_free(slot_a) && (!is_free(slot_b) || slot_a > slot_b);
      if (!(binds_a ? bind(slot_a, b) : is_free(slot_b) && bind(slot_b, a))) return false;
      continue;
    }
    if (a.term == b.term && terms_.is_closed(a.term)) continue;
    if (!have_same_operator(a.term, b.term)) return false;
    if (terms_.kind(a.term) == Kind::Eq) {
      const std::vector<Part> before = bindings_;
      std::vector<std::pair<Part, Part>> straight = equations;
      for (const size_t side : {0, 1}) straight.emplace_back(argument(a, side), argument(b, side));
      if (solve(std::move(straight))) return true;
      bindings_ = before;
      for (const size_t side : {0, 1}) equations.emplace_back(argument(a, side), argument(b, 1 - side));
      continue;
    }
    // Patterns have no bearing on the meaning.
    for (size_t i = terms_.is_binder(a.term) ? 1 : terms_.arity(a.term); i-- > 0;) {
      equations.emplace_back(argument(a, i), argument(b, i));
    }
  }
  // A later binding may have brought a strong variable into an earlier one.
  for (Slot slot = 0; is_strong_ && slot < first_inner_; ++slot) {
    if (bindings_[slot].term && !admits(slot, bindings_[slot], 0)) return false;
  }
  return true;
}

bool Unifier::bind(Slot slot, Part value) {
  if (!admits(slot, value, 0)) return false;
  bindings_[slot] = value;
  return true;
}

// The occurs check. The value may use the `own_bound` variables that it binds itself, but no others of its place.
bool Unifier::admits(Slot slot, Part value, uint32_t own_bound) {
  if (terms_.free_limit(value.term) <= own_bound) return true;
  if (!spend()) return false;
  if (terms_.kind(value.term) == Kind::Var) {
    const Slot other = slot_of(value);
    if (other == kNoSlot || other == slot || (slot < first_inner_ && is_strong(other))) return false;
    return !bindings_[other].term || admits(slot, bindings_[other], 0);
  }
  for (size_t i = 0; i < terms_.arity(value.term); ++i) {
    const Part part = argument(value, i);
    if (!admits(slot, part, own_bound + part.bound - value.bound)) return false;
  }
  return true;
}

Term Unifier::value_of(Slot slot) {
  if (!values_[slot])
    values_[slot] = bindings_[slot].term ? instantiate(bindings_[slot]) : terms_.var(slot, sorts_[slot]);
  return values_[slot];
}

Term Unifier::instantiate(Part part) {
  std::vector<Term> values(terms_.free_limit(part.term), kTrue);
  for (const Term variable : free_variables(terms_, part.term)) {
    const uint32_t index = terms_.payload(variable);
    values[index] = value_of(slot_of_index(index - part.bound, part.is_unit));
  }
  return rewriter_.substitute(part.term, values);
}

Term Unifier::conclude(Term formula, uint32_t weight) {
  values_.assign(sorts_.size(), Term());
  std::vector<Term> values(first_inner_);
  for (Slot slot = 0; slot < first_inner_; ++slot) values[slot] = value_of(slot);
  return rewriter_.forall({sorts_, weight}, rewriter_.substitute(formula, values));
}

void Unifier::append_values(std::vector<Term>& values) {
  for (Slot slot = 0; slot < sorts_.size(); ++slot) values.push_back(value_of(slot));
}

}  // namespace herbrand::unification
