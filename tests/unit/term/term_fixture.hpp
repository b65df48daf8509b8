// Short spellings of raw terms.
#pragma once

#include <gtest/gtest.h>

#include "term/rewriter.hpp"

namespace herbrand {

class TermFixture : public testing::Test {
 protected:
  Term constant(Sort sort) { return terms.fresh_constant(SymbolKind::Declared, "c", sort); }
  Term number(const Rational& value, Sort sort = kInt) { return terms.numeral(value, sort); }
  Term make(Kind kind, std::initializer_list<Term> args) { return terms.make(kind, args); }
  Term plus(Term a, Term b) { return make(Kind::Add, {a, b}); }
  Term times(int64_t factor, Term a) { return make(Kind::Mul, {number(factor, terms.sort(a)), a}); }
  Term equal(Term a, Term b) { return make(Kind::Eq, {a, b}); }
  Term at_most(Term a, Term b) { return make(Kind::Le, {a, b}); }
  Term negate(Term a) { return terms.negate(a); }
  Term either(Term a, Term b) { return make(Kind::Or, {a, b}); }
  Term both(Term a, Term b) { return make(Kind::And, {a, b}); }
  Term var(uint32_t index) { return terms.var(index, kInt); }
  Term forall(size_t count, Term body) { return terms.forall({std::vector(count, kInt)}, body); }
  Term exists(size_t count, Term body) { return negate(forall(count, negate(body))); }
  Term f(Term a) { return terms.apply(f_symbol, {a}); }
  Term g(Term a) { return terms.apply(g_symbol, {a}); }
  Term p(Term a) { return terms.apply(p_symbol, {a}); }
  Term r(Term a, Term b) { return terms.apply(r_symbol, {a, b}); }
  Term normal(Term term) { return rewriter.rewrite(term); }

  TermStore terms;
  Budget budget;
  Rewriter rewriter{terms, budget};
  Symbol f_symbol = terms.declare_symbol("f", {kInt}, kInt);
  Symbol g_symbol = terms.declare_symbol("g", {kInt}, kInt);
  Symbol p_symbol = terms.declare_symbol("p", {kInt}, kBool);
  Symbol r_symbol = terms.declare_symbol("r", {kInt, kInt}, kBool);
  Term x = constant(kInt);
  Term y = constant(kInt);
  Term z = constant(kInt);
  Term a = constant(kBool);
  Term b = constant(kBool);
};

}  // namespace herbrand
