// Higher-order unification, cut down to the unifiers that tend to matter. The unknowns are the parameters.
//
// Rigid terms are taken apart first, up to the equalities of an E-graph if there is one. Then F(s, t) = u is solved by
// abstracting s and t from u, which is Miller's most general unifier if they are bound variables. An argument with
// unknowns that is not in u is unified with each subterm of u in turn, or ignored. It is only a source of guesses:
// every instance is sound, so nothing rests on a unifier being right.
//
//   p(F(X), X)  and  p(g(a, b), a)    give    F = lambda x. g(x, b)
#pragma once

#include <vector>

#include "quant/lambda/abstraction.hpp"

namespace herbrand::lambda {

struct Unifier {
  std::vector<std::pair<Symbol, Term>> values;  // in which no solved parameter occurs
  uint32_t flaws = 0;                           // how many arguments were ignored or guessed
};

class Unification {
 public:
  Unification(Environment environment, const Parameters& parameters, const EGraph* egraph)
      : environment_(environment), terms_(environment.terms), parameters_(parameters), egraph_(egraph) {}

  // A few unifiers of two closed terms of one sort. Where both apply a parameter, it solves for that of `a`.
  std::vector<Unifier> unify(Term a, Term b);

 private:
  struct Equation {
    Term a;
    Term b;
  };
  struct State {
    std::vector<Equation> equations;
    Unifier unifier{};
    uint32_t locals = 0;
  };

  void solve(State state);
  [[nodiscard]] int delay(Equation equation) const;
  void solve_rigid(State state, Term a, Term b);
  void solve_arguments(State state, Term a, Term b);
  void solve_flexible(const State& state, Term call, Term result, std::vector<Term>& places);
  void bind(State state, Symbol parameter, Term value);
  Term replace(Term term, Symbol parameter, Term value);
  std::vector<Term> make_locals(State& state, std::span<const Sort> sorts);
  [[nodiscard]] bool have_one_operator(Term a, Term b) const;
  [[nodiscard]] Node active_node(Term term) const;

  Environment environment_;
  TermStore& terms_;
  const Parameters& parameters_;
  const EGraph* egraph_;
  // The symbols that stand for variables bound in both terms, by position and sort. No value may use one.
  HashMap<uint64_t, Term> locals_;
  HashSet<Symbol> is_local_;
  std::vector<Unifier> found_;
  int steps_left_ = 0;
};

}  // namespace herbrand::lambda
