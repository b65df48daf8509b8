#include "gq/evaluation.hpp"

#include <algorithm>

namespace herbrand::gq {
namespace {

constexpr uint32_t kNoPosition = UINT32_MAX;

// `is_inside` takes a position in the restriction.
template <class IsInside>
Evaluation read_members(const Phrase& phrase, IsInside&& is_inside) {
  Reader reader(phrase.quantifier);
  Tally tally{0, phrase.restriction.size()};
  for (size_t i = 0; i < tally.total; ++i) {
    reader.read(is_inside(i));
    (is_inside(i) ? tally.witness : tally.counterexample).push_back(phrase.restriction[i]);
  }
  tally.inside = tally.witness.size();
  const bool holds = reader.accepts();
  const bool rests_on_outside = phrase.quantifier.holds(0, tally.total) != holds;
  if (rests_on_outside && phrase.quantifier.holds(tally.total, 0) == holds) tally.witness.clear();
  if (!rests_on_outside) tally.counterexample.clear();
  Evaluation evaluation{holds};
  evaluation.tallies.push_back(std::move(tally));
  return evaluation;
}

// Lists that are increasing and without repeats, from any.
std::vector<Vertices> transposed(const std::vector<Vertices>& lists, size_t count) {
  std::vector<Vertices> result(count);
  for (uint32_t source = 0; source < lists.size(); ++source) {
    for (const uint32_t target : lists[source]) {
      if (result[target].empty() || result[target].back() != source) result[target].push_back(source);
    }
  }
  return result;
}

}  // namespace

// By position on the left, the positions on the right, increasing.
std::vector<Vertices> DataEvaluator::successors(const Individuals& left, const Individuals& right,
                                                const Pairs& relation) const {
  const auto positions_in = [&](const Individuals& members) {
    Vertices positions(universe_, kNoPosition);
    for (uint32_t i = 0; i < members.size(); ++i) positions[members[i]] = i;
    return positions;
  };
  const Vertices on_left = positions_in(left);
  const Vertices on_right = positions_in(right);
  std::vector<Vertices> predecessors(right.size());
  for (const auto& [from, to] : relation) {
    if (on_left[from] != kNoPosition && on_right[to] != kNoPosition)
      predecessors[on_right[to]].push_back(on_left[from]);
  }
  return transposed(predecessors, left.size());
}

Evaluation DataEvaluator::monadic(const Phrase& phrase, const Individuals& scope) const {
  std::vector<bool> is_in_scope(universe_);
  for (const Individual member : scope) is_in_scope[member] = true;
  return read_members(phrase, [&](size_t i) -> bool { return is_in_scope[phrase.restriction[i]]; });
}

Evaluation DataEvaluator::iteration(const Phrase& outer, const Phrase& inner, const Pairs& relation) const {
  const std::vector<Vertices> partners = successors(outer.restriction, inner.restriction, relation);
  return read_members(outer, [&](size_t i) {
    return inner.quantifier.holds(inner.restriction.size() - partners[i].size(), partners[i].size());
  });
}

Evaluation DataEvaluator::cumulative(const Phrase& left, const Phrase& right, const Pairs& relation) const {
  const std::vector<Vertices> forth = successors(left.restriction, right.restriction, relation);
  const std::vector<Vertices> back = transposed(forth, right.restriction.size());
  Evaluation first = read_members(left, [&](size_t i) { return !forth[i].empty(); });
  Evaluation second = read_members(right, [&](size_t i) { return !back[i].empty(); });
  first.holds &= second.holds;
  first.tallies.push_back(std::move(second.tallies[0]));
  return first;
}

Evaluation DataEvaluator::ramsey(const Phrase& phrase, const Pairs& relation) const {
  const std::vector<Vertices> forth = successors(phrase.restriction, phrase.restriction, relation);
  const std::vector<Vertices> back = transposed(forth, forth.size());
  CliqueProblem problem{std::vector<Vertices>(forth.size()), false, static_cast<uint32_t>(forth.size())};
  for (uint32_t i = 0; i < forth.size(); ++i) {
    std::ranges::set_intersection(forth[i], back[i], std::back_inserter(problem.neighbours[i]));
    std::erase(problem.neighbours[i], i);
  }
  return with_clique(std::move(problem), std::array{&phrase});
}

Evaluation DataEvaluator::branching(const Phrase& left, const Phrase& right, const Pairs& relation) const {
  CliqueProblem problem{successors(left.restriction, right.restriction, relation), true,
                        static_cast<uint32_t>(left.restriction.size())};
  std::vector<Vertices> back = transposed(problem.neighbours, right.restriction.size());
  for (Vertices& neighbours : problem.neighbours) {
    for (uint32_t& neighbour : neighbours) neighbour += problem.left_count;
  }
  std::ranges::move(back, std::back_inserter(problem.neighbours));
  return with_clique(std::move(problem), std::array{&left, &right});
}

// A part of a clique is one too, so only the least size that satisfies each quantifier matters.
Evaluation DataEvaluator::with_clique(CliqueProblem problem, std::span<const Phrase* const> phrases) const {
  Evaluation evaluation;
  for (size_t side = 0; side < phrases.size(); ++side) {
    const size_t total = phrases[side]->restriction.size();
    uint32_t& size = problem.sizes[side];
    while (size <= total && !phrases[side]->quantifier.holds(total - size, size)) ++size;
    evaluation.tallies.push_back({size, total});
  }
  const CliqueResult result = find_clique(budget_, problem);
  if (!result.vertices) return {false, {}, result.method};
  for (const uint32_t vertex : *result.vertices) {
    const size_t side = vertex < problem.left_count ? 0 : 1;
    evaluation.tallies[side].witness.push_back(phrases[side]->restriction[vertex - side * problem.left_count]);
  }
  evaluation.holds = true;
  evaluation.method = result.method;
  return evaluation;
}

}  // namespace herbrand::gq
