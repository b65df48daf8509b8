// Follows the Boolean structure of a formula down to parts that a Watcher can take, and combines their verdicts.
#include <algorithm>
#include <map>

#include "synth/game/arena.hpp"
#include "synth/game/watcher.hpp"
#include "synth/ltl/normal_form.hpp"
#include "synth/pausing.hpp"

namespace herbrand::synth {
namespace {

using sat::Edge;

// Of alternating conjunctions and disjunctions, as the builder recurses on them.
constexpr uint32_t kDeepestCondition = 300;

struct Condition {
  // Settled: `edge` is constant from some step on, and that is the verdict. Recurs: it holds infinitely often.
  // All: each of `parts` is met.
  enum class Kind : uint8_t { Settled, Recurs, All };

  Kind kind;
  Edge edge;
  bool is_negated = false;  // never if settled
  std::vector<Condition> parts{};
};

Condition operator!(Condition condition) {
  if (condition.kind == Condition::Kind::Settled) {
    condition.edge = ~condition.edge;
  } else {
    condition.is_negated = !condition.is_negated;
  }
  return condition;
}

struct Descent {
  uint32_t depth = 0;
  // Once Untils are being taken from under Releases, -1 below an odd number of negations and else 1. Doing the same
  // to a negation would undo that work for ever.
  int sign = 0;

  [[nodiscard]] Descent down(bool negates = false) const { return {depth + 1, negates ? -sign : sign}; }
};

class ArenaBuilder {
 public:
  ArenaBuilder(const Specification& specification, Budget& budget)
      : formulas_(*specification.formulas), budget_(budget), arena_(specification.signal_count) {
    first_ = ~arena_.add_latch();
    arena_.set_next(first_, sat::kTrueEdge);
  }

  Arena build(Formula formula) {
    arena_.condition = encode(conjunction(formula, {}));
    return std::move(arena_);
  }

 private:
  Condition condition_of(Formula formula, Descent at) {
    if (at.depth > kDeepestCondition) throw TooLarge();
    if (const auto found = known_.find(formula); found != known_.end()) return found->second;
    if (const auto found = known_.find(~formula); found != known_.end()) return !found->second;
    return known_[formula] = conjunction(formula, at);
  }

  // At depth 0 a violation loses at once. Deeper down, a latch remembers it.
  Condition conjunction(Formula formula, Descent at) {
    Watcher watcher(formulas_, arena_, first_, budget_);
    std::vector<Condition> parts;
    for (const Formula conjunct : formulas_.conjuncts(formula, budget_)) {
      charge_or_pause(budget_, 50);
      if (is_guarded_safety(conjunct)) {
        watcher.watch(conjunct, first_);
      } else if (!formulas_.has_release(conjunct) || formulas_.conjuncts(~conjunct, budget_).size() > 1) {
        parts.push_back(!condition_of(~conjunct, at.down(true)));
      } else if (const Formula lifted = lift_limit(formulas_, conjunct, budget_)) {
        parts.push_back(condition_of(lifted, at.down()));
      } else if (const Formula cases = at.sign == 0 ? lift_invariants(formulas_, conjunct) : Formula()) {
        parts.push_back(condition_of(cases, at.down()));
      } else if (formulas_.is_infinitely_often(conjunct)) {
        parts.push_back(recurrence(conjunct, at));
      } else if (formulas_.is_recurrence(conjunct)) {
        watcher.watch(conjunct, first_);
      } else if (formulas_.is_recurrence(~conjunct) || formulas_.is_infinitely_often(~conjunct) || at.sign < 0) {
        parts.push_back(!condition_of(~conjunct, at.down(true)));
      } else {
        parts.push_back(condition_of(remove_released_until(formulas_, conjunct, budget_), {at.depth + 1, 1}));
      }
    }
    watcher.build();
    for (const Edge colour : watcher.colours()) parts.push_back({Condition::Kind::Recurs, colour});
    if (at.depth == 0) {
      for (const Edge violation : watcher.violations()) arena_.invariants.push_back(~violation);
    } else if (!watcher.violations().empty()) {
      const Edge has_failed = arena_.add_latch();
      arena_.set_next(has_failed, arena_.aig.disjoin(has_failed, arena_.aig.disjoin(watcher.violations())));
      parts.push_back({Condition::Kind::Settled, ~has_failed});
    }
    return all_of(std::move(parts));
  }

