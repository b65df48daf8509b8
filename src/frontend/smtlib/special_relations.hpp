// Z3's special relations, such as (_ partial-order 0): for each sort and index a predicate, with axioms.
#pragma once

#include <map>
#include <string_view>
#include <tuple>
#include <vector>

#include "term/term_store.hpp"

namespace herbrand::smtlib {

class SpecialRelations {
 public:
  explicit SpecialRelations(TermStore& terms) : terms_(terms) {}

  static bool has(std::string_view name);
  // The numeral is the index.
  Term apply(std::string_view name, Term numeral, Term a, Term b);
  // Of each relation that has been applied.
  [[nodiscard]] const std::vector<Term>& axioms() const { return axioms_; }

 private:
  Term axioms_of(std::string_view name, Symbol relation, Sort sort);

  TermStore& terms_;
  std::map<std::tuple<std::string, Term, Sort>, Symbol> relations_;
  std::vector<Term> axioms_;
};

}  // namespace herbrand::smtlib
