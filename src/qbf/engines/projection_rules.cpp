#include "qbf/engines/projection_rules.hpp"

#include <algorithm>

#include "util/hash.hpp"
#include "util/sorting.hpp"

namespace herbrand::qbf::engines {
namespace {

class RuleMaker {
 public:
  RuleMaker(Circuit& circuit, Edge constraint, Budget& budget)
      : aig_(circuit.aig), prefix_(circuit.prefix), budget_(budget), conditions_(conjuncts(aig_, ~constraint, budget)) {
    for (const BoolVar var : aig_.support({&constraint, 1}, budget)) {
      if (prefix_.is_existential(var)) sets_.push_back(prefix_.set_of(var));
    }
    if (sets_.empty()) sets_.push_back(0);
    sort_distinct(sets_);
    find_equations();
  }

  // A rule that leaves equations unsolved computes an image, which is dear. It is left out if another needs none.
  void append_to(std::vector<ProjectionRule>& rules) {
    std::vector<SetId> targets;
    for (const SetId set : sets_) {
      const auto is_above = [&](SetId other) { return other != set && prefix_.is_subset(set, other); };
      if (std::none_of(sets_.begin(), sets_.end(), is_above)) targets.push_back(set);
    }
    const auto needs_image = [&](SetId target) {
      return std::any_of(equations_.begin(), equations_.end(), [&](const Equation& equation) {
        return aig_.is_and(equation.term.node()) && prefix_.contains(target, equation.universal);
      });
    };
    const bool all_do = std::all_of(targets.begin(), targets.end(), needs_image);
    for (const SetId target : targets) {
      if (all_do || target == targets.back() || !needs_image(target)) rules.push_back(rule_for(target));
    }
  }

 private:
  struct Equation {
    BoolVar universal;
    Edge term;
  };

  void note_equation(Edge a, Edge b) {
    for (const auto& [side, other] : {std::pair(a, b), std::pair(b, a)}) {
      if (!aig_.is_input(side.node()) || !prefix_.is_universal(aig_.label(side.node()))) continue;
      equations_.push_back({aig_.label(side.node()), other ^ side.negated()});
    }
  }

  // An equation is one condition that denies an exclusive or, or two that deny its halves.
  void find_equations() {
    HashSet<uint64_t> denied;
    for (const Edge condition : conditions_) {
      if (!aig_.is_and(condition.node())) {
        note_equation(condition, kTrueEdge);
        continue;
      }
      const Edge a = aig_.left(condition.node());
      const Edge b = aig_.right(condition.node());
      if (denied.contains(pair_key((~a).code, (~b).code))) note_equation(a, ~b);
      denied.insert(pair_key(a.code, b.code));
      if (!a.negated() || !b.negated() || !aig_.is_and(a.node()) || !aig_.is_and(b.node())) continue;
      if (aig_.left(a.node()) == ~aig_.left(b.node()) && aig_.right(a.node()) == ~aig_.right(b.node())) {
        note_equation(aig_.left(a.node()), aig_.right(a.node()));
      }
    }
  }

  // Whether the term depends on the universal, directly or by way of existentials and solved universals.
  bool reaches(Edge term, BoolVar universal, const HashMap<uint64_t, Edge>& solved) {
    std::vector<BoolVar> stack = aig_.support({&term, 1}, budget_);
    for (HashSet<uint64_t> seen; !stack.empty();) {
      budget_.charge(2);
      const BoolVar var = stack.back();
      stack.pop_back();
      if (var == universal) return true;
      if (!seen.insert(var).second) continue;
      if (prefix_.is_existential(var)) {
        stack.insert(stack.end(), prefix_.dependencies(var).begin(), prefix_.dependencies(var).end());
      } else if (const auto found = solved.find(var); found != solved.end()) {
        for (const BoolVar read : aig_.support({&found->second, 1}, budget_)) stack.push_back(read);
      }
    }
    return false;
  }

  ProjectionRule rule_for(SetId target) {
    ProjectionRule rule{target, {}, {}, {}};
    for (SetId set = 0; set < prefix_.set_count(); ++set) {
      budget_.charge(sets_.size());
      const auto is_above = [&](SetId other) { return prefix_.is_subset(set, other); };
      if (!is_above(target) && std::any_of(sets_.begin(), sets_.end(), is_above)) rule.hidden.push_back(set);
    }
    HashMap<uint64_t, Edge> solved;
    std::vector<Edge> edges;
    for (const auto [universal, term] : equations_) {
      if (prefix_.contains(target, universal) || solved.contains(universal) || reaches(term, universal, solved))
        continue;
      solved.emplace(universal, term);
      rule.terms.emplace_back(universal, term);
      edges.push_back(term);
    }
    edges.insert(edges.end(), conditions_.begin(), conditions_.end());
    for (bool changed = true; changed;) {
      changed = false;
      edges = aig_.copy(aig_, edges, budget_, [&](BoolVar var) {
        const auto found = solved.find(var);
        changed = changed || found != solved.end();
        return found == solved.end() ? Edge{} : found->second;
      });
    }
    for (size_t i = 0; i < rule.terms.size(); ++i) rule.terms[i].second = edges[i];
    rule.conditions.assign(edges.begin() + rule.terms.size(), edges.end());
    std::erase(rule.conditions, kTrueEdge);
    return rule;
  }

  Aig& aig_;
  const Prefix& prefix_;
  Budget& budget_;
  std::vector<Edge> conditions_;
  std::vector<SetId> sets_;
  std::vector<Equation> equations_;
};

}  // namespace

std::vector<ProjectionRule> projection_rules(Circuit& circuit, Budget& budget) {
  std::vector<ProjectionRule> rules;
  for (const Edge constraint : conjuncts(circuit.aig, circuit.matrix, budget)) {
    RuleMaker(circuit, constraint, budget).append_to(rules);
  }
  return rules;
}

}  // namespace herbrand::qbf::engines
