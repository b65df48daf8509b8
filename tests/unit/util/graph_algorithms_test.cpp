#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <vector>

#include "util/random.hpp"
#include "util/sorting.hpp"
#include "util/strong_components.hpp"
#include "util/union_find.hpp"

namespace herbrand {
namespace {

constexpr uint32_t kVertexCount = 9;
using Successors = std::array<std::vector<uint32_t>, kVertexCount>;
using Reachable = std::array<std::array<bool, kVertexCount>, kVertexCount>;

Reachable transitive_closure(const Successors& graph) {
  Reachable reaches{};
  for (uint32_t from = 0; from < kVertexCount; ++from) {
    reaches[from][from] = true;
    for (const uint32_t to : graph[from]) reaches[from][to] = true;
  }
  for (uint32_t via = 0; via < kVertexCount; ++via) {
    for (auto& row : reaches) {
      for (uint32_t to = 0; to < kVertexCount; ++to) row[to] = row[to] || (row[via] && reaches[via][to]);
    }
  }
  return reaches;
}

TEST(StrongComponents, AgreeWithReachabilityAndComeLastFirst) {
  Random random(1);
  for (uint32_t round = 0; round < 300; ++round) {
    Successors graph;
    for (uint32_t i = 0; i < round % 20; ++i) {
      const uint32_t from = random.below(kVertexCount);
      graph[from].push_back(random.below(kVertexCount));
    }
    const auto successor = [&](uint32_t vertex, uint32_t arc) {
      return arc < graph[vertex].size() ? std::optional(graph[vertex][arc]) : std::nullopt;
    };
    std::array<uint32_t, kVertexCount> components{};
    uint32_t count = 0;
    const auto number = [&](std::span<const uint32_t> members) {
      ++count;
      for (const uint32_t member : members) components[member] = count;
    };
    StrongComponents search(kVertexCount);
    for (uint32_t root = 0; root < kVertexCount; ++root) search.explore(root, successor, number);
    const Reachable reaches = transitive_closure(graph);
    for (uint32_t a = 0; a < kVertexCount; ++a) {
      for (uint32_t b = 0; b < kVertexCount; ++b) {
        EXPECT_EQ(components[a] == components[b], reaches[a][b] && reaches[b][a]);
        EXPECT_TRUE(!reaches[a][b] || components[b] <= components[a]);
      }
    }
  }
}

TEST(UnionFind, NamesAClassByItsLeastMember) {
  Random random(2);
  for (uint32_t round = 0; round < 100; ++round) {
    Successors graph;
    UnionFind classes(kVertexCount);
    for (uint32_t i = 0; i < round % 10; ++i) {
      const uint32_t a = random.below(kVertexCount);
      const uint32_t b = random.below(kVertexCount);
      EXPECT_EQ(classes.unite(a, b), !transitive_closure(graph)[a][b]);
      graph[a].push_back(b);
      graph[b].push_back(a);
    }
    const Reachable reaches = transitive_closure(graph);
    for (uint32_t a = 0; a < kVertexCount; ++a) {
      EXPECT_EQ(classes.find(a), std::ranges::find(reaches[a], true) - reaches[a].begin());
    }
  }
}

TEST(UnionFind, KeepsTheChosenRoot) {
  UnionFind classes(2);
  EXPECT_EQ(classes.add(2), 2U);
  classes.merge_into(3, 0);
  classes.merge_into(0, 1);
  EXPECT_EQ(classes.find(1), 3U);
  EXPECT_EQ(classes.find(2), 2U);
}

TEST(SortDistinct, FollowsTheGivenOrder) {
  std::vector<int> items{2, 3, 1, 3, 2};
  sort_distinct(items);
  EXPECT_EQ(items, (std::vector{1, 2, 3}));
  sort_distinct(items, std::greater());
  EXPECT_EQ(items, (std::vector{3, 2, 1}));
}

}  // namespace
}  // namespace herbrand
