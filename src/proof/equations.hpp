// Lets a pass record equations without carrying steps around: it names them by their two sides, and they are looked up.
// Each method returns `to`, and does nothing else unless a proof is wanted.
//
//   equations.note(Rule::Assign, q, r, {x, t});  equations.note_congruence(not q, {r}, not r);
//   equations.find(not q, not r);  // a Congruence, whose premise is the Assign
#pragma once

#include "proof/derivation.hpp"

namespace herbrand {

class Equations {
 public:
  Equations(const TermStore& terms, Derivation& derivation) : terms_(terms), derivation_(derivation) {}

  [[nodiscard]] bool are_kept() const { return derivation_.serves_proofs(); }

  Term note(Rule rule, Term from, Term to, Terms hints = {}, Step premise = {}) {
    if (are_kept() && from != to) keep(rule, from, to, {&premise, premise ? 1U : 0U}, hints);
    return to;
  }
  // The arguments of `from` have become `args`.
  Term note_congruence(Term from, Terms args, Term to);
  // One equation, or a chain of the latest for each subject; none if there is neither.
  Step find(Term from, Term to);

 private:
  void keep(Rule rule, Term from, Term to, std::span<const Step> premises, Terms hints);

  const TermStore& terms_;
  Derivation& derivation_;
  HashMap<uint64_t, Step> by_sides_;
  HashMap<Term, Step> latest_;
};

}  // namespace herbrand
