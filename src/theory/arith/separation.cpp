#include "theory/arith/separation.hpp"

#include <algorithm>
#include <optional>

#include "util/options.hpp"

namespace herbrand::arith {

namespace {

constexpr int kSpreadingRounds = 4;
// A disequality that keeps needing a split gets it at once, and not only after a full assignment.
constexpr uint32_t kSplitsBeforeEager = 2;
constexpr size_t kCandidatesPerMove = 8;
constexpr int64_t kStepsInNarrowRange = 64;

}  // namespace

void Separation::pin(Node node) {
  context_.simplex.add_original(sum_, context_.linearizer.affine(node), 1);
  sum_.take(form_);
  is_pinned_.resize(context_.simplex.size(), 0);
  for (const Monomial& part : form_) {
    if (!is_pinned(part.var)) context_.trail.set(is_pinned_, part.var, 1);
  }
}

// Tries to change the node's value, through some non-basic variable on which it depends.
bool Separation::move(Node node) {
  const Var var = context_.linearizer.affine(node).var;
  if (var == kNoVar || context_.bounds.is_fixed(var)) return false;
  context_.simplex.add_nonbasic(sum_, var, 1);
  sum_.take(form_);
  std::erase_if(form_, [&](const Monomial& part) { return context_.bounds.is_fixed(part.var); });
  if (form_.empty()) return false;
  const size_t start = context_.random.below(form_.size());
  for (size_t tried = 0; tried < std::min(form_.size(), kCandidatesPerMove); ++tried) {
    if (move_nonbasic(form_[(start + tried) % form_.size()].var)) return true;
  }
  return false;
}

bool Separation::move_nonbasic(Var var) {
  Simplex& simplex = context_.simplex;
  const Bounds& bounds = context_.bounds;
  if (is_pinned(var)) return false;
  std::optional<Delta> limits[2];  // on the amount
  Rational step = 1;
  bool is_discrete = false;
  const auto respect = [&](Var dependent, const Rational& rate) {
    if (simplex.is_integer(dependent)) {
      is_discrete = true;
      if (!rate.is_integer()) step = lcm(step, rate.denominator());
    }
    for (const Side side : {kLower, kUpper}) {
      if (!bounds.has(dependent, side)) continue;
      Delta room = (bounds.value(dependent, side) - simplex.value(dependent)) / rate;
      const Side limited = through(rate, side);
      if (!limits[limited] || is_beyond(*limits[limited], limited, room)) limits[limited] = std::move(room);
    }
  };
  respect(var, 1);
  for (const Tableau::Occurrence at : context_.tableau.column(var)) {
    context_.budget.charge(8);
    if (is_pinned(context_.tableau.basic(at))) return false;
    respect(context_.tableau.basic(at), context_.tableau.coefficient(at));
    if (limits[kLower] && limits[kLower] == limits[kUpper]) return false;
  }
  if (!is_discrete && limits[kLower] && limits[kUpper]) {
    const Rational width = limits[kUpper]->real - limits[kLower]->real;
    // A power of two keeps denominators small.
    while (width.sign() > 0 && width < step * kStepsInNarrowRange) {
      context_.budget.charge(8);
      step /= 2;
    }
  }
  // Wide enough that a new value is unlikely to be taken.
  const Rational reach = 16 + 8 * static_cast<int64_t>(classes_.attached().size());
  const Rational least = limits[kLower] ? std::max((*limits[kLower] / step).ceil(), -reach) : -reach;
  const Rational most = limits[kUpper] ? std::min((*limits[kUpper] / step).floor(), reach) : reach;
  if (least == most) return false;
  Rational steps = least + context_.random.below((most - least).to_int64().value_or(1));
  if (steps.sign() >= 0) steps += 1;
  simplex.shift(var, steps * step);
  return true;
}

bool Separation::is_violated(Node equality) {
  context_.budget.charge(2);
  if (!context_.egraph.is_matchable(equality)) return false;
  const Node a = classes_.delegate(context_.egraph.arg(equality, 0));
  const Node b = classes_.delegate(context_.egraph.arg(equality, 1));
  return a && b && context_.value(a) == context_.value(b);
}

bool Separation::separate_disequal() {
  for (int round = 0; round < kSpreadingRounds; ++round) {
    bool violated = false;
    bool moved = false;
    for (const Node equality : disequalities_) {
      if (!is_violated(equality)) continue;
      violated = true;
      const uint32_t first = context_.random.below(2);
      moved = move(classes_.delegate(context_.egraph.arg(equality, first))) ||
              move(classes_.delegate(context_.egraph.arg(equality, 1 - first))) || moved;
    }
    if (!violated) return false;
    if (!moved) break;
  }
  const uint64_t before = split_count_;
  for (const Node equality : disequalities_) {
    if (is_violated(equality)) split(equality);
  }
  return split_count_ > before;
}

void Separation::add_disequality(Node equality) {
  context_.trail.push_back(disequalities_, equality);
  if (trichotomies_.empty() || !context_.egraph.is_matchable(equality)) return;
  const auto known = trichotomies_.find(equality);
  if (known != trichotomies_.end() && known->second.uses >= kSplitsBeforeEager) split(equality);
}

void Separation::split(Node equality) {
  TermStore& terms = context_.terms;
  const Term atom = context_.egraph.term(equality);
  auto& [less, greater, uses] = trichotomies_[equality];
  if (uses++ == 0) {
    const Affine difference = context_.linearizer.difference(terms.arg(atom, 0), terms.arg(atom, 1));
    less = terms.negate(context_.linearizer.zero_bound(difference, kLower));
    greater = terms.negate(context_.linearizer.zero_bound(difference, kUpper));
  }
  ++split_count_;
  context_.host.require({atom, less, greater});
}

bool Separation::separate_shared() {
  std::vector<Classes::Group> groups = classes_.coincidences(true);
  bool moved_any = false;
  for (int round = 0; round < kSpreadingRounds && !groups.empty(); ++round) {
    bool moved = false;
    for (const Classes::Group& group : groups) {
      const Delta value = context_.value(group[0]);
      size_t left = group.size();
      for (size_t at = group.size(); at-- > 0 && left > 1;) {
        if (context_.value(group[at]) == value && !move(group[at])) continue;
        moved = true;
        --left;
      }
    }
    if (!moved) break;
    moved_any = true;
    groups = classes_.coincidences(true);
  }
  if (moved_any) {
    if (separate_disequal()) return true;
    groups = classes_.coincidences(true);
  }
  // Not through the rewriter: the atom must have these very nodes as its sides, so that it merges them.
  for (const Classes::Group& group : groups) {
    for (size_t at = 1; at < group.size(); ++at) {
      const Term a = context_.egraph.term(group[at - 1]);
      const Term b = context_.egraph.term(group[at]);
      context_.host.split(context_.terms.make(Kind::Eq, {std::min(a, b), std::max(a, b)}));
      ++split_count_;
    }
  }
  return !groups.empty();
}

void Separation::remove_infinitesimals() {
  if (!context_.simplex.has_strict_bounds()) return;
  std::vector<Delta> values;
  for (const Node node : classes_.attached()) values.push_back(context_.value(node));
  context_.budget.charge(values.size() * 8);
  if (std::ranges::all_of(values, &Delta::is_standard)) return;
  std::ranges::sort(values);
  Rational number = context_.simplex.largest_infinitesimal();
  for (size_t at = 1; at < values.size(); ++at) {
    const Delta gap = values[at] - values[at - 1];
    while (gap.infinitesimal.sign() < 0 && (gap.real + gap.infinitesimal * number).sign() <= 0) {
      context_.budget.charge(16);
      number /= 2;
    }
  }
  context_.simplex.replace_infinitesimal(number);
}

void Separation::build_model() {
  remove_infinitesimals();
  invented_.clear();
  next_invented_ = 0;
  for (const Node node : classes_.attached()) {
    next_invented_ = std::max(next_invented_, context_.value(node).floor() + 1);
  }
}

Rational Separation::model_value(Node node) {
  if (const Node delegate = classes_.delegate(node)) return context_.value(delegate).real;
  const auto [place, is_new] = invented_.try_emplace(context_.egraph.root(node), next_invented_);
  if (is_new) next_invented_ += 1;
  return place->second;
}

}  // namespace herbrand::arith
