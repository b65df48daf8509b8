// Brings terms to a normal form, keeping their meaning in every model. Rewriting a normal form changes nothing.
//
// What the rest of the solver relies on, in a normal form:
//  - True and False occur only alone, as arguments of functions, or as values in arrays and constructors.
//  - Not is never doubled. And and Or have two or more arguments, without repeats or complementary pairs.
//    They keep the order of the input. An And or Not(Or) is an argument of an And only if it is wide; so too the dual.
//  - Eq has two different arguments, the older first; over Bool, neither is a constant or a Not.
//  - Distinct has more than 32 arguments; a smaller one is a conjunction.
//  - A sum is Add(m1, ..., mn [, nonzero Numeral]), or a lone monomial or Numeral. A monomial is a factor or
//    Scale(Numeral other than 0 and 1, factor), and the factors are ordered by age. A factor is a Mul of two or more
//    other factors, or any term but a Numeral, Add or Scale. ToReal is applied to factors only. A product that
//    is too large to multiply out is a Mul with sums among its arguments.
//  - A comparison is Le(sum without constant, Numeral), perhaps under Not. Over Int the coefficients are coprime and
//    the first is positive; over Real the first is 1 or -1.
//  - An arithmetic Eq keeps a side that is a lone factor, so that congruence closure can use it.
//  - A Forall uses each of its variables in its body or its patterns. Directly nested ones are merged, unless that
//    would spoil a pattern.
//  - A function is a Var, or a Lambda whose body is no function and does not merely pass the parameters on to a Var.
//    A Call is of a Var, with all its arguments.
//
// The rewriter knows some axioms of the theories, such as select(store(a, i, v), i) = v, and it resolves a comparison
// of a constant with an Ite of constants. A theory that states such a fact about a given term must use the TermStore.
#pragma once

#include <functional>
#include <initializer_list>
#include <vector>

#include "term/bits/bit_rewriter.hpp"
#include "term/floats/operators.hpp"
#include "term/linear_sum.hpp"
#include "term/term_map.hpp"
#include "term/term_store.hpp"
#include "term/variable_scan.hpp"
#include "util/budget.hpp"

namespace herbrand {

class Rewriter {
 public:
  Rewriter(TermStore& terms, Budget& budget);

  // The normal form of any term, open or closed. Results are cached.
  Term rewrite(Term term);

  // These take arguments in normal form and return a normal form. They are the inner loop of instantiation.
  Term with_args(Term like, Terms args);
  Term make(Kind kind, Terms args);
  Term make(Kind kind, std::initializer_list<Term> args) { return make(kind, Terms(args)); }
  Term apply(Symbol symbol, Terms args);
  Term test(Symbol constructor, Term arg);
  Term forall(const Binder& binder, Term body, Terms patterns = {});
  Term lambda(std::span<const Sort> parameters, Term body);
  Term call(Term function, Terms args);
  // Applies a function to Var 0, Var 1 and so on: the result is under one more binder, with the function's domain.
  Term body_of(Term function);
  // The formula that two functions agree on all arguments.
  Term pointwise_equal(Term a, Term b);
  Term negate(Term formula) { return terms_.negate(formula); }
  Term equal(Term a, Term b) { return make(Kind::Eq, {a, b}); }
  Term at_most(Term a, Term b) { return make(Kind::Le, {a, b}); }
  Term less(Term a, Term b) { return negate(at_most(b, a)); }
  Term add(Term a, Term b) { return make(Kind::Add, {a, b}); }
  Term subtract(Term a, Term b) { return add(a, scale(Rational(-1), b)); }
  Term scale(const Rational& factor, Term term) {
    return make(Kind::Scale, {terms_.numeral(factor, terms_.sort(term)), term});
  }

  Term float_operation(FloatOp op, Sort sort, Terms args);
  BitRewriter& bits() { return bits_; }

  // As the functions of substitution.hpp, from normal forms to a normal form.
  Term substitute(Term term, Terms values, uint32_t rest_start = 0);
  Term shift(Term term, uint32_t amount) { return substitute(term, {}, amount); }

  TermStore& terms() { return terms_; }
  Budget& budget() { return budget_; }

 private:
  // An argument with more arguments than this is not flattened into its parent, or a chain of shared terms would take
  // quadratic space.
  static constexpr uint32_t kWidestFlattened = 32;

  // A term whose operands, from `first` to the end of `operands_`, are being rewritten in place.
  struct Frame {
    Term original;
    Term like;
    uint32_t first;
    uint32_t next;
  };
  struct SignedTerm {
    Term term;
    bool negated;
  };

  // rewriter.cpp
  void open(Term term);
  void gather_operands(Term term);
  bool absorb(Term operand, Kind kind);
  Term close(const Frame& frame);

  // rewrite/boolean.cpp
  Term junction(Kind kind, Terms args);
  Term equivalence(Term a, Term b);
  Term if_then_else(Term condition, Term then, Term otherwise);
  Term boolean_if_then_else(Term condition, Term then, Term otherwise);

  // rewrite/equality.cpp
  Term equality(Term a, Term b);
  Term equality_atom(Term a, Term b);
  Term distinct(Terms args);
  bool are_distinct(Term a, Term b);
  Term compare_leaves(Kind kind, Term a, Term b);
  [[nodiscard]] bool is_value_tree(Term term) const;

  // rewrite/arithmetic.cpp
  Term build_sum(Sort sort);
  Term multiple(const Rational& multiplier, Term term);
  Term product(Terms args);
  Term monomial_product(Terms factors);
  Term real_quotient(Term dividend, Term divisor);
  Term integer_division(Kind kind, Term dividend, Term divisor);
  Term to_real(Term term);
  Term to_int(Term term);

  // rewrite/comparison.cpp
  Sort load_difference(Term a, Term b);
  Term comparison(Term a, Term b);
  Term bound(Term sum, Term limit);
  Term numeric_equality(Term a, Term b);
  [[nodiscard]] bool is_solved_for(Term side, Term other) const;

  // rewrite/arrays.cpp
  Term select(Term array, Term index);
  Term store(Term array, Term index, Term element);

  // rewrite/datatypes.cpp
  Term field(Symbol selector, Term arg);
  Term constructor_equality(Term a, Term b);

  // rewrite/floats.cpp
  Term simplify_float_function(FloatOp op, Sort sort, Terms args);
  Term simplify_float_predicate(FloatOp op, Terms args);
  Term choose_by_rounding_mode(Term mode, const std::function<Term(Term)>& result);

  // rewrite/functions.cpp
  Term choose_function(Term condition, Term then, Term otherwise);

  // rewrite/quantifiers.cpp
  Term merge_chain(Term quantifier);
  Term merge_or_bind(const Binder& binder, Term body, Terms patterns);

  TermStore& terms_;
  Budget& budget_;
  BitRewriter bits_{*this, terms_};
  TermMap<Term> normal_forms_;
  TermSet absorbed_;

  // Scratch space. Each use clears it first, since the budget may have ended the last one midway.
  std::vector<Frame> frames_;
  std::vector<Term> operands_;
  std::vector<uint8_t> is_subtracted_;
  std::vector<SignedTerm> pending_;
  std::vector<Term> literals_;
  TermSet literal_set_;
  LinearSum sum_;
  VariableScan scan_;
};

}  // namespace herbrand
