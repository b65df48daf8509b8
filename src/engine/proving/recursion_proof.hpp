// The proof of a refutation that rests on recursive definitions, and on lemmas that were proved by induction.
//
// A lemma is Skolemized, with its hypothesis if it used one. All variables of its goals then stand for closed terms, so
// each move of the journal is ground reasoning from the instances that it used.
//
//   len(l) >= 0:    for the least counterexample c, either c = nil, or c = cons(head(c), tail(c)) and len(tail(c)) >= 0
#pragma once

#include <span>
#include <vector>

#include "engine/proving/elaborator.hpp"
#include "engine/recfun/vocabulary.hpp"

namespace herbrand::proving {

struct RecursiveRefutation {
  Terms axioms;
  Terms lemmas;                       // in the order in which they were proved
  std::span<const recfun::Use> uses;  // which contradict the program's assertions
};

// The empty clause.
Line prove_recursion(Elaborator& elaborator, const std::vector<Fact>& facts, recfun::Vocabulary& vocabulary,
                     const RecursiveRefutation& refutation);

}  // namespace herbrand::proving
