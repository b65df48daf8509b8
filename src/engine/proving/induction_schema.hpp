// The instance of the rule `induction` that gives a lemma the hypotheses which its proof has used.
//
//   forall l. P(l)    follows from    forall l. (forall m. is-cons(l) and m = tail(l) => P(m)) => P(l)
#pragma once

#include "engine/recfun/journal.hpp"
#include "proof/proof.hpp"

namespace herbrand::proving {

struct InductionSchema {
  recfun::Descent descent;
  Term step;         // forall x. (not hypothesis) or P(x); none if no hypothesis was used
  proof::Line line;  // (cl (not step) lemma)
};

InductionSchema induction_schema(proof::Proof& proof, Term lemma, const recfun::Move& first);

}  // namespace herbrand::proving
