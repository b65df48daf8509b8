// The proof of a refutation by saturation.
//
// Each clause that was used has a line: its universal closure holds, or one of its conditions fails. To prove it, the
// closure is Skolemized, the premises are instantiated as a replay finds, and the lemma prover does the rest. An input
// clause has for premises its fact and the quantifiers that the clausifier opened.
//
//   q(f(X))  from  p(X)  and  not p(Y) or q(Y):    p(f(c)) and not p(f(c)) or q(f(c)) give q(f(c)), for the witness c
#pragma once

#include <vector>

#include "engine/proving/elaborator.hpp"
#include "preprocess/problem.hpp"
#include "quant/saturation/glossary.hpp"
#include "quant/saturation/prover.hpp"

namespace herbrand::proving {

// The empty clause. If functions are values in the facts, and not encoded, it takes another search.
Line prove_saturation(Elaborator& elaborator, const std::vector<Fact>& facts, saturation::Alphabet& alphabet,
                      const saturation::Glossary& glossary, saturation::Prover& prover, Budget& budget);

}  // namespace herbrand::proving
