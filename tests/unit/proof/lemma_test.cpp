#include <gtest/gtest.h>

#include <algorithm>

#include "proof/lemma/lemma_prover.hpp"
#include "term/printer.hpp"
#include "term/random_terms.hpp"
#include "term/term_fixture.hpp"
#include "term/traversal.hpp"

namespace herbrand::proof {
namespace {

class LemmaTest : public TermFixture {
 protected:
  Term plain(Term literal) {
    bool is_positive = true;
    for (; terms.kind(literal) == Kind::Not; literal = terms.arg(literal, 0)) is_positive = !is_positive;
    return is_positive ? literal : proof.negation(literal);
  }

  bool follows_by_propagation(Line line) {
    TermSet falsified;
    for (const Term literal : proof.clause(line)) falsified.insert(plain(literal));
    for (size_t round = 0; round <= proof[line].premises.size(); ++round) {
      for (size_t i = proof[line].premises.size(); i-- > 0;) {
        std::vector<Term> open;
        for (const Term literal : proof.clause(proof[line].premises[i])) {
          if (!falsified.contains(plain(literal))) open.push_back(plain(literal));
        }
        if (open.empty()) return true;
        if (std::ranges::count(open, open[0]) == std::ssize(open)) falsified.insert(plain(proof.negation(open[0])));
      }
    }
    return false;
  }

  // Resolutions are replayed, and the other lines must hold in the model. Shapes are tested with the checker.
  void expect_sound(Line last, Model& model) {
    for (const Line line : proof.lines_below(last)) {
      if (proof[line].rule == "resolution") {
        EXPECT_TRUE(follows_by_propagation(line)) << text(proof.clause(line));
        continue;
      }
      const Term formula = lowering(terms.make(Kind::Or, proof.clause(line)));
      if (terms.has_quantifier(formula) || proof[line].rule == "assume") continue;
      EXPECT_EQ(model.evaluate(formula), kTrue) << proof[line].rule << " " << text(proof.clause(line));
    }
  }

  bool proves(Clause clause, Lines premises = {}) {
    const Line line = prover.prove(clause, premises);
    if (!line) return false;
    for (const Term literal : proof.clause(line)) {
      EXPECT_TRUE(std::ranges::any_of(clause, [&](Term own) { return plain(own) == plain(literal); })) << text(clause);
    }
    Model model(rewriter, budget);
    for (const Term unknown : {x, y, z}) model.set(unknown, number(below(7) - 3));
    if (premises.empty()) expect_sound(line, model);
    return true;
  }

  std::string text(Terms clause) {
    const Term formula = lowering(terms.make(Kind::Or, clause));
    return terms.has_quantifier(formula) ? "with a binder" : to_string(terms, formula);
  }
  int64_t below(uint64_t bound) { return random.below(bound); }
  Term less(Term s, Term t) { return written(terms, Notation::Less, {s, t}); }
  Term unequal(Term s, Term t) { return negate(equal(s, t)); }
  Term product(Term s, Term t) { return normal(make(Kind::Mul, {s, t})); }
  Term random_sum(Terms unknowns, int64_t largest) {
    std::vector<Term> parts;
    for (const Term unknown : unknowns) parts.push_back(times(below(2 * largest + 1) - largest, unknown));
    return terms.make(Kind::Add, parts);
  }
  // Whether the formula holds wherever the unknowns are between 0 and 2.
  bool holds_in_box(Term formula, Terms unknowns) {
    std::vector<int64_t> digits(unknowns.size());
    for (size_t carry = 0; carry < digits.size();) {
      Model model(rewriter, budget);
      for (size_t i = 0; i < digits.size(); ++i) {
        const bool is_application = terms.arity(unknowns[i]) > 0;
        model.set(is_application ? f(model.evaluate(terms.arg(unknowns[i], 0))) : unknowns[i], number(digits[i]));
      }
      if (model.evaluate(formula) == kFalse) return false;
      for (carry = 0; carry < digits.size() && ++digits[carry] == 3; ++carry) digits[carry] = 0;
    }
    return true;
  }

