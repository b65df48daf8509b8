// From closed terms to open ones and back, for the code that looks for instances of function variables.
//
// That code works on closed terms only. It opens a binder by putting *parameters*, which are new symbols, for its
// variables. What holds of a parameter holds of anything, so one that is left in an instance is quantified again.
//
//   abstract(p(a, g(a)), [a])    is    p(Var 0, g(Var 0))
#pragma once

#include <vector>

#include "term/traversal.hpp"
#include "theory/theory.hpp"

namespace herbrand::lambda {

// Whatever recurses over a formula leaves a higher one alone.
inline constexpr uint32_t kHighestFormula = 120;

// The symbol of a constant, or of a Lambda that only passes its parameters on to a symbol; else none.
Symbol bare_symbol(const TermStore& terms, Term term);

// Puts Var i for each occurrence of `subterms[i]`; where that is a bare function symbol, for its applications too.
Term abstract(Environment environment, Term closed, Terms subterms);

// The number of different subterms, or `limit` if that is less.
uint32_t size_of(Environment environment, Term term, uint32_t limit);

// Whether a variable of the quantifier is a function.
bool binds_function(const TermStore& terms, Term quantifier);

class Parameters {
 public:
  explicit Parameters(Environment environment) : environment_(environment) {}

  std::vector<Term> make(std::span<const Sort> sorts);
  [[nodiscard]] bool contains(Symbol symbol) const { return symbols_.contains(symbol); }
  // Whether the term applies a parameter, or is one that takes no arguments.
  [[nodiscard]] bool is_flexible(Term term) const {
    return environment_.terms.kind(term) == Kind::Apply && contains(environment_.terms.symbol(term));
  }
  // Appends those of the term that are not in the list yet.
  void collect(Term term, std::vector<Term>& found) const;

 private:
  Environment environment_;
  HashMap<Symbol, Term> symbols_;  // with the term that `make` gave
};

// Calls `visit` once on each subterm, arguments first, and returns false if it stopped after `limit` of them.
template <class Visit>
bool for_some_subterms(Environment environment, Term root, size_t limit, Visit&& visit) {
  HashSet<Term> seen(32);
  walk(
      environment.terms, root, [&](Term term) { return seen.size() < limit && seen.insert(term).second; }, visit);
  environment.budget.charge(8 + 3 * seen.size());
  return seen.size() < limit;
}

}  // namespace herbrand::lambda
