// The two walks over terms. Both keep their own stack, so the depth of a term never becomes call depth.
#pragma once

#include <vector>

#include "term/term_store.hpp"
#include "util/hash.hpp"

namespace herbrand {

// Calls `leave(term)` on subterms, arguments first. `enter(term)` is asked at each occurrence, and returns false to
// skip the term with all below it; it must do so for a term that has been left, or shared terms are walked again.
template <class Enter, class Leave>
void walk(const TermStore& terms, Term root, Enter&& enter, Leave&& leave) {
  if (!enter(root)) return;
  struct Frame {
    Term term;
    uint32_t next;
  };
  std::vector<Frame> stack;
  stack.reserve(16);
  stack.push_back({root, 0});
  while (!stack.empty()) {
    Frame& top = stack.back();
    if (top.next < terms.arity(top.term)) {
      const Term child = terms.arg(top.term, top.next++);
      if (enter(child)) stack.push_back({child, 0});
    } else {
      const Term finished = top.term;
      stack.pop_back();
      leave(finished);
    }
  }
}

// Calls `visit` once on each subterm that is not yet in `seen`, arguments first.
template <class Visit>
void for_each_subterm(const TermStore& terms, Term root, HashSet<Term>& seen, Visit&& visit) {
  walk(
      terms, root, [&](Term term) { return seen.insert(term).second; }, visit);
}

// Results by term and context.
using TransformCache = HashMap<uint64_t, Term>;

// Maps a term bottom-up. A context, such as a polarity or a count of binders, flows down.
//   shortcut(term, context)        the result if it is known without the arguments, else Term()
//   descend(term, context, index)  the context of an argument
//   combine(term, context, args)   the result, from those of the arguments
template <class Shortcut, class Descend, class Combine>
Term transform(const TermStore& terms, Term root, uint32_t root_context, TransformCache& cache, Shortcut&& shortcut,
               Descend&& descend, Combine&& combine) {
  struct Frame {
    Term term;
    uint32_t context;
    uint32_t next;
  };
  std::vector<Frame> stack;
  std::vector<Term> results;
  const auto open = [&](Term term, uint32_t context) {
    if (const Term known = shortcut(term, context)) {
      results.push_back(known);
    } else if (const auto found = cache.find(pair_key(term.id, context)); found != cache.end()) {
      results.push_back(found->second);
    } else {
      stack.push_back({term, context, 0});
    }
  };
  open(root, root_context);
  while (!stack.empty()) {
    const Frame top = stack.back();
    const uint32_t arity = terms.arity(top.term);
    if (top.next < arity) {
      ++stack.back().next;
      open(terms.arg(top.term, top.next), descend(top.term, top.context, top.next));
      continue;
    }
    stack.pop_back();
    const Term result = combine(top.term, top.context, Terms(results).last(arity));
    results.resize(results.size() - arity);
    results.push_back(result);
    cache.emplace(pair_key(top.term.id, top.context), result);
  }
  return results.back();
}

// The `descend` of a transformation whose context is the number of variables bound on the way down.
inline auto count_binders(const TermStore& terms) {
  return [&terms](Term term, uint32_t bound, uint32_t) -> uint32_t {
    return terms.is_binder(term) ? bound + terms.binder(term).sorts.size() : bound;
  };
}

}  // namespace herbrand
