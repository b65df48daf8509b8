// The steps of preprocessing. Each keeps the truth of a QBF or DQBF, records in the history how to undo it, and stops
// early when the budget's slice is over.
#pragma once

#include "qbf/preprocess/matrix.hpp"

namespace herbrand::qbf::simplify {

// Removes subsumed clauses, and shortens clauses by self-subsuming resolution, using the clauses from `first` on.
//   (a b) turns (-a b c) into (b c)
void subsume(Matrix& matrix, ClauseId first = 0);

// Replaces an existential by a literal that it sees and that the binary clauses make equal to it.
void substitute_equivalences(Matrix& matrix);

// States that gates of one kind with the same inputs are equal, for `substitute_equivalences` to find.
void merge_gates(Matrix& matrix);

// Fixes the literals whose negation unit propagation refutes, and drops from clauses the literals that it finds
// superfluous.
void probe(Matrix& matrix);

// Removes a clause if, after adding the literals that others imply or cover, all its resolvents on one existential are
// tautologies in literals that the existential sees (Biere, Lonsing and Seidl, 2011; Wimmer et al., 2015).
//   (e a) goes if every clause with -e has -a, and e sees a
void eliminate_blocked_clauses(Matrix& matrix);

// Drops a universal from a clause that is blocked on it (Heule, Seidl and Biere, 2015). Only with a linear prefix.
void eliminate_blocked_literals(Matrix& matrix);

// Replaces the clauses of an existential by their resolvents, if they are no more. The existential must see
// all of its clauses of one sign, or of a gate that defines it.
void eliminate_variables(Matrix& matrix);

// Finds the dependencies that no pair of resolution paths joins (the reflexive resolution-path scheme of Slivovsky
// and Szeider, 2016). A QBF keeps its prefix, and only its clauses are reduced further; a DQBF gets smaller sets.
void drop_spurious_dependencies(Formula& formula, History& history, Budget& budget);

// Replaces the cheapest universal by its two cases, copying the existentials that it reaches, unless that adds more
// than `most_literals`. In a QBF it is one of the innermost. Returns whether it did.
//   forall u exists y. (u y) (-u -y)   becomes   exists y y'. (y) (-y')
bool expand_universal(Formula& formula, size_t most_literals, History& history, Budget& budget);

}  // namespace herbrand::qbf::simplify
