// Gathers the premises from which a clause follows without further instances, and then concludes it.
//
//   const Term c = argument.cite_witnesses(forall x. q(x))[0];
//   argument.cite(line of forall x. p(x) and q(x));  argument.cite_instance(that formula, {c});
//   argument.conclude({forall x. q(x)}, "example");
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "engine/proving/elaborator.hpp"

namespace herbrand::proving {

// Its one operand, if there is just one.
Term junction_of(TermStore& terms, Kind kind, Terms operands);

class Argument {
 public:
  explicit Argument(Elaborator& elaborator) : elaborator_(elaborator), terms_(elaborator.proof().terms()) {}

  // Does nothing for none.
  void cite(Line line);
  // Of a closed universal. A value that is none is arbitrary.
  void cite_instance(Term quantifier, Terms values);
  // That the closed universal holds if its body does at the terms that it returns, which are the same each time.
  std::vector<Term> cite_witnesses(Term quantifier);
  // A line with some of the literals, or a hole of this kind. The next argument starts with no premises.
  Line conclude(Clause clause, std::string_view kind);
  std::vector<Line> take_premises() { return std::exchange(premises_, {}); }

  Term arbitrary(Sort sort);

 private:
  struct Skolemized {
    std::vector<Term> witnesses;
    Line line;
  };

  Line conclude_by_search(Clause clause, Lines premises, std::string_view kind);

  Elaborator& elaborator_;
  TermStore& terms_;
  std::vector<Line> premises_;
  HashMap<Term, Skolemized> skolemized_;
  HashMap<Sort, Term> arbitrary_;
};

}  // namespace herbrand::proving
