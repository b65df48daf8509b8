#include "qbf/preprocess/history.hpp"

#include <algorithm>
#include <array>

namespace herbrand::qbf::simplify {

void History::add(Kind kind, Lit lit, Lits others) {
  steps_.push_back({kind, lit, static_cast<uint32_t>(others.size()), literals_.size()});
  literals_.insert(literals_.end(), others.begin(), others.end());
}

void History::repair_existential(Lit lit, Lits unless) {
  if (wants_skolem_) add(Kind::Existential, lit, unless);
}

void History::repair_universal(Lit lit, Lits unless) {
  if (wants_herbrand_) add(Kind::Universal, lit, unless);
}

void History::split(BoolVar var, BoolVar copy, BoolVar universal) {
  if (wants_skolem_) add(Kind::Split, {var, false}, std::array{Lit(universal, false), Lit(copy, false)});
}

bool History::keeps_herbrand() const {
  return std::none_of(steps_.begin(), steps_.end(), [](const Step& step) { return step.kind == Kind::Loss; });
}

void History::carry_back(Certificate& certificate, const Prefix& original, Budget& budget) const {
  using sat::Edge;
  sat::Aig& aig = certificate.aig;
  const auto function = [&](Lit lit) {
    const BoolVar var = lit.var();
    if (var < certificate.functions.size() && certificate.functions[var])
      return certificate.functions[var] ^ lit.negative();
    // Preprocessing adds no universals.
    const bool is_universal = var < original.variable_count() && original.is_universal(var);
    return (is_universal == certificate.truth ? aig.input(var) : sat::kFalseEdge) ^ lit.negative();
  };
  std::vector<Edge> edges;
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    if (step->kind == Kind::Loss || (step->kind == Kind::Universal) == certificate.truth) continue;
    budget.charge(5 + 3 * step->size);
    edges.clear();
    for (const Lit lit : Lits(literals_).subspan(step->start, step->size)) edges.push_back(function(lit));
    const Edge before = function(step->lit);
    const Edge after =
        step->kind == Kind::Split ? aig.ite(edges[0], edges[1], before) : aig.disjoin(before, ~aig.disjoin(edges));
    if (step->lit.var() >= certificate.functions.size()) certificate.functions.resize(step->lit.var() + 1);
    certificate.functions[step->lit.var()] = after ^ step->lit.negative();
  }
}

}  // namespace herbrand::qbf::simplify
