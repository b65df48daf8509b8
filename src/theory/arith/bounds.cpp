#include "theory/arith/bounds.hpp"

namespace herbrand::arith {

void Bounds::push(Var var, Side side, Delta value, Reason reason) {
  stack_.push_back({std::move(value), reason, var, current_[var][side], 0, side});
  current_[var][side] = stack_.size() - 1;
  trail_.record<&Bounds::pop>(this);
}

void Bounds::pop(uint64_t) {
  const Bound& last = stack_.back();
  current_[last.var][last.side] = last.previous;
  stack_.pop_back();
}

std::vector<Var> Bounds::bounded_variables() const {
  std::vector<Var> result;
  for (const Bound& bound : stack_) {
    if (bound.previous == kNone && (bound.side == kLower || !has(bound.var, kLower))) result.push_back(bound.var);
  }
  return result;
}

Reason Bounds::all(std::span<const Reason> parts) {
  if (parts.empty()) return {};
  if (parts.size() == 1) return parts[0];
  const uint32_t start = parts_.size();
  trail_.record<&Bounds::drop_parts>(this, start);
  for (const Reason part : parts) parts_.push_back({part, 0});
  return {Reason::Type::All, start, static_cast<uint32_t>(parts.size())};
}

uint32_t Bounds::to_cookie(Reason reason) {
  if (reason.type == Reason::Type::Bound) return reason.first * 2 + 1;
  trail_.record<&Bounds::drop_parts>(this, parts_.size());
  parts_.push_back({reason, 0});
  return (parts_.size() - 1) * 2;
}

Reason Bounds::from_cookie(uint32_t cookie) const {
  return cookie % 2 == 1 ? Reason::bound(cookie / 2) : parts_[cookie / 2].reason;
}

void Bounds::explain(Reason reason, Explanation& out) {
  ++explanation_stamp_;
  const auto is_new = [&](uint32_t& stamp) { return std::exchange(stamp, explanation_stamp_) != explanation_stamp_; };
  to_explain_.push_back(reason);
  while (!to_explain_.empty()) {
    const auto [type, first, second] = to_explain_.back();
    to_explain_.pop_back();
    switch (type) {
      case Reason::Type::Literal: out.literals.push_back(Lit::from_code(first)); break;
      case Reason::Type::Equality: out.equalities.push_back({Node(first), Node(second)}); break;
      case Reason::Type::Bound:
        if (is_new(stack_[first].explained)) to_explain_.push_back(stack_[first].reason);
        break;
      case Reason::Type::All:
        if (second == 0 || !is_new(parts_[first].explained)) break;
        for (uint32_t at = first; at < first + second; ++at) to_explain_.push_back(parts_[at].reason);
        break;
    }
  }
}

}  // namespace herbrand::arith
