#include "engine/counting/region_finder.hpp"

#include <algorithm>
#include <tuple>

#include "engine/counting/separation.hpp"

namespace herbrand::counting {
namespace {

// How long to look for a heavier region once there is one.
constexpr uint32_t kFurtherSteps = 30;

// Whether a set of this weight lowers the bound by taking this value.
bool is_loss(const Rational& weight, Truth value) { return weight.sign() == (value == Truth::True ? -1 : 1); }

}  // namespace

RegionFinder::RegionFinder(Environment environment, const Family& family, uint32_t family_index, uint32_t first_set)
    : terms_(environment.terms), budget_(environment.budget), family_(family_index), first_set_(first_set) {
  HashMap<Term, uint32_t> gate_of;
  const auto add_gate = [&](Term term) {
    budget_.charge(10);
    gate_of.emplace(term, gates_.size());
    gates_.push_back({term});
  };
  const auto enter = [&](Term term) {
    if (!gate_of.contains(term) && !is_connective(terms_, term)) add_gate(term);
    return !gate_of.contains(term);
  };
  for (const CountedSet& set : family.sets) {
    walk(terms_, set.body, enter, [&](Term connective) {
      add_gate(connective);
      for (const Term arg : terms_.args(connective)) {
        gates_.back().inputs.push_back(gate_of.at(arg));
        gates_[gate_of.at(arg)].outputs.push_back(gates_.size() - 1);
      }
    });
    roots_.push_back(gate_of.at(set.body));
  }
  const auto fix = [&](Term term, bool value) {
    const auto found = gate_of.find(term);
    if (found != gate_of.end() && gates_[found->second].value == Truth::Unknown) assign(found->second, value);
  };
  fix(kTrue, true);
  fix(kFalse, false);
  for (const Term name : family.named) {
    const Term is_named = environment.rewriter.equal(environment.terms.var(0, family.domain[0]), name);
    // Of a datatype it may have become a formula about the fields.
    if (terms_.kind(is_named) == Kind::Eq || terms_.kind(is_named) == Kind::Test) {
      if (!is_connective(terms_, is_named)) fix(is_named, false);
    }
  }
  fixed_ = trail_.size();
}

void RegionFinder::assign(uint32_t gate, bool value) {
  gates_[gate].value = truth_of(value);
  trail_.push_back(gate);
  for (size_t next = trail_.size() - 1; next < trail_.size(); ++next) {
    const Gate& decided = gates_[trail_[next]];
    if (is_loss(decided.weight, decided.value)) bound_ -= decided.weight.abs();
    budget_.charge(2 + decided.outputs.size());
    for (const uint32_t output : decided.outputs) {
      if (gates_[output].value != Truth::Unknown) continue;
      gates_[output].value = evaluate(gates_[output]);
      if (gates_[output].value != Truth::Unknown) trail_.push_back(output);
    }
  }
}

void RegionFinder::undo(size_t trail_size) {
  for (; trail_.size() > trail_size; trail_.pop_back()) {
    Gate& gate = gates_[trail_.back()];
    if (is_loss(gate.weight, gate.value)) bound_ += gate.weight.abs();
    gate.value = Truth::Unknown;
  }
}

Truth RegionFinder::evaluate(const Gate& gate) const {
  const auto input = [&](size_t index) { return gates_[gate.inputs[index]].value; };
  const Kind kind = terms_.kind(gate.term);
  if (kind == Kind::Not) return truth_of(input(0) == Truth::False);
  if (kind == Kind::Eq) {
    return input(0) == Truth::Unknown || input(1) == Truth::Unknown ? Truth::Unknown : truth_of(input(0) == input(1));
  }
  if (kind == Kind::Ite) {
    if (input(0) != Truth::Unknown) return input(input(0) == Truth::True ? 1 : 2);
    return input(1) == input(2) ? input(1) : Truth::Unknown;
  }
  budget_.charge(gate.inputs.size() / 8);
  const Truth absorbing = truth_of(kind == Kind::Or);
  Truth result = truth_of(kind == Kind::And);
  for (size_t i = 0; i < gate.inputs.size(); ++i) {
    if (input(i) == absorbing) return absorbing;
    if (input(i) == Truth::Unknown) result = Truth::Unknown;
  }
  return result;
}

// Those on which an open set still depends.
std::vector<uint32_t> RegionFinder::open_atoms(bool weighted_only) {
  ++visits_;
  std::vector<uint32_t> pending;
  for (const uint32_t root : roots_) {
    if (!weighted_only || !gates_[root].weight.is_zero()) pending.push_back(root);
  }
  std::vector<uint32_t> atoms;
  while (!pending.empty()) {
    const uint32_t index = pending.back();
    pending.pop_back();
    budget_.charge();
    Gate& gate = gates_[index];
    if (gate.value != Truth::Unknown || gate.visit == visits_) continue;
    gate.visit = visits_;
    if (gate.inputs.empty()) atoms.push_back(index);
    pending.insert(pending.end(), gate.inputs.begin(), gate.inputs.end());
  }
  return atoms;
}

// The open sets that would lower the bound if the atom had this value.
std::vector<uint32_t> RegionFinder::losses_with(uint32_t atom, bool value) {
  const size_t trail_size = trail_.size();
  assign(atom, value);
  std::vector<uint32_t> losses;
  for (const uint32_t index : std::span(trail_).subspan(trail_size)) {
    if (is_loss(gates_[index].weight, gates_[index].value)) losses.push_back(index);
  }
  undo(trail_size);
  budget_.charge(4);
  return losses;
}

Rational RegionFinder::total(std::span<const uint32_t> losses, Rational Gate::*amount) const {
  Rational sum;
  for (const uint32_t index : losses) sum += (gates_[index].*amount).abs();
  return sum;
}

// One of the two lists is lost. No part of a weight is claimed twice, so the claims of all atoms add up.
Rational RegionFinder::claim_lesser(const std::vector<uint32_t>& first, std::vector<uint32_t> second) {
  std::erase_if(second, [&](uint32_t index) { return std::ranges::count(first, index) > 0; });
  Rational claim = std::min(total(first, &Gate::unclaimed), total(second, &Gate::unclaimed));
  for (const std::vector<uint32_t>* losses : {&first, &std::as_const(second)}) {
    Rational wanted = claim;
    for (const uint32_t index : *losses) {
      const Rational part = std::min(wanted, gates_[index].unclaimed);
      gates_[index].unclaimed -= part;
      wanted -= part;
    }
  }
  return claim;
}

RegionFinder::Outlook RegionFinder::look_ahead(const Rational& to_beat) {
  for (const uint32_t root : roots_) gates_[root].unclaimed = gates_[root].weight.abs();
  Outlook outlook{bound_, std::nullopt};
  std::tuple<bool, Rational, Rational> best_merit;
  for (const uint32_t atom : open_atoms(true)) {
    const std::vector<uint32_t> if_false = losses_with(atom, false);
    const std::vector<uint32_t> if_true = losses_with(atom, true);
    outlook.bound -= claim_lesser(if_false, if_true);
    if (outlook.bound <= to_beat) return outlook;
    Rational lesser = total(if_false, &Gate::weight);
    Rational greater = total(if_true, &Gate::weight);
    const bool value = greater < lesser;
    if (value) std::swap(lesser, greater);
    // With one side hopeless there is no choice to make.
    std::tuple merit(bound_ - greater <= to_beat, lesser + greater, lesser);
    if (outlook.decision && merit <= best_merit) continue;
    outlook.decision = Decision{atom, value, false, trail_.size()};
    best_merit = std::move(merit);
  }
  if (outlook.decision) return outlook;
  const std::vector<uint32_t> weightless = open_atoms(false);
  if (!weightless.empty()) outlook.decision = Decision{weightless[0], false, false, trail_.size()};
  return outlook;
}

Region RegionFinder::current_region() const {
  Region region{family_, {}, {}};
  for (uint32_t i = 0; i < roots_.size(); ++i) {
    if (gates_[roots_[i]].value == Truth::True) region.sets.push_back(first_set_ + i);
  }
  for (const uint32_t index : std::span(trail_).subspan(fixed_)) {
    const Gate& gate = gates_[index];
    if (gate.inputs.empty() && gate.value == Truth::True) region.true_atoms.push_back(gate.term);
  }
  budget_.charge(10 + roots_.size());
  return region;
}

std::optional<Region> RegionFinder::find(std::span<const Rational> weights, const HashSet<SetIndices>& excluded) {
  undo(fixed_);
  bound_ = 0;
  for (size_t i = 0; i < roots_.size(); ++i) {
    Gate& root = gates_[roots_[i]];
    root.weight = weights[first_set_ + i];
    if (root.value == Truth::True || (root.value == Truth::Unknown && root.weight.sign() > 0)) bound_ += root.weight;
  }
  std::optional<Region> best;
  Rational best_weight;
  std::vector<Decision> decisions;
  for (uint32_t further = 0; further < kFurtherSteps && !budget_.slice_over(); further += best ? 1 : 0) {
    const Outlook outlook = bound_ > best_weight ? look_ahead(best_weight) : Outlook();
    if (outlook.bound > best_weight) {
      if (outlook.decision) {
        decisions.push_back(*outlook.decision);
        assign(outlook.decision->atom, outlook.decision->value);
        continue;
      }
      if (Region region = current_region(); !excluded.contains(region.sets)) {
        best = std::move(region);
        best_weight = bound_;
      }
    }
    while (!decisions.empty() && decisions.back().is_last) decisions.pop_back();
    if (decisions.empty()) break;
    Decision& last = decisions.back();
    undo(last.trail_size);
    last.is_last = true;
    assign(last.atom, !last.value);
  }
  return best;
}

}  // namespace herbrand::counting
