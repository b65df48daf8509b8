#include "sat/bdd.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bitset>
#include <vector>

#include "util/random.hpp"

namespace herbrand::sat {
namespace {

constexpr uint32_t kDiagramVariables = 9;
constexpr uint32_t kRows = 1U << kDiagramVariables;
using TruthTable = std::bitset<kRows>;

template <class Value>
TruthTable tabulate(Value value) {
  TruthTable table;
  for (uint32_t row = 0; row < kRows; ++row) table[row] = value(row);
  return table;
}

// Random functions, each as a diagram and as a table.
class DiagramPool {
 public:
  DiagramPool(uint64_t seed, uint32_t max_nodes) : bdds(budget, max_nodes), random_(seed) {
    for (uint32_t index = 0; index < kDiagramVariables; ++index) {
      columns_.push_back(tabulate([&](uint32_t row) { return (row >> index & 1) != 0; }));
      functions_.push_back({bdds.variable(index), columns_.back()});
    }
    const std::vector<Function> variables = functions_;
    functions_.insert(functions_.end(), variables.begin(), variables.end());
  }

  void replace_one() {
    const Function made = make(pick(), pick(), pick());
    functions_[kDiagramVariables + random_.below(kDiagramVariables)] = made;
  }

  void check() {
    for (const Function& function : functions_) {
      ASSERT_EQ(table_of(function.bdd), function.table);
      ASSERT_EQ(bdds.support(function.bdd), support_of(function.table));
      for (const Function& other : functions_) ASSERT_EQ(function.bdd == other.bdd, function.table == other.table);
    }
  }

  Budget budget;
  Bdds bdds;

 private:
  struct Function {
    Bdd bdd;
    TruthTable table;
  };

  Function pick() {
    const Function& picked = functions_[random_.below(functions_.size())];
    return random_.below(2) == 0 ? picked : Function{~picked.bdd, ~picked.table};
  }

  [[nodiscard]] TruthTable table_of(const Bdd& bdd) const {
    if (bdd.is_constant()) return bdd.is_true() ? ~TruthTable() : TruthTable();
    const TruthTable& column = columns_[bdd.top()];
    return (column & table_of(bdd.branch(true))) | (~column & table_of(bdd.branch(false)));
  }

  [[nodiscard]] TruthTable cofactor(TruthTable table, uint32_t index, bool value) const {
    table &= value ? columns_[index] : ~columns_[index];
    return table | (value ? table >> (1U << index) : table << (1U << index));
  }

  [[nodiscard]] std::vector<uint32_t> support_of(const TruthTable& table) const {
    std::vector<uint32_t> indices;
    for (uint32_t index = 0; index < kDiagramVariables; ++index) {
      if (cofactor(table, index, true) != table) indices.push_back(index);
    }
    return indices;
  }

  Function make(const Function& f, const Function& g, const Function& h) {
    const uint32_t x = random_.below(kDiagramVariables);
    const uint32_t y = (x + 1 + random_.below(kDiagramVariables - 1)) % kDiagramVariables;
    const auto exists = [&](const TruthTable& table, uint32_t index) {
      return cofactor(table, index, false) | cofactor(table, index, true);
    };
    switch (random_.below(12)) {
      case 0: return {f.bdd & g.bdd, f.table & g.table};
      case 1: return {bdds.and_exists(f.bdd, g.bdd, bdds.cube({{x, y}})), exists(exists(f.table & g.table, x), y)};
      case 2: return {bdds.forall(f.bdd, bdds.variable(x)), ~exists(~f.table, x)};
      case 3:
        return {bdds.restrict(f.bdd, bdds.variable(x) & ~bdds.variable(y)),
                cofactor(cofactor(f.table, x, true), y, false)};
      case 4: {
        const Bdd restricted = bdds.restrict(f.bdd, g.bdd);
        EXPECT_EQ(table_of(restricted) & g.table, f.table & g.table);
        const std::vector<uint32_t> before = bdds.support(f.bdd);
        const std::vector<uint32_t> after = bdds.support(restricted);
        EXPECT_TRUE(std::includes(before.begin(), before.end(), after.begin(), after.end()));
        return {restricted, table_of(restricted)};
      }
      case 5: {
        std::vector<Bdd> images(kDiagramVariables);
        images[x] = g.bdd;
        images[y] = h.bdd;
        return {bdds.compose(f.bdd, images), tabulate([&](uint32_t row) {
                  return f.table[(row & ~(1U << x | 1U << y)) | (g.table[row] ? 1U << x : 0) |
                                 (h.table[row] ? 1U << y : 0)];
                })};
      }
      case 6:
      case 7:
      case 8: return {f.bdd ^ g.bdd, f.table ^ g.table};
      default: return {bdds.ite(f.bdd, g.bdd, h.bdd), (f.table & g.table) | (~f.table & h.table)};
    }
  }

  Random random_;
  std::vector<TruthTable> columns_;
  std::vector<Function> functions_;
};

// True if each of the first `pairs` variables equals its partner among the next: exponential in the first order.
Bdd pairs_are_equal(Bdds& bdds, uint32_t pairs) {
  Bdd result = bdds.constant(true);
  for (uint32_t i = 0; i < pairs; ++i) result = result & ~(bdds.variable(i) ^ bdds.variable(pairs + i));
  return result;
}

TEST(Bdd, AgreesWithTruthTablesThroughCollectionSiftingAndPauses) {
  uint32_t pauses = 0;
  for (uint64_t seed = 0; seed < 6; ++seed) {
    DiagramPool pool(seed, seed % 2 == 0 ? 4000 : 1U << 20);
    for (uint32_t step = 1; step <= 600; ++step) {
      pool.bdds.pause_at(step % 7 == 0 ? pool.budget.work() + 100 : UINT64_MAX);
      try {
        pool.replace_one();
        if (step % 35 == 0 || step % 50 == 0) pool.bdds.reorder();
      } catch (const Bdds::Paused&) {
        ++pauses;
      }
      if (step % 20 != 0) continue;
      ASSERT_NO_FATAL_FAILURE(pool.check()) << "seed " << seed << ", step " << step;
    }
  }
  EXPECT_GT(pauses, 50U);
}

TEST(Bdd, FindsALinearOrderByItself) {
  Budget budget;
  Bdds bdds(budget);
  const Bdd equal = pairs_are_equal(bdds, 32);
  EXPECT_LT(bdds.size(equal), 20'000U);
  bdds.reorder();
  bdds.reorder();
  EXPECT_LT(bdds.size(equal), 200U);
  EXPECT_EQ(pairs_are_equal(bdds, 32), equal);
}

TEST(Bdd, RefusesWhatIsTooLargeAndStaysUsable) {
  Budget budget;
  Bdds bdds(budget, 200);
  const Bdd small = pairs_are_equal(bdds, 2);
  EXPECT_THROW(pairs_are_equal(bdds, 100), Bdds::TooLarge);
  EXPECT_THROW(bdds.variable(Bdds::kMaxVariables), Bdds::TooLarge);
  EXPECT_EQ(pairs_are_equal(bdds, 2), small);
}

}  // namespace
}  // namespace herbrand::sat
