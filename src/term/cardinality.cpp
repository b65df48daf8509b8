#include "term/cardinality.hpp"

#include <algorithm>

namespace herbrand {
namespace {

constexpr uint64_t kInfinite = Cardinalities::kInfinite;
constexpr uint64_t kHuge = Cardinalities::kHuge;

uint64_t sum(uint64_t a, uint64_t b) { return std::max(a, b) == kInfinite ? kInfinite : std::min(a + b, kHuge); }

uint64_t product(uint64_t a, uint64_t b) { return std::max(a, b) == kInfinite ? kInfinite : std::min(a * b, kHuge); }

uint64_t power(uint64_t base, uint64_t exponent) {
  if (base == 1) return 1;
  if (std::max(base, exponent) == kInfinite) return kInfinite;
  uint64_t result = 1;
  for (; exponent > 0 && result < kHuge; --exponent) result = product(result, base);
  return result;
}

}  // namespace

std::vector<Sort> part_sorts(const Signature& signature, Sort sort) {
  std::vector<Sort> parts = signature.info(sort).parameters;
  for (const Symbol constructor : signature.info(sort).constructors) {
    const std::vector<Sort>& fields = signature.info(constructor).domain;
    parts.insert(parts.end(), fields.begin(), fields.end());
  }
  return parts;
}

void Cardinalities::set_size(Sort uninterpreted, uint32_t size) {
  entry(uninterpreted);
  entries_[uninterpreted.id].count = size;
}

void Cardinalities::analyse(Sort root) {
  entries_.resize(signature_.sort_count());
  std::vector<std::pair<Sort, bool>> stack{{root, false}};
  uint64_t steps = 0;
  for (; !stack.empty(); ++steps) {
    const auto [sort, parts_done] = stack.back();
    stack.pop_back();
    if (parts_done) {
      finish(sort);
    } else if (entries_[sort.id].state == State::New) {
      entries_[sort.id].state = State::Open;
      stack.emplace_back(sort, true);
      for (const Sort part : part_sorts(signature_, sort)) stack.emplace_back(part, false);
    }
  }
  // Charged afterwards, so that a limit leaves no sort open.
  budget_.charge(steps);
}

void Cardinalities::finish(Sort sort) {
  Entry result{count_from_parts(sort), finished_++, State::Done, signature_.kind(sort) != SortKind::Uninterpreted,
               false};
  for (const Sort part : part_sorts(signature_, sort)) {
    const Entry& inner = entries_[part.id];
    // Only finite sorts need to be exact here, and those have no part that is still open.
    result.is_fixed &= inner.is_fixed;
    result.reaches_cycle |= inner.reaches_cycle;
  }
  entries_[sort.id] = result;
}

uint64_t Cardinalities::count_from_parts(Sort sort) const {
  const SortInfo& info = signature_.info(sort);
  switch (info.kind) {
    case SortKind::Bool: return 2;
    case SortKind::Int:
    case SortKind::Real: return kInfinite;
    case SortKind::BitVector: return uint64_t{1} << std::min(info.width, 31U);
    case SortKind::Float:
      // The encodings of NaN are one value.
      if (info.width > 31) return kHuge;
      return (uint64_t{1} << info.width) - (uint64_t{1} << (info.width - info.exponent_width)) + 3;
    case SortKind::RoundingMode: return 5;
    case SortKind::Uninterpreted: return 1;
    case SortKind::Array:
    case SortKind::Function: {
      uint64_t points = 1;
      for (size_t i = 0; i + 1 < info.parameters.size(); ++i) {
        points = product(points, entries_[info.parameters[i].id].count);
      }
      return power(entries_[info.parameters.back().id].count, points);
    }
    case SortKind::Datatype: break;
  }
  uint64_t total = 0;
  for (const Symbol constructor : info.constructors) {
    uint64_t tuples = 1;
    for (const Sort field : signature_.info(constructor).domain) tuples = product(tuples, entries_[field.id].count);
    total = sum(total, tuples);
  }
  return total;
}

bool Cardinalities::is_recursive(Sort sort) {
  const Entry& known = entry(sort);
  if (!known.reaches_cycle || known.recursion_known) return known.is_recursive;
  HashSet<Sort> reached;
  for (std::vector<Sort> stack{sort}; !stack.empty();) {
    const std::vector<Sort> parts = part_sorts(signature_, stack.back());
    stack.pop_back();
    budget_.charge(4 + parts.size());
    for (const Sort part : parts) {
      if (entries_[part.id].reaches_cycle && reached.insert(part).second) stack.push_back(part);
    }
  }
  entries_[sort.id].recursion_known = true;
  return entries_[sort.id].is_recursive = reached.contains(sort);
}

}  // namespace herbrand
