// What the clausifier notes for a proof: what its symbols stand for, and how it came by each clause.
//
// A passage is the translation of one formula or one definition. Its variables are numbered throughout, and each
// belongs to one opening of a quantifier. So, whatever their values, the formula and the opened bodies imply all its
// clauses.
#pragma once

#include <vector>

#include "quant/saturation/cell.hpp"
#include "term/term_store.hpp"

namespace herbrand::saturation {

struct Glossary {
  using Word = std::vector<Cell>;

  enum class Role : uint8_t {
    Operator,      // that of the term
    Name,          // of the term, with its free variables as arguments
    Numbering,     // gives the position of its argument among those of the term
    Witness,       // a Skolem function
    Abbreviation,  // says that the clauses hold, for all values of the variables that are not parameters
  };
  struct Entry {
    Role role;
    Term term{};
    // Of the last two roles.
    Sort range{};
    uint32_t passage = 0;
    Word parameters{};
    std::vector<Word> clauses{};
  };

  struct Opening {
    Term quantifier;
    bool is_asserted;
    std::vector<Word> scope;  // what the variables of its body stand for, the innermost last
  };
  struct Passage {
    std::vector<Sort> sorts;  // of its variables
    std::vector<Opening> openings;
  };
  struct Source {
    uint32_t passage;
    std::vector<uint32_t> variables;  // for each of the clause, that of the passage
  };

  HashMap<uint64_t, Entry> entries;  // by the number of a symbol
  std::vector<Passage> passages;
  std::vector<Source> sources;
};

}  // namespace herbrand::saturation
