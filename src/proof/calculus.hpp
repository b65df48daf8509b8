// The basic moves of a proof, on closed terms: equalities, instances and witnesses.
//
// An *equality* is a line with the one literal (= a b). Where the two sides would be one term there is no line, and
// every method takes and gives none for that.
//
//   chain({congruence(f(a), f(b), {a_is_b}), flip(c_is_fb)})    concludes    (= (f a) c)
#pragma once

#include <vector>

#include "proof/lemma/lemma_prover.hpp"
#include "proof/variables.hpp"

namespace herbrand::proof {

class Calculus {
 public:
  Calculus(Proof& its_proof, Budget& its_budget)
      : proof(its_proof), terms(proof.terms()), budget(its_budget), variables(terms), lemmas(proof, budget) {}

  [[nodiscard]] Term left(Line equality) const { return terms.arg(proof.formula(equality), 0); }
  [[nodiscard]] Term right(Line equality) const { return terms.arg(proof.formula(equality), 1); }

  // By a rule that needs no premise.
  Line by(std::string_view rule, Term a, Term b) { return a == b ? Line() : proof.add(rule, {proof.equality(a, b)}); }
  // The two differ in the names of variables, or in what is not printed.
  Line alike(Term a, Term b) { return by("refl", a, b); }
  Line flip(Line equality);
  Line chain(Lines equalities);
  // There is an equality for each argument.
  Line congruence(Term a, Term b, Lines equalities);
  // The two are binders, or Choice terms, and have the bodies at these variables.
  Line bind(Term a, Term b, Terms names, Term body_of_a, Line equal_bodies);
  // By the lemma prover; none if that fails.
  Line try_equate(Term a, Term b);
  // Else by the circuits of bit-vectors, or by a hole.
  Line equate(Term a, Term b);
  Line lemma(Clause clause, Lines premises, std::string_view kind);

  // (cl (not a) b), and the converse.
  Line forwards(Line equality);
  Line backwards(Line equality);
  // The line for the other side, from that for the left one.
  Line follow(Line fact, Line equality);
  // (= a b) from the two implications.
  Line equivalence(Term a, Term b, Line a_gives_b, Line b_gives_a);

  // (cl (not quantifier) body), with the values in the body.
  Line instantiate(Term quantifier, Terms values);
  // For each variable in turn, a Choice of a value that leaves the quantifier false if it is.
  // A witness that is given stands for its choice in the later ones.
  std::vector<Term> choices(Term quantifier, Terms witnesses = {});
  // (= quantifier body), where the witnesses in the body are its choices, or are defined as those.
  Line witness(Term quantifier, Terms witnesses);
  // Defines Skolem terms as the choices, and goes on as `witness`. Var i in both stands for `parameters[i]`.
  Line skolemize(Term quantifier, Terms witnesses, Terms parameters);

  // Equates two instances of an open term, given an equality for each variable.
  Line transport(Term term, Terms from, Terms to, Lines equalities);

  Proof& proof;
  TermStore& terms;
  Budget& budget;
  Variables variables;
  LemmaProver lemmas;

 private:
  bool define(Term quantifier, Terms witnesses);
  Term open_choice(Term quantifier, Terms witnesses, uint32_t index);

  HashMap<uint64_t, Line> equated_;
  HashMap<Symbol, Term> witnessed_;  // the quantifier for which a Skolem symbol is defined
};

// Whether the rule `bitblast` knows the operator at the root, or it is a relation or a choice between bit-vectors.
bool is_about_bits(const TermStore& terms, Term term);

}  // namespace herbrand::proof
