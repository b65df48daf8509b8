// The terms of array lemmas. They bypass the rewriter, which would fold a read over a store, or restate an equality
// so that making it true no longer merges its sides.
#pragma once

#include <algorithm>
#include <array>

#include "theory/theory.hpp"

namespace herbrand {

inline Term read_term(TermStore& terms, Term array, Term index) { return terms.make(Kind::Select, {array, index}); }

// Of two different terms. It is False if they plainly differ.
inline Term equality_term(Rewriter& rewriter, Term a, Term b) {
  TermStore& terms = rewriter.terms();
  if (terms.sort(a) == kBool) return rewriter.equal(a, b);
  if (terms.is_atomic_value(a) && terms.is_atomic_value(b)) return kFalse;
  const bool has_sum = terms.kind(a) == Kind::Add || terms.kind(b) == Kind::Add;
  if (has_sum && rewriter.equal(a, b) == kFalse) return kFalse;
  return terms.make(Kind::Eq, {std::min(a, b), std::max(a, b)});
}

// The matchable read of the class of `array` that is like `read`, at the same index; or none.
inline Node same_read_of(const EGraph& egraph, Node array, Node read) {
  const std::array<Node, 2> roots{egraph.root(array), egraph.root(egraph.arg(read, 1))};
  const Node found = egraph.lookup(egraph.label(read), roots);
  return found && egraph.is_matchable(found) ? found : Node();
}

}  // namespace herbrand
