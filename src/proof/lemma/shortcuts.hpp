// Frequent goals whose proof is known without a search. Each function returns none for any other goal.
#pragma once

#include "proof/lemma/context.hpp"

namespace herbrand::proof::lemma {

Line prove_directly(Context& context, Clause clause);
Line equate_directly(Context& context, Term a, Term b);

}  // namespace herbrand::proof::lemma
