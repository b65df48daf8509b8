#include "qbf/search/refutation.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace herbrand::qbf::search {
namespace {

using sat::Edge;

// It is true if the variable equals the phase.
struct PhasedLiteral {
  uint32_t level;
  BoolVar var;
  Edge phase;

  bool operator<(const PhasedLiteral& other) const { return std::pair(level, var) < std::pair(other.level, other.var); }
};

// Outermost first.
using PhasedClause = std::vector<PhasedLiteral>;

class Replay {
 public:
  Replay(Player loser, const DualEncoding& encoding, Certificate& certificate, Budget& budget)
      : loser_(loser), encoding_(encoding), certificate_(certificate), aig_(certificate.aig), budget_(budget) {}

  PhasedClause axiom(Lits lits) {
    PhasedClause clause;
    clause.reserve(lits.size());
    for (const Lit lit : lits)
      clause.push_back({encoding_.levels[lit.var()], lit.var(), Edge::constant(!lit.negative())});
    std::sort(clause.begin(), clause.end());
    reduce(clause);
    return clause;
  }

  void resolve(PhasedClause& clause, const PhasedClause& other, BoolVar pivot) {
    budget_.charge(2 + (clause.size() + other.size()) / 3);
    const auto found =
        std::find_if(clause.begin(), clause.end(), [&](const PhasedLiteral& lit) { return lit.var == pivot; });
    if (found == clause.end()) return;
    const Edge needs_other = aig_.input(pivot) ^ (found->phase == sat::kFalseEdge);
    merged_.clear();
    std::merge(clause.begin(), clause.end(), other.begin(), other.end(), std::back_inserter(merged_));
    clause.clear();
    for (const PhasedLiteral& lit : merged_) {
      if (lit.var == pivot) continue;
      if (!clause.empty() && clause.back().var == lit.var) {
        clause.back().phase = aig_.ite(needs_other, lit.phase, clause.back().phase);
      } else {
        clause.push_back(lit);
      }
    }
    reduce(clause);
  }

  void apply_rules() {
    for (auto rule = rules_.rbegin(); rule != rules_.rend(); ++rule) {
      budget_.charge(8);
      Edge& function = certificate_.functions[rule->var];
      function = function ? aig_.ite(rule->condition, rule->value, function) : rule->value;
    }
  }

 private:
  struct Rule {
    Edge condition;
    BoolVar var;
    Edge value;
  };

  void reduce(PhasedClause& clause) {
    size_t kept = clause.size();
    while (kept > 0 && encoding_.owner(clause[kept - 1].var) != loser_) --kept;
    if (kept == clause.size()) return;
    budget_.charge(3 * clause.size());
    // From the outside in, so that clauses share their outer parts.
    Edge is_false = sat::kTrueEdge;
    for (size_t i = 0; i < kept; ++i) {
      is_false = aig_.conjoin(is_false, aig_.exclusive_or(aig_.input(clause[i].var), clause[i].phase));
    }
    for (size_t i = kept; i < clause.size(); ++i) rules_.push_back({is_false, clause[i].var, ~clause[i].phase});
    clause.resize(kept);
  }

  Player loser_;
  const DualEncoding& encoding_;
  Certificate& certificate_;
  sat::Aig& aig_;
  Budget& budget_;
  PhasedClause merged_;
  std::vector<Rule> rules_;
};

}  // namespace

StepId Refutation::axiom(Lits clause) {
  steps_.push_back({literals_.size(), static_cast<uint32_t>(clause.size()), true});
  literals_.insert(literals_.end(), clause.begin(), clause.end());
  return steps_.size() - 1;
}

StepId Refutation::chain(std::span<const Link> links) {
  steps_.push_back({links_.size(), static_cast<uint32_t>(links.size()), false});
  links_.insert(links_.end(), links.begin(), links.end());
  return steps_.size() - 1;
}

void Refutation::extract(StepId empty, Player loser, const DualEncoding& encoding, Certificate& certificate,
                         Budget& budget) const {
  std::vector<bool> needed(empty + 1);
  needed[empty] = true;
  for (StepId id = empty + 1; id-- > 0;) {
    if (!needed[id]) continue;
    for (const Link& link : links_of(steps_[id])) needed[link.premise] = true;
  }
  Replay replay(loser, encoding, certificate, budget);
  std::vector<PhasedClause> clauses(empty + 1);
  for (StepId id = 0; id <= empty; ++id) {
    if (!needed[id]) continue;
    const Step& step = steps_[id];
    if (step.is_axiom) {
      clauses[id] = replay.axiom(Lits(literals_).subspan(step.start, step.size));
      continue;
    }
    const std::span<const Link> links = links_of(step);
    PhasedClause clause = clauses[links[0].premise];
    for (const Link& link : links.subspan(1)) replay.resolve(clause, clauses[link.premise], link.pivot);
    clauses[id] = std::move(clause);
  }
  replay.apply_rules();
}

}  // namespace herbrand::qbf::search