  Proof proof{terms};
  LemmaProver prover{proof, budget};
  Lowering lowering{terms};
  Random random{1};
};

TEST_F(LemmaTest, ProvesEachStepOfTheRewriter) {
  RandomTerms generator(terms, 1, false);
  Model model(rewriter, budget);
  generator.start(model);
  for (const Symbol symbol : generator.symbols()) generator.interpret(model, symbol, random);
  TermSet done;
  for (int i = 0; i < 6000; ++i) {
    const auto is_new = [&](Term part) { return !terms.is_binder(part) && !done.contains(part); };
    walk(terms, generator.term(generator.sort(), 2 + i % 3), is_new, [&](Term part) {
      done.insert(part);
      std::vector<Term> args;
      for (const Term arg : terms.args(part)) args.push_back(normal(arg));
      const Term before = terms.with_args(part, args);
      const Term after = rewriter.with_args(part, args);
      const Line line = prover.equate(before, after);
      ASSERT_TRUE(line) << to_string(terms, equal(before, after));
      EXPECT_TRUE(std::ranges::equal(proof.clause(line), std::vector{equal(before, after)}));
      expect_sound(line, model);
    });
  }
}

TEST_F(LemmaTest, ProvesJustTheValidClausesOverBoundedIntegers) {
  const std::vector<Term> unknowns{x, y, f(x), f(y)};
  int valid_count = 0;
  for (int round = 0; round < 400; ++round) {
    std::vector<Term> clause;
    for (const Term unknown : unknowns)
      clause.insert(clause.end(), {less(unknown, number(0)), less(number(2), unknown)});
    const auto literal = [&] {
      const Term sum = below(2) == 0 ? random_sum(unknowns, 3) : unknowns[below(4)];
      const Term other = below(2) == 0 ? number(below(5) - 1) : unknowns[below(4)];
      const Term atom = below(2) == 0 ? equal(sum, other) : below(2) == 0 ? at_most(sum, other) : less(other, sum);
      return below(2) == 0 ? atom : negate(atom);
    };
    for (int64_t count = 2 + below(4); count > 0; --count) {
      const Notation connective = below(2) == 0 ? Notation::Xor : Notation::Implies;
      const int64_t shape = below(6);
      clause.push_back(shape > 1    ? literal()
                       : shape == 1 ? both(literal(), literal())
                                    : negate(written(terms, connective, {literal(), literal()})));
    }
    const bool is_valid = holds_in_box(lowering(terms.make(Kind::Or, clause)), unknowns);
    EXPECT_EQ(proves(clause), is_valid) << text(clause);
    valid_count += is_valid ? 1 : 0;
  }
  EXPECT_GT(valid_count, 100);
  EXPECT_LT(valid_count, 300);
}

TEST_F(LemmaTest, ProvesJustTheLongCyclesThatAreContradictory) {
  for (int round = 0; round < 40; ++round) {
    std::vector<Term> clause;
    int64_t rise = 0;
    Term at = x;
    for (int i = round == 0 ? 5000 : 30; i > 0; --i) {
      const Term next = constant(kInt);
      const int64_t step = below(5) - 2;
      const int64_t scale = 1 + below(3);
      const Term low = times(scale, plus(at, number(step)));
      clause.push_back(below(3) == 0 ? unequal(low, times(scale, next)) : less(times(scale, next), low));
      rise += step;
      at = next;
    }
    clause.push_back(at_most(plus(x, number(rise + round % 2)), at));
    const uint64_t start = budget.work();
    EXPECT_EQ(round == 0 ? !!prover.prove(clause) : proves(clause), round % 2 == 0);
    EXPECT_LT(budget.work() - start, 1'000'000U);
  }
}

// For sums t >= 0 and a row d x = b + sum(a t), the mixed-integer cut is sum(g(a) t) >= 1.
TEST_F(LemmaTest, ProvesGomoryCuts) {
  for (int round = 0; round < 300; ++round) {
    std::vector<Term> unknowns(2 + round % 7);
    for (Term& unknown : unknowns) unknown = constant(kInt);
    const int64_t divisor = 2 + below(round % 2 == 0 ? 8 : 60);
    const int64_t offset = 1 + below(divisor - 1);
    std::vector<Term> clause;
    std::vector<Term> row{number(offset)};
    std::vector<Term> cut;
    for (size_t i = 0; i < unknowns.size(); ++i) {
      const Term slack = plus(unknowns[i], random_sum(std::vector{i == 0 ? y : unknowns[below(i)], z}, 2));
      const int64_t rate = 1 + below(divisor - 1);
      clause.push_back(rewriter.less(normal(slack), number(0)));
      row.push_back(times(-rate, slack));
      cut.push_back(times(rate <= offset ? rate * (divisor - offset) : (divisor - rate) * offset, slack));
    }
    clause.push_back(normal(unequal(times(divisor, x), terms.make(Kind::Add, row))));
    clause.push_back(rewriter.at_most(number(offset * (divisor - offset)), normal(terms.make(Kind::Add, cut))));
    EXPECT_TRUE(proves(clause)) << text(clause);
  }
}

TEST_F(LemmaTest, ProvesLemmasOnProducts) {
  const Term zero = number(0);
  const Term xy = product(x, y);
  const Term xz = product(x, z);
  EXPECT_TRUE(proves({unequal(x, number(3)), equal(xy, times(3, y))}));
  EXPECT_TRUE(proves({unequal(x, zero), equal(product(xy, z), zero)}));
  EXPECT_TRUE(proves({at_most(x, zero), at_most(zero, y), at_most(z, zero), less(product(xy, z), zero)}));
  EXPECT_TRUE(proves({at_most(zero, product(xy, xy))}));
  EXPECT_TRUE(proves({at_most(plus(times(14, x), number(-49)), product(x, x))}));
  EXPECT_TRUE(proves({less(x, zero), at_most(z, y), at_most(plus(xy, x), xz)}));
  EXPECT_TRUE(proves({less(x, z), less(z, x), equal(xy, product(y, z))}));
  EXPECT_TRUE(proves({less(number(30), product(x, x)), at_most(x, number(5))}));
  EXPECT_TRUE(
      proves({less(x, number(2)), less(y, number(3)), less(z, number(4)), at_most(number(24), product(xy, z))}));
  EXPECT_TRUE(
      proves({equal(y, zero), at_most(x, plus(product(y, make(Kind::IntDiv, {x, y})), make(Kind::Mod, {x, y})))}));
  EXPECT_TRUE(proves({unequal(f(x), product(y, g(x))), unequal(g(x), product(z, f(y))), unequal(f(y), number(1)),
                      equal(product(x, f(x)), product(xy, z))}));
  EXPECT_FALSE(proves({at_most(zero, xy)}));
}

// Tangents approach the root of two for ever, with ever longer numbers.
TEST_F(LemmaTest, GivesUpWhereOnlyIrrationalsFalsifyTheClause) {
  const Term s = constant(kReal);
  const Term t = constant(kReal);
  EXPECT_FALSE(
      proves({unequal(product(s, s), number(2, kReal)), unequal(product(product(s, t), t), number(3, kReal))}));
}

TEST_F(LemmaTest, ProvesLemmasOnArraysAndDatatypes) {
  const Sort arrays = terms.array_sort(kInt, kInt);
  const Term s = constant(arrays);
  const Term t = constant(arrays);
  const auto read = [&](Term array, Term index) { return make(Kind::Select, {array, index}); };
  const auto write = [&](Term array) { return make(Kind::Store, {array, x, y}); };
  EXPECT_TRUE(proves({unequal(write(s), write(t)), at_most(x, z), equal(read(s, z), read(t, z))}));
  EXPECT_FALSE(proves({unequal(write(s), write(t)), equal(read(s, z), read(t, z))}));
  EXPECT_TRUE(proves({unequal(write(terms.const_array(arrays, y)), terms.const_array(arrays, z)), equal(y, z)}));
  const Sort flags = terms.array_sort(kBool, kInt);
  EXPECT_TRUE(proves(
      {unequal(make(Kind::Store, {terms.const_array(flags, x), a, z}), terms.const_array(flags, y)), equal(x, y)}));

  const Sort lists = terms.declare_datatype("List");
  const Signature::Field fields[] = {{"head", kInt}, {"tail", lists}};
  const Term nil = terms.apply(terms.add_constructor(lists, "nil", {}));
  const Symbol cons = terms.add_constructor(lists, "cons", fields);
  const Term u = constant(lists);
  const Term v = constant(lists);
  EXPECT_TRUE(proves({unequal(u, terms.apply(cons, {x, v})), unequal(v, terms.apply(cons, {y, u}))}));
  EXPECT_TRUE(proves({unequal(u, terms.apply(cons, {x, v})), unequal(u, terms.apply(cons, {y, nil})), at_most(x, y)}));
  EXPECT_TRUE(proves({terms.test(cons, u), equal(u, nil)}));
  EXPECT_TRUE(proves({negate(terms.test(cons, u)), unequal(u, terms.apply(terms.info(cons).selectors[1], {u}))}));
  EXPECT_FALSE(proves({equal(u, nil), equal(v, nil), equal(u, v)}));
}

TEST_F(LemmaTest, UsesPremisesAndFormulasAsArguments) {
  const Symbol wrap = terms.declare_symbol("wrap", {kBool}, kInt);
  EXPECT_TRUE(proves({a, b, equal(terms.apply(wrap, {a}), terms.apply(wrap, {either(a, b)}))}));
  EXPECT_TRUE(proves({less(y, x), equal(terms.apply(wrap, {at_most(x, y)}), terms.apply(wrap, {kTrue}))}));
  EXPECT_TRUE(proves({equal(f(x), f(y)), equal(x, y), a, unequal(x, terms.apply(wrap, {equal(x, y)})),
                      unequal(y, terms.apply(wrap, {a}))}));
  EXPECT_TRUE(proves({a, negate(a)}));
  EXPECT_TRUE(proves({negate(a), equal(x, make(Kind::Ite, {a, x, y}))}));
  const Term all = forall(1, p(var(0)));
  const Line rule = proof.assume(written(terms, Notation::Implies, {all, equal(x, y)}));
  EXPECT_TRUE(proves({equal(f(y), f(x))}, {rule, proof.assume(all)}));
  EXPECT_FALSE(proves({equal(f(y), f(x))}, {rule}));
}

TEST_F(LemmaTest, ProvesWideStepsOfTheRewriter) {
  const Sort arrays = terms.array_sort(kInt, kInt);
  Term array = constant(arrays);
  Term tree = number(0);
  std::vector<Term> mixed;
  std::vector<Term> numerals;
  std::vector<Term> conjuncts;
  for (int i = 0; i < 30; ++i) {
    mixed.push_back(i % 3 == 0 ? number(i) : i % 3 == 1 ? constant(kInt) : normal(plus(x, number(i))));
    tree = make(Kind::Ite, {either(p(number(i)), normal(at_most(f(number(i)), y))), number(i % 7), tree});
  }
  for (int i = 0; i < 200; ++i) {
    array = make(Kind::Store, {array, normal(plus(x, number(i + 1))), y});
    numerals.push_back(number(i));
  }
  for (int i = 0; i < 3000; ++i) {
    const Term clause = either(normal(at_most(f(number(i)), x)), p(number(i)));
    conjuncts.push_back(i % 2 == 0 ? clause : i % 4 == 1 ? negate(clause) : both(clause, r(x, number(i))));
  }
  numerals.resize(100);
  for (const Term term :
       {terms.make(Kind::Distinct, mixed), terms.make(Kind::Distinct, numerals), terms.make(Kind::And, conjuncts),
        make(Kind::Select, {array, x}), equal(tree, number(3)), at_most(plus(tree, number(1)), number(4))}) {
    const Term after = rewriter.with_args(term, terms.args(term));
    const Line line = prover.equate(term, after);
    ASSERT_TRUE(line) << static_cast<int>(terms.kind(term));
    EXPECT_TRUE(follows_by_propagation(line));
  }
}

TEST_F(LemmaTest, LeavesWhatIsHugeAlone) {
  Term deep = x;
  Term formula = a;
  std::vector<Term> many;
  for (int i = 0; i < 100'000; ++i) {
    deep = f(deep);
    formula = make(i % 2 == 0 ? Kind::And : Kind::Or, {formula, p(deep)});
    if (i < 2000) many.push_back(constant(kInt));
  }
  const uint64_t start = budget.work();
  EXPECT_TRUE(prover.equate(written(terms, Notation::Implies, {formula, b}), either(negate(formula), b)));
  EXPECT_TRUE(prover.equate(equal(plus(deep, number(1)), plus(y, number(1))), equal(y, deep)));
  EXPECT_TRUE(prover.prove({unequal(deep, y), negate(p(deep)), p(y)}));
  EXPECT_TRUE(prover.prove({negate(terms.make(Kind::Distinct, many)), unequal(many[7], y), unequal(y, many[1500])}));
  EXPECT_LT(budget.work() - start, 20'000U);
}

}  // namespace
}  // namespace herbrand::proof
