#include "qbf/formula.hpp"

#include <algorithm>
#include <utility>

#include "util/sorting.hpp"

namespace herbrand::qbf {

void normalize(Formula& formula) {
  formula.prefix.finish();
  formula.gates.clear();
  formula.defining_clauses = 0;
  for (Clause& clause : formula.clauses) {
    sort_distinct(clause);
    std::erase(clause, ~kTrueLit);
  }
  std::erase_if(formula.clauses, [](const Clause& clause) {
    if (!clause.empty() && clause[0] == kTrueLit) return true;
    return std::adjacent_find(clause.begin(), clause.end(), [](Lit a, Lit b) { return a == ~b; }) != clause.end();
  });
}

void append_clauses(const Gate& gate, std::vector<Clause>& clauses) {
  const Lit output = gate.output;
  if (gate.kind == Gate::Kind::And) {
    Clause all{output};
    for (const Lit input : gate.inputs) {
      clauses.push_back({~output, input});
      all.push_back(~input);
    }
    clauses.push_back(std::move(all));
    return;
  }
  const Lit condition = gate.inputs[0];
  const Lit otherwise = gate.inputs.back();
  const Lit then = gate.kind == Gate::Kind::Xor ? ~otherwise : gate.inputs[1];
  clauses.push_back({~condition, ~then, output});
  clauses.push_back({~condition, then, ~output});
  clauses.push_back({condition, ~otherwise, output});
  clauses.push_back({condition, otherwise, ~output});
}

}  // namespace herbrand::qbf
