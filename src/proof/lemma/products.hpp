// Nonlinear arithmetic: multiplies two bounds, or an equation and a monomial, where the model violates the product.
//
// Products are unknowns to the simplex, each equated with its expansion by poly_simp. When no product of bounds helps,
// the search is to split on the signs of factors, and then at their values, which gives tangent planes.
//
//   x >= 1,  y >= 2    gives    x y - 2x - y + 2 >= 0    by nl_sign on x - 1 and y - 2
#pragma once

#include "proof/lemma/arithmetic.hpp"

namespace herbrand::proof::lemma {

class Products {
 public:
  Products(Context& context, Search& search, Arithmetic& arithmetic);

  void clear();
  // Needs a model. Returns whether the search has anything new.
  bool refine();

 private:
  // A bound, as a sum that is positive or not negative.
  struct Fact {
    LinearSum sum;
    Value value;
    bool is_strict;
    uint32_t reason;
    size_t degree;
  };
  // In order of preference.
  enum class Use : uint8_t { KnownMonomials, NewMonomials };

  bool expand_new_products();
  [[nodiscard]] size_t degree(const LinearSum& sum) const;
  Value true_value(Term monomial);
  std::vector<Fact> facts();
  [[nodiscard]] bool is_known(Term monomial) const;
  Value value_of(const LinearSum& sum);
  bool is_violated(const LinearSum& product, bool is_strict, Use use);
  bool multiply_facts(const std::vector<Fact>& facts, Use use);
  Term build_own(const LinearSum& product, Sort sort);
  bool multiply_equations();
  void add_multiple(Simplex::Var var, const LinearSum& equation, const LinearSum& multiplier, const LinearSum& product);
  void add_product(const Fact& a, const Fact& b, const LinearSum& product);
  bool split_factors(bool at_zero);
  bool split(Term term, const Rational& point);

  Context& context_;
  TermStore& terms_;
  Search& search_;
  Arithmetic& arithmetic_;
  Polynomials polynomials_;
  Chain chain_;
  uint32_t expanded_count_ = 0;
  std::vector<Term> monomials_;
  TermSet own_monomials_;    // those that only lemmas made here have
  size_t given_degree_ = 0;  // the highest among the others
  size_t extra_degree_ = 0;
  std::vector<Term> wrong_;
  TermSet wrong_set_;
  uint32_t round_ = 0;
  bool has_split_ = false;
};

}  // namespace herbrand::proof::lemma
