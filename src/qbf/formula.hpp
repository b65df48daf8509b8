// A QBF or DQBF in conjunctive normal form. It is true if each existential has a function of its dependencies such
// that, with these in place, every clause holds for all values of the universals.
#pragma once

#include <cstdint>
#include <vector>

#include "qbf/prefix.hpp"
#include "sat/literal.hpp"

namespace herbrand::qbf {

using Clause = std::vector<Lit>;

// Says that `output`, a literal of an existential that sees all the inputs, equals a function of them.
struct Gate {
  // And has any number of inputs, Xor two, and Ite a condition and two branches.
  enum class Kind : uint8_t { And, Xor, Ite };

  Kind kind;
  Lit output;
  std::vector<Lit> inputs;
};

// An engine gets a normal formula, as `normalize` leaves it, with its gates.
struct Formula {
  Prefix prefix;
  std::vector<Clause> clauses;
  // Each defines another variable, and comes after the gates of its inputs. Together they are equivalent to the first
  // `defining_clauses` clauses, so the matrix is also a circuit under the constraints that remain.
  std::vector<Gate> gates;
  size_t defining_clauses = 0;
};

// Finishes the prefix and forgets the gates. Each clause becomes sorted and free of constants and repetition, and
// tautologies go. Every variable in a clause must be quantified, or 0. Clauses may be empty, or wholly universal.
void normalize(Formula& formula);

// Appends the clauses that are equivalent to the gate.
void append_clauses(const Gate& gate, std::vector<Clause>& clauses);

}  // namespace herbrand::qbf
