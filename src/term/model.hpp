// An interpretation of the symbols, and the evaluation of terms in it.
//
// A value is a term: True, False, a Numeral, an Element, a constructor on values, or an array of values in one
// canonical form. So two values are equal exactly if they are one term. Functions are the exception: their values are
// closed Lambdas, so a symbol that takes one has a body and no points.
#pragma once

#include <vector>

#include "term/evaluator.hpp"
#include "term/interpretation.hpp"
#include "term/rewriter.hpp"
#include "term/term_store.hpp"
#include "term/values.hpp"

namespace herbrand {

class Model {
 public:
  Model(Rewriter& rewriter, Budget& budget);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  // Fixes one point of a function. `application` has values as arguments, and is an Apply, or an operator at a point
  // that the standard leaves open, such as a division by zero.
  void set(Term application, Term value);
  // Gives the function, at every point that `set` has not fixed, by a term in which Var i is argument i.
  // The body may use other symbols, but the definitions must not form a cycle.
  void define(Symbol symbol, Term body);
  // As `define`, but the body may call functions given in this way, which `set` cannot change. The caller ensures that
  // functions with these bodies exist. Where evaluation does not end, the value is undecided.
  void define_recursive(Symbol symbol, Term body);
  [[nodiscard]] const std::vector<Symbol>& recursive_symbols() const { return recursive_symbols_; }

  // The value of a term in which Var i stands for the value `variables[i]`; a symbol that nobody interpreted gets a
  // default. It is Term() if the value hangs on a quantifier that evaluation cannot decide with so many bindings.
  Term evaluate(Term term, Terms variables = {}, uint64_t most_bindings = 1 << 18) {
    return evaluator_.evaluate(term, variables, most_bindings);
  }
  // The whole function as a term in which Var i is argument i, with no uninterpreted symbol but recursive ones.
  Term definition(Symbol symbol);
  // A value with the definitions of its symbols put in; only a function has any.
  Term without_symbols(Term value);
  // The elements of an uninterpreted sort; there is at least one.
  Terms universe(Sort sort) { return values_.all(sort); }
  // All that `set` has fixed.
  [[nodiscard]] const std::vector<Interpretation::Point>& points() const { return interpretation_.points(); }
  [[nodiscard]] const Interpretation& interpretation() const { return interpretation_; }
  Values& values() { return values_; }

 private:
  void forget();
  Term expand(Term body, std::vector<Symbol>& missing);
  Term with_points(Symbol symbol, Term rest);

  Rewriter& rewriter_;
  TermStore& terms_;
  Budget& budget_;
  Values values_;
  Interpretation interpretation_;
  Evaluator evaluator_;
  HashMap<Symbol, Term> definitions_;
  std::vector<Symbol> recursive_symbols_;
};

}  // namespace herbrand
