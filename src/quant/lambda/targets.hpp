// The terms and formulas of a problem with which parts of a quantifier's body are unified, in the order of arrival.
// Those under a binder have parameters for its variables.
//
//   forall x. p(x, f(x))    files p(X, f(X)) under p and among the formulas, and f(X) under f
#pragma once

#include <deque>
#include <vector>

#include "quant/lambda/abstraction.hpp"

namespace herbrand::lambda {

class Targets {
 public:
  struct Target {
    Term term;
    uint32_t price;
  };
  using List = std::vector<Target>;

  Targets(Environment environment, Parameters& parameters) : environment_(environment), parameters_(parameters) {}

  // Those without variables, or about the goal's witnesses, come first, and with them what all say of each witness.
  void add_problem(Terms formulas);
  // With all its subterms.
  void add(Term closed, uint32_t price);

  // The lists grow, and keep their addresses.
  // The terms that have the operator of this one, or else all formulas if it applies a parameter.
  const List& like(Term pattern) { return list(key_of(pattern)); }
  // The lambdas and the symbols of a function sort.
  const List& functions(Sort sort) { return list(pair_key(kFunctions, sort.id)); }

 private:
  // Beyond the kinds.
  static constexpr uint32_t kFormulas = 256;
  static constexpr uint32_t kFunctions = 257;

  [[nodiscard]] uint64_t key_of(Term term) const;
  List& list(uint64_t key);
  void file(Term term, uint32_t price);

  Environment environment_;
  Parameters& parameters_;
  std::deque<List> lists_;
  HashMap<uint64_t, List*> by_key_;
  HashSet<Term> seen_;
  HashSet<Symbol> symbols_;
};

}  // namespace herbrand::lambda
