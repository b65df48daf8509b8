#include "synth/symbolic/relation.hpp"

#include <algorithm>

namespace herbrand::synth {
namespace {

using sat::Bdd;

constexpr uint32_t kClusterNodes = 400;

// Next comes the part that ends most variables and brings in fewest.
std::vector<Bdd> schedule_parts(Space& space, std::vector<Bdd> parts, const std::vector<Bdd>& to_next,
                                const std::vector<Bdd>& to_now) {
  std::vector<std::vector<uint32_t>> supports;
  supports.reserve(parts.size());
  std::vector<uint32_t> readers(to_next.size());
  std::vector<bool> is_read(to_next.size());
  for (const Bdd& part : parts) {
    supports.push_back(space.bdds().support(part));
    for (const uint32_t variable : supports.back()) ++readers[variable];
  }
  std::vector<Bdd> scheduled;
  while (scheduled.size() < parts.size()) {
    size_t best = 0;
    int best_gain = INT32_MIN;
    for (size_t i = 0; i < parts.size(); ++i) {
      if (!parts[i]) continue;
      space.budget().charge(1 + supports[i].size() / 8);
      int gain = 0;
      for (const uint32_t variable : supports[i]) {
        if (readers[variable] == 1 && !to_now[variable]) gain += 2;
        if (!is_read[variable]) gain -= to_next[variable] ? 1 : 2;
      }
      if (gain > best_gain) std::tie(best, best_gain) = std::pair(i, gain);
    }
    for (const uint32_t variable : supports[best]) {
      --readers[variable];
      is_read[variable] = true;
    }
    scheduled.push_back(std::exchange(parts[best], {}));
  }
  return scheduled;
}

}  // namespace

Relation::Relation(Space& space, std::span<const uint32_t> latches, std::vector<Bdd> parts)
    : bdds_(space.bdds()), to_next_(space.variable_count()), to_now_(space.variable_count()) {
  for (const uint32_t label : latches) {
    to_next_[space.variable_of(label)] = space.next(label);
    to_now_[space.variable_of(label) + 1] = space.now(label);
  }
  clusters_.push_back({bdds_.constant(true), {}, {}});
  for (const Bdd& part : schedule_parts(space, std::move(parts), to_next_, to_now_)) {
    Bdd& last = clusters_.back().relation;
    const Bdd joined = bdds_.size(last) + bdds_.size(part) <= kClusterNodes ? last & part : Bdd();
    if (joined && bdds_.size(joined) <= kClusterNodes) {
      last = joined;
    } else {
      clusters_.push_back({part, {}, {}});
    }
  }
  std::vector<uint32_t> last_reader(space.variable_count());
  for (uint32_t i = 0; i < clusters_.size(); ++i) {
    clusters_[i].forward = clusters_[i].backward = bdds_.constant(true);
    for (const uint32_t variable : bdds_.support(clusters_[i].relation)) last_reader[variable] = i;
  }
  for (uint32_t variable = space.variable_count(); variable-- > 0;) {
    Cluster& cluster = clusters_[last_reader[variable]];
    if (!to_now_[variable]) cluster.forward = cluster.forward & bdds_.variable(variable);
    if (!to_next_[variable]) cluster.backward = cluster.backward & bdds_.variable(variable);
  }
}

Bdd Relation::image(const Bdd& from) {
  Bdd result = from;
  for (const Cluster& cluster : clusters_) result = bdds_.and_exists(result, cluster.relation, cluster.forward);
  return bdds_.compose(result, to_now_);
}

Bdd Relation::preimage(const Bdd& states, const Bdd& condition) {
  Bdd result = bdds_.compose(states, to_next_) & condition;
  for (const Cluster& cluster : clusters_) result = bdds_.and_exists(result, cluster.relation, cluster.backward);
  return result;
}

Bdd Relation::reachable(const Bdd& initial, const Bdd& condition) {
  Bdd reached = initial;
  for (Bdd frontier = initial; !frontier.is_false();) {
    const Bdd fresh = image(frontier & condition) & ~reached;
    reached = reached | fresh;
    frontier = bdds_.size(fresh) < bdds_.size(reached) || fresh.is_false() ? fresh : reached;
  }
  return reached;
}

Bdd Relation::transitions(const Bdd& state, const Bdd& states, const Bdd& condition) {
  Bdd result = bdds_.restrict(condition, state);
  for (const Cluster& cluster : clusters_) result = result & bdds_.restrict(cluster.relation, state);
  return result & bdds_.compose(states, to_next_) & state;
}

}  // namespace herbrand::synth
