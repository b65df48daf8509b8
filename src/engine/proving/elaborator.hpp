// Turns what preprocessing and a search have recorded into lines of a proof, over the store of their lane.
//
// It runs after the answer is known, and looks only at what the refutation used. Where it fails it leaves a hole.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "preprocess/problem.hpp"
#include "proof/calculus.hpp"
#include "proof/certificate.hpp"
#include "proof/derivation.hpp"
#include "proof/functions.hpp"
#include "theory/theory.hpp"

namespace herbrand::proving {

using proof::Clause;
using proof::Line;
using proof::Lines;

class Elaborator {
 public:
  // `written` gives an assertion as the problem has it, by its position.
  Elaborator(Environment environment, const Derivation& derivation, std::function<Term(uint32_t)> written);
  ~Elaborator();

  proof::Proof& proof();
  proof::LemmaProver& lemmas();
  proof::Calculus& calculus();
  proof::Functions& functions();

  // All terms are closed. None need be in normal form.
  // The line whose one literal is the formula of a fact with this reason.
  Line fact(Step reason);
  // A hole if it has none.
  Line fact(const Fact& given);
  // The lemma prover's line, or else a hole of this kind.
  Line lemma(Clause clause, Lines premises, std::string_view kind);
  // (cl (not quantifier) body), with the values put into the body and nothing simplified.
  Line instantiate(Term quantifier, Terms values);
  // (cl (= quantifier body)), likewise with a witness for each variable: a term that falsifies the body if any does.
  // A witness is an application of a Skolem symbol that has no definition yet, or has the one that this would give.
  // With `parameters`, the quantifier and the witnesses are open, each witness applies its symbol to variables only,
  // and Var i stands for parameters[i] in the line.
  Line skolemize(Term quantifier, Terms witnesses, Terms parameters = {});
  // (cl (= term normal)), where that is the rewriter's normal form.
  Line rewrite(Term term);
  // (cl (= a b)) for two terms with one normal form; none if they are one term.
  Line settle(Term a, Term b);
  // The clause follows from the premises by the circuits of their bit-vectors.
  Line blast(Clause clause, Lines premises);
  // (cl conclusion), from premises of one literal each, by a search with instantiation; or else a hole of this kind.
  Line entail(Lines premises, Term conclusion, std::string_view kind);

  // For the list in the certificate.
  void note_instance(Term quantifier, Terms values);
  // `declared` has all the symbols of the problem, used or not.
  proof::Certificate finish(Line empty_clause, const Signature& declared, const proof::Sources& sources,
                            bool lists_instances);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace herbrand::proving
