#include "theory/nonlinear/projections.hpp"

#include <algorithm>

#include "term/algebraic/elimination.hpp"

namespace herbrand::nonlinear {
namespace {

// In the cache, these stand in the place of a second polynomial.
constexpr Projections::Id kLeading = UINT32_MAX;
constexpr Projections::Id kTrailing = UINT32_MAX - 1;

}  // namespace

Projections::Ids Projections::factors(const algebraic::Polynomial& polynomial) {
  Ids ids;
  for (algebraic::Polynomial& factor : algebraic::irreducible_factors(polynomial, budget_)) {
    const uint32_t hash = factor.hash();
    Id id = table_.find(hash, [&](Id known) { return polynomials_[known] == factor; });
    if (id == IndexTable::kAbsent) {
      id = polynomials_.size();
      table_.insert(hash, id);
      polynomials_.push_back(std::move(factor));
    }
    ids.push_back(id);
  }
  return ids;
}

template <class Compute>
const Projections::Ids& Projections::cached(Id a, Id b, Compute&& compute) {
  budget_.charge(2);
  if (const auto found = known_.find(pair_key(a, b)); found != known_.end()) return *found->second;
  const Ids& result = results_.emplace_back(factors(compute()));
  known_.emplace(pair_key(a, b), &result);
  return result;
}

const Projections::Ids& Projections::leading_coefficient(Id id) {
  return cached(id, kLeading, [&] { return polynomials_[id].coefficients().back(); });
}

const Projections::Ids& Projections::trailing_coefficient(Id id) {
  return cached(id, kTrailing, [&] { return polynomials_[id].coefficients().front(); });
}

const Projections::Ids& Projections::discriminant(Id id) {
  return cached(id, id, [&] { return algebraic::discriminant(polynomials_[id], budget_); });
}

const Projections::Ids& Projections::resultant(Id a, Id b) {
  return cached(std::min(a, b), std::max(a, b), [&] {
    return algebraic::resultant(polynomials_[a], polynomials_[b], polynomials_[a].level() - 1, budget_);
  });
}

}  // namespace herbrand::nonlinear
