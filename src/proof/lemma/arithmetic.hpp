// Linear arithmetic over the literals that the search has made true, with proofs by la_generic.
//
// Each comparison bounds one variable of the simplex. A step relies on integrality only to make s > k into s >= k + 1,
// for a sum s with coprime coefficients; any other rounding is a step of its own, to such a comparison.
//
//   2x <= 3,  x > 1    gives    (cl (not (<= (* 2 x) 3)) (<= x 1))
#pragma once

#include "proof/lemma/closure.hpp"
#include "proof/lemma/polynomial.hpp"
#include "proof/lemma/simplex.hpp"

namespace herbrand::proof::lemma {

class Arithmetic {
 public:
  using Var = Simplex::Var;
  // A literal of an la_generic step, with its coefficient.
  struct Weighted {
    Term literal;
    Rational coefficient;
  };

  Arithmetic(Context& context, Search& search, Closure& closure);

  void clear();
  // Returns a clause that the assignment falsifies, or else finds a model over the reals.
  Line check(bool uses_closure);

  // These need a model. The first two suggest decisions that rule it out, and return whether there are any.
  bool split_disequalities();
  bool branch();
  Value value(Term term);

  // Adds to the chain the step by which multiples of bounds contradict the negations of the other literals.
  void add_step(std::span<const Simplex::Multiple> bounds, std::vector<Weighted> others, Chain& chain);
  // The two sides are equal, or one is not at most the other.
  Line antisymmetry(Term equality);
  [[nodiscard]] const Simplex& simplex() const { return simplex_; }
  [[nodiscard]] const Numbering& unknowns() const { return unknowns_; }
  [[nodiscard]] LinearSum sum_of(const Simplex::Form& form) const;

 private:
  // The left side minus the right is scale * var + constant.
  struct Comparison {
    Var var;  // or kAbsent
    Rational scale;
    Rational constant;
  };
  // Why a bound holds.
  struct Reason {
    Term atom;
    bool value;
    bool is_derived;  // by congruence, and not assigned
    bool is_lower = false;
    bool is_rounded = false;
  };

  Var unknown(Term term, bool is_constrained);
  const Comparison& comparison(Term atom);
  Line assert_literal(Reason reason);
  bool assert_bound(Reason reason, bool is_strict);
  Line explain(std::span<const Simplex::Multiple> conflict);
  Line linear_step(std::vector<Weighted>& literals);
  Weighted weighted(const Reason& reason, const Rational& multiplier);
  void support(const Reason& reason, Term literal, Chain& chain);
  Term at_most(const Simplex::Form& form, const Rational& limit);

  Context& context_;
  TermStore& terms_;
  Search& search_;
  Closure& closure_;
  Polynomials polynomials_;
  Simplex simplex_;
  Numbering unknowns_;
  std::vector<Var> unknown_vars_;
  std::vector<Term> var_terms_;
  Numbering atoms_;
  std::vector<Comparison> comparisons_;
  std::vector<Reason> reasons_;
  TermSet split_equalities_;
  uint32_t branch_count_ = 0;
  bool has_pivoted_ = false;

  Chain chain_;
  LinearSum sum_;
  Simplex::Form form_;
  std::vector<Term> derived_;
  std::vector<Term> literals_;
  std::vector<Term> coefficients_;
};

}  // namespace herbrand::proof::lemma
