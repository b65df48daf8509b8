#include "frontend/smtlib/locals.hpp"

namespace herbrand::smtlib {

void Locals::reveal(uint32_t first) {
  for (uint32_t i = first; i < size(); ++i) locals_[i].name->local = LocalId(i);
}

void Locals::enter_binder(uint32_t first) {
  bound_ += size() - first;
  for (uint32_t i = first; i < size(); ++i) locals_[i].bound = bound_;
  reveal(first);
}

void Locals::leave_binder(uint32_t first) {
  bound_ -= size() - first;
  remove(first);
}

void Locals::remove(uint32_t first) {
  for (; size() > first; locals_.pop_back()) locals_.back().name->local = locals_.back().hidden;
}

void Locals::clear() {
  remove(0);
  bound_ = 0;
  if (!shifted_.empty()) shifted_ = decltype(shifted_)();
}

Term Locals::shift(Term term, uint32_t amount) {
  const auto shortcut = [&](Term part, uint32_t bound) {
    if (terms_.free_limit(part) <= bound) return part;
    return terms_.kind(part) == Kind::Var ? terms_.var(terms_.payload(part) + amount, terms_.sort(part)) : Term();
  };
  if (const Term variable = shortcut(term, 0)) return variable;
  return transform(terms_, term, 0, shifted_[amount], shortcut, count_binders(terms_),
                   [&](Term part, uint32_t, Terms args) { return terms_.with_args(part, args); });
}

}  // namespace herbrand::smtlib
