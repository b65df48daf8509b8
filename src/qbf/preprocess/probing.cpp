#include <algorithm>
#include <utility>

#include "qbf/preprocess/assumptions.hpp"
#include "qbf/preprocess/passes.hpp"

namespace herbrand::qbf::simplify {
namespace {

constexpr uint64_t kVisitsPerProbe = 2'000;
constexpr uint64_t kVisitsPerVivification = 200;

// Tries both values of the variable. What both imply holds, and what they imply with opposite signs equals it.
void probe_variable(Matrix& matrix, Assumptions& assumptions, BoolVar var) {
  const Lit lit(var, false);
  Clause without;
  for (const Lit tried : {lit, ~lit}) {
    without = assumptions.falsified();
    assumptions.clear();
    assumptions.falsify(tried);
    if (!assumptions.propagate(Assumptions::kNoClause, kVisitsPerProbe)) return matrix.add({tried});
  }
  for (const Lit other : Lits(without).subspan(1)) {
    if (assumptions.is_false(other)) matrix.add({~other});
    if (!assumptions.is_false(~other) || other.var() < var) continue;
    matrix.add({lit, ~other});
    matrix.add({~lit, other});
  }
}

// Falsifies the literals one by one, the universals last. Those that are false already, or come after a conflict, go.
void vivify(Matrix& matrix, Assumptions& assumptions, ClauseId id) {
  Clause order(matrix.clause(id).begin(), matrix.clause(id).end());
  std::stable_partition(order.begin(), order.end(), [&](Lit lit) { return matrix.prefix.is_existential(lit.var()); });
  assumptions.clear();
  Clause kept;
  for (const Lit lit : order) {
    if (assumptions.is_false(lit)) continue;
    kept.push_back(lit);
    if (assumptions.is_false(~lit)) break;
    assumptions.falsify(lit);
    if (!assumptions.propagate(id, kVisitsPerVivification)) break;
  }
  if (kept.size() == order.size()) return;
  matrix.add(std::move(kept));
  matrix.remove(id);
}

}  // namespace

void probe(Matrix& matrix) {
  Assumptions assumptions(matrix);
  const auto goes_on = [&] { return matrix.propagate() && !matrix.budget.slice_over(); };
  for (BoolVar var = 1; var < matrix.prefix.variable_count() && goes_on(); ++var) {
    if (matrix.count_both(var) > 0) probe_variable(matrix, assumptions, var);
  }
  for (ClauseId id = 0, end = matrix.end(); id < end && goes_on(); ++id) {
    if (matrix.is_live(id) && matrix.clause(id).size() > 2) vivify(matrix, assumptions, id);
  }
}

}  // namespace herbrand::qbf::simplify