  // A disjunction of several invariants is cheaper with a latch for each than with an automaton for all.
  [[nodiscard]] bool is_guarded_safety(Formula f) const {
    if (formulas_.has_until(f)) return false;
    const std::vector<Formula>& operands = formulas_.operands(f);
    return formulas_.op(f) != Op::Or ||
           std::count_if(operands.begin(), operands.end(), [&](Formula g) { return formulas_.has_release(g); }) < 2;
  }

  // G F a: wait until a has come true for some step, and start again.
  Condition recurrence(Formula formula, Descent at) {
    const Formula goal = formulas_.right(formulas_.right(formula));
    if (formulas_.has_release(goal)) {
      return condition_of(remove_recurring_release(formulas_, formula, budget_), at.down());
    }
    const size_t first_latch = arena_.latches.size();
    Watcher watcher(formulas_, arena_, first_, budget_);
    watcher.watch(~goal, sat::kTrueEdge);
    watcher.build();
    const Edge is_reached = arena_.aig.disjoin(watcher.violations());
    for (size_t i = first_latch; i < arena_.latches.size() && formulas_.has_until(goal); ++i) {
      arena_.latches[i].next = arena_.aig.conjoin(arena_.latches[i].next, ~is_reached);
    }
    return {Condition::Kind::Recurs, is_reached};
  }

  // Settled parts go into the colours of the others, and parts that must each cease become one.
  Condition all_of(std::vector<Condition> given) {
    Edge settled = sat::kTrueEdge;
    Edge ceasing = sat::kFalseEdge;
    std::vector<Condition> parts;
    for (size_t i = 0; i < given.size(); ++i) {
      Condition part = std::move(given[i]);
      if (part.kind == Condition::Kind::Settled) {
        settled = arena_.aig.conjoin(settled, part.edge);
      } else if (part.kind == Condition::Kind::Recurs && part.is_negated) {
        ceasing = arena_.aig.disjoin(ceasing, part.edge);
      } else if (part.kind == Condition::Kind::All && !part.is_negated) {
        std::move(part.parts.begin(), part.parts.end(), std::back_inserter(given));
      } else {
        parts.push_back(std::move(part));
      }
    }
    if (ceasing != sat::kFalseEdge) parts.push_back({Condition::Kind::Recurs, ceasing, true});
    if (parts.empty() || settled == sat::kFalseEdge) return {Condition::Kind::Settled, settled};
    for (Condition& part : parts) force(part, ~settled, false);
    if (parts.size() == 1) return std::move(parts.front());
    return {Condition::Kind::All, {}, false, std::move(parts)};
  }

  // Gives the condition this verdict wherever `settled` ends up true.
  void force(Condition& condition, Edge settled, bool verdict) {
    charge_or_pause(budget_, 10);
    verdict = verdict != condition.is_negated;
    for (Condition& part : condition.parts) force(part, settled, verdict);
    if (condition.kind == Condition::Kind::Recurs) {
      condition.edge = arena_.aig.conjoin(condition.edge ^ verdict, ~settled) ^ verdict;
    }
  }

  Edge encode(const Condition& condition) {
    Edge result = sat::kTrueEdge;
    if (condition.kind == Condition::Kind::All) {
      for (const Condition& part : condition.parts) result = arena_.conditions.conjoin(result, encode(part));
    } else if (condition.edge.is_constant()) {
      result = condition.edge;
    } else {
      std::vector<Edge>& colours = arena_.colours;
      const size_t colour = std::find(colours.begin(), colours.end(), condition.edge) - colours.begin();
      if (colour == colours.size()) colours.push_back(condition.edge);
      result = arena_.conditions.input(colour);
    }
    return result ^ condition.is_negated;
  }

  Formulas& formulas_;
  Budget& budget_;
  Arena arena_;
  Edge first_;
  std::map<Formula, Condition> known_;
};

}  // namespace

Arena monitor_arena(const Specification& specification, Budget& budget) {
  return ArenaBuilder(specification, budget).build(specification.formula);
}

}  // namespace herbrand::synth
