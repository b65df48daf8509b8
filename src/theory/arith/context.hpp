#pragma once

#include "theory/arith/linearizer.hpp"
#include "theory/arith/simplex.hpp"
#include "theory/theory.hpp"
#include "util/options.hpp"

namespace herbrand::arith {

// What the parts of the arithmetic solver share. They raise conflicts through `Simplex::fail`.
struct Context {
  Context(TheoryHost& its_host, Theory& its_theory)
      : host(its_host),
        theory(its_theory),
        terms(host.environment().terms),
        rewriter(host.environment().rewriter),
        budget(host.environment().budget),
        trail(host.trail()),
        egraph(host.egraph()),
        random(host.options().seed),
        simplex(trail, budget, host.options().seed),
        bounds(simplex.bounds()),
        tableau(simplex.tableau()),
        linearizer(terms, egraph, simplex) {}

  void imply(Lit lit, Reason reason) {
    if (host.value(lit) != Truth::True) host.propagate(lit, theory, bounds.to_cookie(reason));
  }
  [[nodiscard]] bool in_conflict() const { return simplex.conflict() || host.in_conflict(); }
  Delta value(Node node) { return simplex.value(linearizer.affine(node)); }

  TheoryHost& host;
  Theory& theory;
  TermStore& terms;
  Rewriter& rewriter;
  Budget& budget;
  Trail& trail;
  EGraph& egraph;
  Random random;
  Simplex simplex;
  Bounds& bounds;
  const Tableau& tableau;
  Linearizer linearizer;
};

}  // namespace herbrand::arith
