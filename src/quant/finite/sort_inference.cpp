#include "quant/finite/sort_inference.hpp"

#include <algorithm>
#include <utility>

#include "term/cardinality.hpp"
#include "term/term_map.hpp"

namespace herbrand::quant {

SortInference::SortInference(const TermStore& terms, Budget& budget, Terms formulas)
    : terms_(terms), budget_(budget), uses_(terms.sort_count()) {
  // An open term is visited for each quantifier and depth that share it, which can be far more than there are terms.
  constexpr size_t kFreeVisits = 200'000;
  constexpr size_t kVisitsPerTerm = 32;
  size_t most_visits = kFreeVisits;
  TermSet visited;
  for (const Term formula : formulas) {
    reach({formula, Polarity::Positive, Term(), 0});
    while (!pending_.empty()) {
      const Occurrence occurrence = pending_.back();
      pending_.pop_back();
      if (visited.insert(occurrence.term)) most_visits += kVisitsPerTerm;
      if (seen_.size() > most_visits) {
        is_understood_ = false;
        return;
      }
      visit(occurrence);
    }
  }
  collect_subsorts();
}

uint32_t SortInference::scope_of(Term root, uint32_t bound) {
  return scopes_.try_emplace(pair_key(root.id, bound), scopes_.size() + 1).first->second;
}

void SortInference::reach(Occurrence occurrence) {
  budget_.charge(6);
  const uint32_t scope = terms_.is_closed(occurrence.term) ? 0 : scope_of(occurrence.root, occurrence.bound);
  const uint32_t context = scope << 2 | static_cast<uint32_t>(occurrence.polarity);
  if (seen_.insert(pair_key(occurrence.term.id, context)).second) pending_.push_back(occurrence);
}

void SortInference::visit(const Occurrence& occurrence) {
  const Term term = occurrence.term;
  is_understood_ &= terms_.kind(term) != Kind::Element && terms_.kind(term) != Kind::Lambda;
  mark_parts(terms_.sort(term), false);
  if (terms_.is_binder(term)) return visit_binder(occurrence);
  link_arguments(occurrence);
  for (uint32_t i = 0; i < terms_.arity(term); ++i) {
    reach({terms_.arg(term, i), polarity_below(occurrence, i), occurrence.root, occurrence.bound});
  }
}

void SortInference::visit_binder(const Occurrence& occurrence) {
  const Term binder = occurrence.term;
  const bool is_closed = terms_.is_closed(binder);
  // The witnesses and the quantifiers that the search makes later belong to no known subsort.
  const bool is_plain =
      is_closed && occurrence.polarity == Polarity::Positive && !terms_.has_quantifier(terms_.body(binder));
  const std::vector<Sort>& sorts = terms_.binder(binder).sorts;
  for (const Sort sort : sorts) {
    uses_[sort.id].is_bounded = terms_.kind(sort) == SortKind::Uninterpreted;
    uses_[sort.id].has_one_size |= !is_plain;
    mark_parts(sort, true);
  }
  const auto bound = static_cast<uint32_t>(sorts.size() + (is_closed ? 0 : occurrence.bound));
  reach({terms_.body(binder), occurrence.polarity, is_closed ? binder : occurrence.root, bound});
}

SortInference::Polarity SortInference::polarity_below(const Occurrence& occurrence, uint32_t index) const {
  const Polarity polarity = occurrence.polarity;
  if (polarity == Polarity::Mixed) return polarity;
  switch (terms_.kind(occurrence.term)) {
    case Kind::Not: return polarity == Polarity::Positive ? Polarity::Negative : Polarity::Positive;
    case Kind::And:
    case Kind::Or: return polarity;
    case Kind::Ite: return index == 0 ? Polarity::Mixed : polarity;
    default: return Polarity::Mixed;
  }
}

void SortInference::link_arguments(const Occurrence& occurrence) {
  const Term term = occurrence.term;
  const Kind kind = terms_.kind(term);
  const bool compares = kind == Kind::Eq || kind == Kind::Distinct;
  const bool may_equate =
      kind == Kind::Ite || kind == Kind::Distinct || (kind == Kind::Eq && occurrence.polarity != Polarity::Negative);
  for (uint32_t i = 0; i < terms_.arity(term); ++i) {
    const Term arg = terms_.arg(term, i);
    const Sort sort = terms_.sort(arg);
    if (terms_.kind(sort) != SortKind::Uninterpreted) continue;
    if (may_equate && terms_.kind(arg) == Kind::Var) uses_[sort.id].is_monotone = false;
    if (kind == Kind::Ite) uses_[sort.id].has_one_size = true;
    uint32_t place = 0;
    if (kind == Kind::Apply) {
      place = use_of(term).first_place + i;
    } else if (compares || kind == Kind::Ite) {
      place = place_of(compares ? terms_.arg(term, 0) : term, occurrence);
    } else {
      place = theory_place(sort);
    }
    classes_.merge_into(place, place_of(arg, occurrence));
  }
}

// An array or a datatype can tell how many elements the sorts have that it is made of.
void SortInference::mark_parts(Sort compound, bool is_quantified) {
  if (terms_.kind(compound) <= SortKind::Uninterpreted) return;
  const auto is_new = [&](Sort sort) {
    return !std::exchange(is_quantified ? uses_[sort.id].parts_bounded : uses_[sort.id].parts_pinned, true);
  };
  if (!is_new(compound)) return;
  for (std::vector<Sort> stack{compound}; !stack.empty();) {
    const Sort sort = stack.back();
    stack.pop_back();
    uses_[sort.id].is_monotone = false;
    uses_[sort.id].is_bounded |= is_quantified && terms_.kind(sort) == SortKind::Uninterpreted;
    for (const Sort part : part_sorts(terms_, sort)) {
      budget_.charge(2);
      if (is_new(part)) stack.push_back(part);
    }
  }
}

uint32_t SortInference::theory_place(Sort sort) {
  if (uses_[sort.id].place == kNone) uses_[sort.id].place = classes_.add(1);
  return uses_[sort.id].place;
}

SortInference::SymbolUse& SortInference::use_of(Term application) {
  const Symbol symbol = terms_.symbol(application);
  const auto [entry, is_new] = symbol_indices_.try_emplace(symbol, symbols_.size());
  if (is_new) symbols_.push_back({symbol, classes_.add(terms_.arity(application) + 1), 0, application});
  return symbols_[entry->second];
}

// Variables at one depth in one closed quantifier share their place, which is coarser than need be, but keeps shared
// subformulas from being visited once for each path.
uint32_t SortInference::place_of(Term term, const Occurrence& parent) {
  const auto place_in = [&](auto& places, auto key) {
    const auto [entry, is_new] = places.try_emplace(key, classes_.size());
    return is_new ? classes_.add(1) : entry->second;
  };
  switch (terms_.kind(term)) {
    case Kind::Var: {
      const uint32_t scope = scope_of(parent.root, parent.bound - terms_.payload(term));
      return place_in(variable_places_, pair_key(scope, terms_.sort(term).id));
    }
    case Kind::Apply: {
      SymbolUse& use = use_of(term);
      ++use.uses;
      return use.first_place + terms_.arity(term);
    }
    case Kind::Ite: return place_in(branch_places_, term);
    default: return theory_place(terms_.sort(term));
  }
}

// A class of places that no symbol's result is in has no subsort: nothing ever asks for a second element there.
void SortInference::collect_subsorts() {
  const auto add_dimension = [&](Sort sort) {
    dimensions_.push_back({sort, uses_[sort.id].is_monotone});
    return static_cast<uint32_t>(dimensions_.size() - 1);
  };
  for (uint32_t id = 0; id < uses_.size(); ++id) {
    if (uses_[id].is_bounded) uses_[id].dimension = add_dimension(Sort(id));
  }
  std::vector<SymbolUse> by_use = symbols_;
  std::ranges::stable_sort(by_use, std::greater(), &SymbolUse::uses);
  subsort_by_place_.assign(classes_.size(), kNone);
  for (const SymbolUse& use : by_use) {
    budget_.charge(10);
    const Sort sort = terms_.sort(use.application);
    if (!is_bounded(sort)) continue;
    const uint32_t arity = terms_.arity(use.application);
    const uint32_t root = classes_.find(use.first_place + arity);
    if (subsort_by_place_[root] == kNone) {
      const SortUse& whole = uses_[sort.id];
      subsort_by_place_[root] = subsorts_.size();
      subsorts_.push_back({sort, whole.is_monotone && !whole.has_one_size ? add_dimension(sort) : whole.dimension});
    }
    Subsort& subsort = subsorts_[subsort_by_place_[root]];
    uint32_t inside = 0;
    while (inside < arity && classes_.find(use.first_place + inside) == root) ++inside;
    if (arity == 0) subsort.constants.push_back(use.application);
    if (arity > 0 && inside == arity) subsort.self_maps.push_back(use.symbol);
  }
  for (uint32_t place = 0; place < classes_.size(); ++place)
    subsort_by_place_[place] = subsort_by_place_[classes_.find(place)];
}

uint32_t SortInference::subsort_at(Symbol symbol, uint32_t position) const {
  const auto found = symbol_indices_.find(symbol);
  return found == symbol_indices_.end() ? kNone : subsort_by_place_[symbols_[found->second].first_place + position];
}

uint32_t SortInference::subsort_of(Term application) const {
  return subsort_at(terms_.symbol(application), terms_.arity(application));
}

uint32_t SortInference::dimension_of(Term term) const {
  const uint32_t subsort = terms_.kind(term) == Kind::Apply ? subsort_of(term) : kNone;
  return subsort == kNone ? uses_[terms_.sort(term).id].dimension : subsorts_[subsort].dimension;
}

uint32_t SortInference::dimension_at(Symbol symbol, uint32_t position) const {
  const uint32_t subsort = subsort_at(symbol, position);
  return subsort == kNone ? uses_[terms_.info(symbol).domain[position].id].dimension : subsorts_[subsort].dimension;
}

}  // namespace herbrand::quant
