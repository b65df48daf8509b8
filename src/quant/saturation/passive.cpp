#include "quant/saturation/passive.hpp"

#include <algorithm>

#include "quant/saturation/relevance.hpp"

namespace herbrand::saturation {
namespace {

constexpr uint32_t kLastRank = 1 << 13;
constexpr uint32_t kRanksPerDepth = 64;
constexpr uint64_t kLeastReach = 20'000;
constexpr uint64_t kReachPerPop = 8;
constexpr uint64_t kRankedPerHorizon = 1 << 12;

}  // namespace

Passive::Passive(const Alphabet& alphabet, std::span<const InputClause> input, const Options& options, Budget& budget)
    : budget_(budget), queues_(1), age_interval_(options.age_interval) {
  const std::vector<uint32_t> distances = distances_from_goal(alphabet, input);
  std::vector<std::string_view> names{"age"};
  for (const std::string_view name : split(options.clause_selection, ',')) {
    if (name == "goal-only") continue;
    turns_.push_back(std::ranges::find(names, name) - names.begin());
    if (turns_.back() < names.size()) continue;
    names.push_back(name);
    queues_.push_back(make_queue(name, distances));
  }
}

Passive::Queue Passive::make_queue(std::string_view name, std::span<const uint32_t> distances) {
  struct Recipe {
    std::string_view name;
    std::array<uint8_t, 4> by_distance;
    uint32_t variable_weight;
    uint32_t larger_side_quarters;
    uint32_t positive_quarters;
    uint32_t literal_weight = 0;
    uint32_t condition_weight = 0;
  };
  static constexpr Recipe kRecipes[] = {
      {"size", {2, 2, 2, 2}, 1, 4, 4},         {"maximal", {3, 3, 3, 3}, 2, 8, 6},
      {"goal", {1, 6, 6, 6}, 5, 6, 5},         {"support", {2, 4, 4, 4}, 4, 6, 4},
      {"relevant", {2, 4, 7, 10}, 3, 5, 4},    {"flat", {2, 2, 2, 2}, 2, 4, 4, 0, 2},
      {"short", {2, 3, 3, 3}, 2, 4, 4, 12, 1},
  };
  const Recipe& recipe = *std::ranges::find(kRecipes, name, &Recipe::name);
  Queue queue{{}, recipe.larger_side_quarters, recipe.positive_quarters, name == "support"};
  queue.literal_weight = recipe.literal_weight;
  queue.condition_weight = recipe.condition_weight;
  queue.weights.reserve(distances.size() + 2);
  for (const uint32_t distance : distances) queue.weights.push_back(recipe.by_distance[std::min(distance, 3U)]);
  queue.weights.push_back(recipe.by_distance.back());
  queue.weights.push_back(recipe.variable_weight);
  return queue;
}

uint32_t Passive::weigh(const Queue& queue, const Clause& clause) {
  const uint32_t last = queue.weights.size() - 2;
  const auto weigh_term = [&](Flat term) {
    uint32_t weight = 0;
    for (const Cell cell : cells_of(term)) {
      const uint32_t number = std::min(number_of(cell.head()), last);
      weight += queue.weights[number + (cell.is_variable() ? 1 : 0)];
    }
    return weight;
  };
  uint32_t sixteenths = 16 * queue.condition_weight * clause.conditions.size();
  for (const Flat literal : Row(clause.cells)) {
    const uint32_t left = weigh_term(literal->is_equation() ? left_of(literal) : literal);
    const uint32_t right = literal->is_equation() ? weigh_term(right_of(literal)) : 1;
    const uint32_t quarters = std::max(left, right) * queue.larger_side_quarters + std::min(left, right) * 4;
    sixteenths += 16 * queue.literal_weight + quarters * (literal->is_negative() ? 4 : queue.positive_quarters);
  }
  return std::min(sixteenths / 16, kLastRank);
}

bool Passive::rank(const Clause& clause) {
  if (++ranked_ % kRankedPerHorizon == 0) move_horizons();
  budget_.charge(2 + queues_.size() * clause.cells.size() / 10);
  const uint32_t size = std::min<uint32_t>(clause.cells.size(), kRanksPerDepth - 1);
  const bool is_goal = clause.depth == 0 && clause.is_from_goal;
  queues_[0].rank = is_goal ? 0 : std::min(clause.depth * kRanksPerDepth + size, kLastRank);
  for (Queue& queue : std::span(queues_).subspan(1)) {
    queue.rank = queue.is_for_goal_only && !clause.is_from_goal ? UINT32_MAX : weigh(queue, clause);
  }
  return std::ranges::any_of(queues_,
                             [](const Queue& queue) { return queue.rank <= std::min(queue.horizon, kLastRank); });
}

void Passive::push(ClauseId id, bool must_stay) {
  budget_.charge(2 * queues_.size());
  for (Queue& queue : queues_) {
    if (queue.rank > kLastRank || (queue.rank > queue.horizon && !must_stay)) continue;
    if (queue.rank >= queue.buckets.size()) queue.buckets.resize(queue.rank + 1);
    queue.buckets[queue.rank].clauses.push_back(id);
    queue.lowest = std::min(queue.lowest, queue.rank);
  }
}

void Passive::move_horizons() {
  for (Queue& queue : queues_) {
    uint64_t reach = kLeastReach + kReachPerPop * pops_;
    if (&queue == queues_.data()) reach /= age_interval_;
    uint64_t ahead = 0;
    uint32_t rank = queue.lowest;
    for (; rank < queue.buckets.size() && ahead < reach; ++rank) {
      ahead += queue.buckets[rank].clauses.size() - queue.buckets[rank].taken;
    }
    queue.horizon = ahead < reach ? UINT32_MAX : std::max(rank, 2U) - 2;
  }
}

ClauseId Passive::pop_from(Queue& queue, const ClauseStore& clauses) {
  for (; queue.lowest < queue.buckets.size(); ++queue.lowest) {
    Bucket& bucket = queue.buckets[queue.lowest];
    while (bucket.taken < bucket.clauses.size()) {
      budget_.charge(3);
      const ClauseId id = bucket.clauses[bucket.taken++];
      if (clauses[id].standing == Standing::Passive) return id;
    }
    bucket.clauses.clear();
    bucket.taken = 0;
  }
  return {};
}

ClauseId Passive::pop(const ClauseStore& clauses) {
  const bool is_by_age = pops_++ % age_interval_ == 0 || turns_.empty();
  ClauseId id = pop_from(queues_[is_by_age ? 0 : turns_[weight_pops_++ % turns_.size()]], clauses);
  for (size_t i = queues_.size(); !id && i > 0; --i) id = pop_from(queues_[i - 1], clauses);
  return id;
}

}  // namespace herbrand::saturation
