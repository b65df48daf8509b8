// Resolution, and the rules that rearrange a clause.
#include <algorithm>

#include "check/alethe/rule.hpp"

namespace herbrand::check::alethe {
namespace {

// Unit propagation in linear time. A clause that is not yet unit waits, with a count of its open literals.
class Propagation {
 public:
  explicit Propagation(Step& step) : step_(step) {
    for (TermSet& atoms : step.scratch) atoms.clear();
  }

  bool refutes_negated_conclusion() {
    for (const Term formula : step_.clause) {
      const Literal literal = literal_of(step_.terms, formula);
      if (holds(literal)) return true;
      assign(opposite(literal));
    }
    // Read backwards, each premise of a chain of resolutions is unit, and none has to wait.
    for (size_t i = step_.premises.size(); i-- > 0;) {
      if (visit(i)) return true;
      if (open_counts_.empty()) falsified_.clear();
      while (!falsified_.empty()) {
        const auto entry = waiting_.find(code(falsified_.back()));
        falsified_.pop_back();
        if (entry == waiting_.end()) continue;
        for (const uint32_t premise : entry->second) {
          if (--open_counts_[premise] == 1 && visit(premise)) return true;
        }
      }
    }
    return false;
  }

 private:
  static Literal opposite(Literal literal) { return {literal.atom, !literal.is_positive}; }
  static uint64_t code(Literal literal) { return pair_key(literal.atom.id, literal.is_positive ? 1 : 0); }
  [[nodiscard]] bool holds(Literal literal) const { return step_.scratch[literal.is_positive].contains(literal.atom); }
  void assign(Literal literal) {
    if (step_.scratch[literal.is_positive].insert(literal.atom)) falsified_.push_back(opposite(literal));
  }

  // Returns whether the premise is false.
  bool visit(uint32_t premise) {
    step_.budget.charge(step_.premises[premise].size() + 1);
    open_.clear();
    for (const Term formula : step_.premises[premise]) {
      const Literal literal = literal_of(step_.terms, formula);
      if (holds(literal)) return false;
      if (!holds(opposite(literal))) open_.push_back(literal);
    }
    std::sort(open_.begin(), open_.end());
    open_.erase(std::unique(open_.begin(), open_.end()), open_.end());
    if (open_.size() == 1) assign(open_[0]);
    if (open_.size() > 1) {
      open_counts_.resize(step_.premises.size());
      open_counts_[premise] = open_.size();
      for (const Literal literal : open_) waiting_[code(literal)].push_back(premise);
    }
    return open_.empty();
  }

  Step& step_;
  std::vector<Literal> falsified_;
  std::vector<Literal> open_;
  std::vector<uint32_t> open_counts_;
  HashMap<uint64_t, std::vector<uint32_t>> waiting_;
};

bool resolution(Step& step, Shape&) {
  return Propagation(step).refutes_negated_conclusion() ||
         step.reject("unit propagation on the premises does not refute the negated conclusion");
}

bool includes(Step& step, Terms whole, Terms part) {
  TermSet& members = step.scratch[0];
  members.clear();
  for (const Term literal : whole) members.insert(literal);
  return std::ranges::all_of(part, [&](Term literal) { return members.contains(literal); });
}

bool weakening(Step& step, Shape&) {
  return includes(step, step.clause, step.premises[0]) || step.reject("a literal of the premise is missing");
}

bool contraction(Step& step, Shape& shape) {
  return weakening(step, shape) && (includes(step, step.premises[0], step.clause) || step.reject("a literal is new"));
}

bool reordering(Step& step, Shape& shape) {
  return step.clause.size() == step.premises[0].size() && contraction(step, shape);
}

bool tautology(Step& step, Shape&) {
  Step alone{step.terms, step.formulas, step.budget, 0, step.premises[0]};
  return Propagation(alone).refutes_negated_conclusion();
}

constexpr Rule kClauseRules[] = {
    {"resolution", "", resolution, Rule::kAnyNumber},
    {"th_resolution", "", resolution, Rule::kAnyNumber},
    {"weakening", "", weakening, 1},
    {"contraction", "", contraction, 1},
    {"reordering", "", reordering, 1},
    {"tautology", "true", tautology, 1},
};

}  // namespace

Rules clause_rules() { return kClauseRules; }

}  // namespace herbrand::check::alethe
