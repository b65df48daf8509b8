#include "engine/recfun/probe.hpp"

#include "ground/solver.hpp"
#include "quant/rounds.hpp"

namespace herbrand::recfun {

Probe::Probe(Environment environment, Options options, const char* strategies)
    : environment_(environment), options_(std::move(options)) {
  options_.inst = strategies;
}

bool Probe::refutes(Terms formulas, uint64_t work) const {
  constexpr uint64_t kStartingWork = 1500;
  std::vector<Term> normal;
  for (const Term formula : formulas) {
    if (normal.emplace_back(environment_.rewriter.rewrite(formula)) == kFalse) return true;
  }
  environment_.budget.charge(kStartingWork);
  ground::Solver ground(environment_, options_, options_.inst != "none");
  quant::Rounds rounds(ground);
  for (const Term formula : normal) ground.assert_formula(formula);
  const Slice slice(environment_.budget, work);
  return ground.search() == ground::Outcome::Unsat;
}

}  // namespace herbrand::recfun
