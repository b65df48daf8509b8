// Reads the flat terms and clauses of saturation as ordinary terms, and tells what their new symbols stand for.
//
// Reading commutes with substitution, as nothing is simplified. A predicate and its twin are read alike, and the name
// of a term of the goal as that term.
//
//   [not p|2] [X|1] [=|3] [X|1] [a|1]    is    forall x. (not p(x)) or x = a
#pragma once

#include <span>
#include <vector>

#include "engine/proving/argument.hpp"
#include "quant/saturation/alphabet.hpp"
#include "quant/saturation/clause.hpp"
#include "quant/saturation/glossary.hpp"
#include "util/budget.hpp"

namespace herbrand::proving {

class ClauseReader {
 public:
  ClauseReader(proof::Proof& proof, Argument& argument, const saturation::Alphabet& alphabet,
               const saturation::Glossary& glossary, std::span<const saturation::InputClause> input, Budget& budget);

  // Variable i becomes values[i], and something arbitrary if there is none.
  Term term(saturation::Flat term, Sort sort, Terms values);
  std::vector<Term> row(saturation::Cells row, std::span<const Sort> sorts, Terms values);
  std::vector<Term> literals(saturation::Cells clause, Terms values);
  // The universal closure of a clause that is not empty, and whose variables are numbered as they occur.
  Term closure(saturation::Cells clause);
  std::vector<Sort> sorts_of_variables(saturation::Cells clause);

  // Null for an equality, a numeral and the name of a term of the goal.
  [[nodiscard]] const saturation::Glossary::Entry* entry(saturation::Head head) const;
  // The variables of an abbreviation's clauses that are not its parameters, in the order in which it binds them.
  static std::vector<uint32_t> inner_variables(const saturation::Glossary::Entry& abbreviation);
  // What an application of a name, a numbering or an abbreviation stands for.
  Term expansion(saturation::Head head, Term application);

 private:
  // An application of the symbol, to arguments of the right sorts.
  Term sample(saturation::Head head);
  Term make_sample(saturation::Head head);
  Term body_of_name(Term named);
  Term body_of_numbering(Term distinct);
  Term body_of_abbreviation(const saturation::Glossary::Entry& abbreviation);

  proof::Proof& proof_;
  TermStore& terms_;
  Argument& argument_;
  const saturation::Alphabet& alphabet_;
  const saturation::Glossary& glossary_;
  Budget& budget_;
  std::vector<Term> samples_;                       // by the number of a symbol
  HashMap<uint64_t, saturation::Flat> goal_terms_;  // likewise
  HashMap<uint64_t, Sort> equality_sorts_;          // likewise
};

}  // namespace herbrand::proving
