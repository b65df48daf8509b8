// Copies terms from one store into another, with the sorts and symbols that they use.
//
// Each is made in the target when it is first met, arguments from left to right. So the handles there depend only on
// the order of the calls and the shapes of the terms, and not on the history of the source.
#pragma once

#include <vector>

#include "term/model.hpp"
#include "term/term_map.hpp"
#include "util/budget.hpp"

namespace herbrand {

class Transfer {
 public:
  Transfer(TermStore& source, TermStore& target, Budget& budget) : source_(source), target_(target), budget_(budget) {}

  Sort copy(Sort sort);
  Symbol copy(Symbol symbol);
  Term copy(Term term);
  // Fills an empty model over the target.
  void copy(Model& original, Model& model);

  // The way back, on which each sort and symbol that this has made becomes its original again.
  [[nodiscard]] Transfer inverse(Budget& budget) const;

 private:
  Sort copy_without_constructors(Sort root);
  void copy_constructors(Sort datatype);
  Term rebuild(Term term);

  TermStore& source_;
  TermStore& target_;
  Budget& budget_;
  HashMap<Sort, Sort> sorts_;
  HashMap<Symbol, Symbol> symbols_;
  TermMap<Term> terms_;
  std::vector<Sort> unfinished_datatypes_;
  std::vector<Term> args_;
};

}  // namespace herbrand
