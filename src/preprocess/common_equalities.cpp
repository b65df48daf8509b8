#include "preprocess/common_equalities.hpp"

#include <algorithm>

#include "preprocess/formulas.hpp"
#include "util/union_find.hpp"

namespace herbrand {

namespace {

// The classes into which the equalities of one branch put their sides.
class Partition {
 public:
  Partition(const TermStore& terms, Terms literals) {
    for (const Term literal : literals) {
      if (terms.kind(literal) != Kind::Eq) continue;
      const uint32_t left = class_of(terms.arg(literal, 0));
      classes_.unite(left, class_of(terms.arg(literal, 1)));
    }
  }

  uint32_t class_of(Term term) {
    const auto [number, is_new] = numbers_.try_emplace(term, classes_.size());
    return is_new ? classes_.add(1) : classes_.find(number->second);
  }

 private:
  HashMap<Term, uint32_t> numbers_;
  UnionFind classes_;
};

// A term, and the first term that is equal to it in all the branches so far.
struct Member {
  Term term;
  Term leader;
};

// Splits the classes as the branch demands, and drops those of one member.
void refine(std::vector<Member>& members, Partition& branch) {
  HashMap<uint64_t, Term> leaders;
  HashSet<Term> followed;
  for (Member& member : members) {
    const uint64_t key = pair_key(member.leader.id, branch.class_of(member.term));
    member.leader = leaders.try_emplace(key, member.term).first->second;
    if (member.leader != member.term) followed.insert(member.leader);
  }
  std::erase_if(members, [&](Member member) { return !followed.contains(member.leader); });
}

std::vector<Member> common_classes(Workspace& workspace, Term formula) {
  TermStore& terms = workspace.terms;
  const auto has_equality = [&](Term branch) {
    const auto is_equality = [&](Term literal) { return terms.kind(literal) == Kind::Eq; };
    workspace.budget.charge(terms.arity(branch));
    return is_equality(branch) ||
           (terms.kind(branch) == Kind::And && std::ranges::any_of(terms.args(branch), is_equality));
  };
  if (terms.kind(formula) != Kind::Or || !std::ranges::all_of(terms.args(formula), has_equality)) return {};

  std::vector<Member> members;
  HashSet<Term> seen;
  for (const Term literal : conjuncts(terms, terms.arg(formula, 0))) {
    if (terms.kind(literal) != Kind::Eq) continue;
    for (const Term side : terms.args(literal)) {
      if (seen.insert(side).second) members.push_back({side, kTrue});
    }
  }
  for (const Term branch : terms.args(formula)) {
    workspace.budget.charge(10 * (terms.arity(branch) + members.size()));
    Partition partition(terms, conjuncts(terms, branch));
    refine(members, partition);
    if (members.empty()) break;
  }
  return members;
}

}  // namespace

void learn_common_equalities(Workspace& workspace) {
  std::vector<Fact> learned;
  for (const Fact fact : workspace.facts()) {
    for (const auto [term, leader] : common_classes(workspace, fact.formula)) {
      if (term == leader) continue;
      const Term equality = workspace.rewriter.equal(term, leader);
      learned.push_back({equality, workspace.derivation.derive(Rule::Consequence, equality, {fact.reason})});
    }
  }
  for (const Fact fact : learned) workspace.add(fact);
}

}  // namespace herbrand
