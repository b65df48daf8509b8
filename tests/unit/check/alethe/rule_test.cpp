#include <gtest/gtest.h>

#include <set>

#include "check/alethe/rule_examples.hpp"
#include "check/alethe/small_problem.hpp"
#include "frontend/smtlib/error.hpp"
#include "util/options.hpp"
#include "util/random.hpp"

namespace herbrand::check::alethe {
namespace {

using smtlib::join;

// The premises are holes, and so is the end.
bool is_accepted(SmallProblem& problem, std::string_view example) {
  const std::vector<std::string_view> parts = split(example, '|');
  const size_t space = parts[0].find(' ');
  std::string proof;
  std::string premises;
  for (size_t i = 2; i < parts.size(); ++i) {
    premises += " h" + std::to_string(i);
    proof += join({"(step h", std::to_string(i), " (cl ", parts[i], ") :rule hole)"});
  }
  proof += join({"(step t (cl ", parts.size() > 1 ? parts[1] : "", ") :rule ", parts[0].substr(0, space),
                 " :premises (", premises, ") :args (", parts[0].substr(space), ")) (step end (cl) :rule hole)"});
  const Verdict verdict = problem.check(proof);
  return verdict.kind == Verdict::Kind::Holey && verdict.holes.size() == 1;
}

bool has_countermodel(std::string_view example) {
  const std::vector<std::string_view> parts = split(example, '|');
  std::string assertions = join({"(assert (not (or ", parts[1], ")))"});
  for (size_t i = 2; i < parts.size(); ++i) assertions += join({"(assert (or ", parts[i], "))"});
  SmallProblem problem(assertions);
  return !problem.is_read() || problem.solve() == Answer::Sat;
}

TEST(AletheRuleTest, RightStepsAreAcceptedAndHaveNoCountermodel) {
  SmallProblem problem;
  for (const char* example : kRightSteps) {
    EXPECT_TRUE(is_accepted(problem, example)) << example;
    EXPECT_FALSE(has_countermodel(example)) << example;
  }
}

TEST(AletheRuleTest, WrongStepsAreRefused) {
  SmallProblem problem;
  for (const char* example : kWrongSteps) EXPECT_FALSE(is_accepted(problem, example)) << example;
}

// Of one sort, or one signature.
constexpr std::string_view kAlikeWords[] = {
    "a b c d",    "p q r true false", "i j k 0 1 2 5", "s t 0.0 1.0 2.0 0.5", "x y",
    "m n",        "l o nil",          "v w #x0 #xf",   "and or => xor =",     "< > <= >= =",
    "+ - *",      "div mod *",        "= distinct",    "forall exists",       "bvadd bvsub bvlshr bvashr",
    "bvult bvslt"};

// Replaces a word, at one place or at all, by one like it.
std::string with_other_word(const std::string& example, Random& random) {
  std::vector<std::string> words{""};
  for (const char c : example) {
    if (c == ' ' || c == '(' || c == ')') {
      words.insert(words.end(), {std::string(1, c), ""});
    } else {
      words.back() += c;
    }
  }
  for (int attempt = 0; attempt < 200; ++attempt) {
    const size_t place = 1 + random.below(words.size() - 1);
    const std::string old = words[place];
    const std::vector<std::string_view> alike = split(kAlikeWords[random.below(std::size(kAlikeWords))], ' ');
    const std::string other(alike[random.below(alike.size())]);
    if (other == old || std::ranges::count(alike, old) == 0) continue;
    words[place] = other;
    if (random.below(3) == 0) std::replace(words.begin() + 1, words.end(), old, other);
    break;
  }
  std::string damaged;
  for (const std::string& word : words) damaged += word;
  return damaged;
}

TEST(AletheRuleTest, ADamagedStepIsRefusedOrStillRight) {
  SmallProblem problem;
  Random random(1);
  std::set<std::string> tried(std::begin(kRightSteps), std::end(kRightSteps));
  size_t accepted = 0;
  for (const std::string example : kRightSteps) {
    for (int round = 0; round < 24; ++round) {
      std::string damaged = with_other_word(example, random);
      if (round % 4 == 1) damaged = with_other_word(damaged, random);
      if (round % 4 == 2) {
        const std::string_view other = kRightSteps[random.below(std::size(kRightSteps))];
        damaged.replace(0, damaged.find(' '), other.substr(0, other.find(' ')));
      }
      if (!tried.insert(damaged).second || !is_accepted(problem, damaged)) continue;
      ++accepted;
      EXPECT_FALSE(has_countermodel(damaged)) << damaged;
    }
  }
  EXPECT_GT(accepted, 200U);
  EXPECT_GT(tried.size(), 3 * accepted);
}

TEST(AletheRuleTest, CircuitsComputeWhatTheStandardSays) {
  using Operation = int (*)(int, int);
  static constexpr auto kSigned = [](int x) { return x - (x >= 8 ? 16 : 0); };
  const std::pair<std::string_view, Operation> operations[] = {
      {"(bvadd v w)", [](int x, int y) { return x + y; }},
      {"(bvsub v w)", [](int x, int y) { return x - y; }},
      {"(bvmul v w v)", [](int x, int y) { return x * y * x; }},
      {"(bvudiv v w)", [](int x, int y) { return y == 0 ? 15 : x / y; }},
      {"(bvurem v w)", [](int x, int y) { return y == 0 ? x : x % y; }},
      {"(bvshl v w)", [](int x, int y) { return x << y; }},
      {"(bvlshr v w)", [](int x, int y) { return x >> y; }},
      {"(bvashr v w)", [](int x, int y) { return kSigned(x) >> y; }},
      {"(bvxor (bvand v w) (bvor v (bvnot w)))", [](int x, int y) { return (x & y) ^ (x | ~y); }},
      {"(ite (bvult v w) v w)", [](int x, int y) { return std::min(x, y); }},
      {"(ite (bvslt v w) v w)", [](int x, int y) { return std::min(kSigned(x), kSigned(y)); }},
      {"((_ extract 5 2) (concat v w))", [](int x, int y) { return (x * 16 + y) >> 2; }},
      {"((_ extract 5 2) ((_ sign_extend 2) v))", [](int x, int) { return kSigned(x) >> 2; }},
  };
  const auto word = [](int value) { return join({"(_ bv", std::to_string(value & 15), " 4)"}); };
  SmallProblem problem;
  for (const auto& [term, operation] : operations) {
    std::string table;
    for (int pair = 0; pair < 256; ++pair) {
      table += join({"(=> (= v ", word(pair / 16), ") (= w ", word(pair), ") (= ", term, " ",
                     word(operation(pair / 16, pair % 16)), "))"});
    }
    EXPECT_TRUE(is_accepted(problem, join({"bitblast | (and ", table, ")"}))) << term;
    EXPECT_FALSE(is_accepted(problem, join({"bitblast | (= v ", term, ")"}))) << term;
  }
}

// A word of four bits over v and w, with its value at each of their pairs.
struct Tabled {
  std::string text;
  std::array<uint8_t, 256> values{};
};

Tabled random_sum(Random& random, int depth) {
  const uint32_t choice = depth == 0 ? random.below(3) : 3 + random.below(7);
  const uint32_t number = random.below(16);
  const Tabled a = depth == 0 ? Tabled() : random_sum(random, random.below(depth));
  const Tabled b = depth == 0 ? Tabled() : random_sum(random, random.below(depth));
  const std::string texts[] = {"v",
                               "w",
                               join({"(_ bv", std::to_string(number), " 4)"}),
                               join({"(bvadd ", a.text, " ", b.text, ")"}),
                               join({"(bvsub ", a.text, " ", b.text, ")"}),
                               join({"(bvmul ", a.text, " ", b.text, ")"}),
                               join({"(bvnot ", a.text, ")"}),
                               join({"(concat ((_ extract 2 0) ", a.text, ") #b0)"}),
                               join({"(concat ((_ extract 1 0) ", a.text, ") ((_ extract 1 0) ", b.text, "))"}),
                               join({"((_ zero_extend 1) ((_ extract 3 1) ", a.text, "))"})};
  Tabled result{texts[choice]};
  for (uint32_t i = 0; i < 256; ++i) {
    const uint32_t x = a.values[i];
    const uint32_t y = b.values[i];
    result.values[i] = std::array{i / 16, i, number, x + y, x - y, x * y, ~x, 2 * x, 4 * x + y % 4, x / 2}[choice] % 16;
  }
  return result;
}

TEST(AletheRuleTest, WordsShareACircuitOnlyIfTheyAreEqual) {
  SmallProblem problem;
  Random random(2);
  for (int round = 0; round < 150; ++round) {
    std::vector<Tabled> words;
    std::string table;
    const uint32_t point = random.below(256);
    for (int i = 0; i < 12; ++i) {
      words.push_back(random_sum(random, 1 + random.below(4)));
      const Tabled& word = words.back();
      const Tabled& other = words[random.below(words.size())];
      const bool are_equal = word.values[point] == other.values[point];
      table += join({"(= ", word.text, " (_ bv", std::to_string(word.values[point]), " 4)) (",
                     are_equal ? "= " : "distinct ", word.text, " ", other.text, ")"});
      const std::string identity = join({"bitblast | (= ", word.text, " ", other.text, ")"});
      EXPECT_EQ(is_accepted(problem, identity), word.values == other.values) << identity;
    }
    const std::string premise = join({" | (= (concat v w) (_ bv", std::to_string(point), " 8))"});
    EXPECT_TRUE(is_accepted(problem, join({"bitblast | (and ", table, ")", premise}))) << table << premise;
  }
}

}  // namespace
}  // namespace herbrand::check::alethe
