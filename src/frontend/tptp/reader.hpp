// Reads a TPTP problem with the files that it includes: CNF, FOF, TFF with arithmetic, TFX and TH0.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "frontend/input.hpp"
#include "frontend/tptp/vocabulary.hpp"

namespace herbrand::tptp {

struct Statement {
  Term formula;
  // As written. An axiom of the vocabulary has none, and the negation of all conjectures has theirs.
  std::vector<std::string_view> names{};
};

// The question is whether the axioms and the goals together are satisfiable.
struct Problem {
  std::deque<std::string> texts;  // which the vocabulary and the names point into
  std::unique_ptr<Vocabulary> vocabulary;
  std::vector<Statement> axioms;
  std::vector<Statement> goals;  // the negated conjectures
  bool has_conjecture = false;
};

// An included file is sought beside the one that names it, then beside the input, then under `library`.
// Throws InputError.
Problem read_problem(TermStore& terms, Input& input, const std::string& library);

}  // namespace herbrand::tptp
