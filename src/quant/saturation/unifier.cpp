#include "quant/saturation/unifier.hpp"

namespace herbrand::saturation {
namespace {

// A unifier that takes longer has instances too large to keep.
constexpr uint32_t kMostUnificationSteps = 8 * kMostCells;

}  // namespace

Banked Unifier::resolve(Banked term) const {
  while (term.term->is_variable() && bindings_[slot_of(term)].term != nullptr) term = bindings_[slot_of(term)];
  return term;
}

bool Unifier::unify_rows(Cells row, uint32_t bank, Banked other) {
  for (const uint32_t slot : bound_) bindings_[slot].term = nullptr;
  bound_.clear();
  pairs_.clear();
  renaming_.clear();
  steps_ = 0;
  bool succeeds = descend(row, bank, other);
  while (succeeds && !pairs_.empty()) {
    const Banked a = resolve(pairs_.back().first);
    const Banked b = resolve(pairs_.back().second);
    pairs_.pop_back();
    if (b.term->is_variable()) {
      succeeds = bind(b, a);
    } else if (a.term->is_variable()) {
      succeeds = bind(a, b);
    } else {
      succeeds = steps_ < kMostUnificationSteps && descend(cells_of(a.term), a.bank, b);
    }
  }
  budget_.charge(2 + steps_ / 3);
  return succeeds;
}

// Compares the symbols that both have, and leaves the variables for later.
bool Unifier::descend(Cells row, uint32_t bank, Banked other) {
  Flat b = other.term;
  for (Flat a = row.data(), end = a + row.size(); a != end; ++steps_) {
    if (a->is_variable() || b->is_variable()) {
      pairs_.push_back({{a, bank}, {b, other.bank}});
      a = after(a);
      b = after(b);
    } else if ((a++)->head() != (b++)->head()) {
      return false;
    }
  }
  return true;
}

bool Unifier::bind(Banked variable, Banked value) {
  const uint32_t slot = slot_of(variable);
  if (value.term->is_variable()) {
    if (slot_of(value) == slot) return true;
  } else {
    for (to_search_.assign(1, value); !to_search_.empty();) {
      const Banked part = to_search_.back();
      to_search_.pop_back();
      if ((steps_ += part.term->size()) > kMostUnificationSteps) return false;
      for (const Cell& cell : cells_of(part.term)) {
        if (!cell.is_variable()) continue;
        const uint32_t inner = slot_of({&cell, part.bank});
        if (inner == slot) return false;
        if (bindings_[inner].term != nullptr) to_search_.push_back(bindings_[inner]);
      }
    }
  }
  bindings_[slot] = value;
  bound_.push_back(slot);
  return true;
}

void Unifier::append(Banked source, Buffer& out) {
  source = resolve(source);
  if (source.term->size() == 1) return append_leaf(source, out);
  const uint32_t start = out.open();
  if (out.has_overflowed()) return;
  for (const Flat argument : arguments_of(source.term)) {
    const Banked part = resolve({argument, source.bank});
    if (part.term->size() == 1) {
      append_leaf(part, out);
    } else {
      append(part, out);
    }
  }
  out.close(start, source.term->head());
}

void Unifier::append_replacing(Banked source, Flat hole, Banked filler, Buffer& out) {
  if (source.term == hole) return append(filler, out);
  if (hole < source.term || hole >= after(source.term)) return append(source, out);
  const uint32_t start = out.open();
  for (const Flat argument : arguments_of(source.term)) append_replacing({argument, source.bank}, hole, filler, out);
  out.close(start, source.term->head());
}

}  // namespace herbrand::saturation
