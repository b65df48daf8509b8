#include "term/values.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "util/random.hpp"

namespace herbrand {
namespace {

class ValuesTest : public testing::Test {
 protected:
  // Each list of sorts is one constructor; Sort() stands for the datatype itself.
  Sort datatype(const std::vector<std::vector<Sort>>& constructors) {
    const Sort sort = terms.declare_datatype("D");
    for (const std::vector<Sort>& sorts : constructors) {
      std::vector<Signature::Field> fields;
      fields.reserve(sorts.size());
      for (const Sort field : sorts) fields.push_back({"s", field ? field : sort});
      terms.add_constructor(sort, "c", fields);
    }
    return sort;
  }
  Sort array(Sort index, Sort element) { return terms.array_sort(index, element); }
  Sort tree_of_arrays() {
    const Sort tree = terms.declare_datatype("Tree");
    const Signature::Field children{"children", array(kBool, tree)};
    terms.add_constructor(tree, "node", {&children, 1});
    terms.add_constructor(tree, "leaf", {});
    return tree;
  }

  TermStore terms;
  Budget budget;
  Values values{terms, budget};
  Cardinalities& cardinalities = values.cardinalities();
  Sort unit = datatype({{}});
  Sort colour = datatype({{}, {}, {}});
  Sort natural = datatype({{Sort()}, {}});
};

TEST_F(ValuesTest, CountsValues) {
  EXPECT_EQ(cardinalities.count(array(kBool, colour)), 9);
  EXPECT_EQ(cardinalities.count(array(kInt, unit)), 1);
  EXPECT_EQ(cardinalities.count(array(natural, unit)), 1);
  EXPECT_EQ(cardinalities.count(datatype({{colour, kBool}, {}})), 7);
  EXPECT_EQ(cardinalities.count(array(array(array(colour, colour), colour), kBool)), Cardinalities::kHuge);
  EXPECT_TRUE(cardinalities.is_infinite(array(kInt, kBool)));
  EXPECT_TRUE(cardinalities.is_infinite(natural));
}

TEST_F(ValuesTest, UninterpretedSortsMayHaveOneElement) {
  const Sort u = terms.declare_sort("U");
  EXPECT_EQ(cardinalities.count(array(kInt, u)), 1);
  EXPECT_FALSE(cardinalities.is_fixed(datatype({{u}, {}})));
  EXPECT_TRUE(cardinalities.is_fixed(array(colour, kBool)));
}

TEST_F(ValuesTest, SeesRecursionThroughArrays) {
  const Sort tree = tree_of_arrays();
  EXPECT_TRUE(cardinalities.is_recursive(tree));
  EXPECT_TRUE(cardinalities.is_recursive(array(kBool, tree)));
  EXPECT_TRUE(cardinalities.is_infinite(array(kBool, tree)));
  EXPECT_FALSE(cardinalities.is_recursive(array(kInt, tree)));
  EXPECT_FALSE(cardinalities.is_recursive(datatype({{natural}})));
}

TEST_F(ValuesTest, ListsEachValueOnce) {
  const Sort u = terms.declare_sort("U");
  values.set_universe_size(u, 3);
  for (const Sort sort : {kBool, u, colour, array(u, kBool), array(array(kBool, kBool), colour), array(kInt, unit),
                          datatype({{u, array(kBool, u)}, {}})}) {
    const Terms all = values.all(sort);
    EXPECT_EQ(all.size(), cardinalities.count(sort));
    const std::set<Term> different(all.begin(), all.end());
    EXPECT_EQ(different.size(), all.size());
    EXPECT_TRUE(different.contains(values.default_value(sort)));
    if (all.size() == 1) continue;
    EXPECT_TRUE(different.contains(values.other_value(sort)));
    EXPECT_NE(values.other_value(sort), values.default_value(sort));
  }
}

TEST_F(ValuesTest, NextValuesAreNew) {
  for (const Sort sort : {kReal, natural, datatype({{}, {kInt, Sort()}}), array(natural, kBool), array(kBool, natural),
                          tree_of_arrays(), datatype({{colour, natural}})}) {
    std::set<Term> seen;
    for (int i = 0; i < 20; ++i) {
      const Term value = values.next_value(sort);
      EXPECT_EQ(terms.sort(value), sort);
      EXPECT_TRUE(seen.insert(value).second);
    }
  }
}

TEST_F(ValuesTest, EqualArraysAreOneTerm) {
  Random random(1);
  const Terms colours = values.all(colour);
  for (const Sort index_sort : {unit, kBool, colour, array(kBool, kBool)}) {
    const Terms indices = values.all(index_sort);
    std::map<std::vector<Term>, Term> term_of_table;
    for (int trial = 0; trial < 200; ++trial) {
      std::vector<Term> table(indices.size(), colours[random.below(3)]);
      Term value = terms.const_array(array(index_sort, colour), table[0]);
      for (int writes = 0; writes < 6; ++writes) {
        const uint32_t at = random.below(indices.size());
        table[at] = colours[random.below(3)];
        value = values.store(value, {{indices[at], table[at]}});
        for (size_t i = 0; i < indices.size(); ++i) ASSERT_EQ(values.select(value, indices[i]), table[i]);
        ASSERT_EQ(term_of_table.emplace(table, value).first->second, value);
      }
    }
  }
}

TEST_F(ValuesTest, HandlesDeepSorts) {
  Sort sort = kBool;
  for (int i = 0; i < 100000; ++i) sort = datatype({{sort}});
  EXPECT_EQ(values.all(sort).size(), 2);
  EXPECT_NE(values.other_value(sort), values.default_value(sort));
}

}  // namespace
}  // namespace herbrand
