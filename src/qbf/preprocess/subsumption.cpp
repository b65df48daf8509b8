#include <algorithm>
#include <optional>

#include "qbf/preprocess/passes.hpp"

namespace herbrand::qbf::simplify {
namespace {

constexpr uint32_t kMostSubsumptionCandidates = 2'000;

// If `small` is part of `large` but for the sign of at most one literal: that literal of `large`, or "none".
std::optional<Lit> clash_of_subset(Lits small, Lits large) {
  Lit clash;
  auto at = large.begin();
  for (const Lit lit : small) {
    while (at != large.end() && at->var() < lit.var()) ++at;
    if (at == large.end() || at->var() != lit.var() || (*at != lit && clash)) return std::nullopt;
    if (*at != lit) clash = *at;
  }
  return clash;
}

void subsume_with(Matrix& matrix, ClauseId id, std::vector<ClauseId>& candidates) {
  const Lits clause = matrix.clause(id);
  const Lit rarest = *std::min_element(clause.begin(), clause.end(), [&](Lit a, Lit b) {
    return matrix.count_both(a.var()) < matrix.count_both(b.var());
  });
  if (matrix.count_both(rarest.var()) > kMostSubsumptionCandidates) return;
  matrix.budget.charge(3 + matrix.count_both(rarest.var()) / 6);
  candidates.clear();
  for (const Lit lit : {rarest, ~rarest}) {
    for (const ClauseId other : matrix.occurrences(lit)) {
      if (other != id && (matrix.signature(id) & ~matrix.signature(other)) == 0) candidates.push_back(other);
    }
  }
  for (const ClauseId other : candidates) {
    matrix.budget.charge(2 + clause.size() / 4);
    if (const std::optional<Lit> clash = clash_of_subset(clause, matrix.clause(other))) {
      *clash ? matrix.strengthen(other, *clash) : matrix.remove(other);
    }
  }
}

}  // namespace

void subsume(Matrix& matrix, ClauseId first) {
  std::vector<ClauseId> candidates;
  for (ClauseId id = first; matrix.propagate() && id < matrix.end() && !matrix.budget.slice_over(); ++id) {
    if (matrix.is_live(id)) subsume_with(matrix, id, candidates);
  }
}

}  // namespace herbrand::qbf::simplify
