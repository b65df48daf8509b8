// Merges that a theory infers from equalities, kept with their reasons until backtracking.
//
// They need neither an atom nor a clause, which makes them much cheaper than lemmas. One side may be a term that is not
// active yet; the merge then waits for a later `flush`.
//
//   inferences.merge(head_of_x, one, {x, cons_one_nil});  // explained by x = cons(1, nil)
#pragma once

#include <span>
#include <vector>

#include "theory/theory.hpp"

namespace herbrand {

class Inferences {
 public:
  using Reasons = std::span<const NodePair>;

  Inferences(TheoryHost& host, Theory& theory)
      : host_(host), theory_(theory), egraph_(host.egraph()), trail_(host.trail()) {}

  void merge(Node a, Node b, Reasons reasons);
  void merge(Node a, Node b, NodePair reason) { merge(a, b, Reasons(&reason, 1)); }
  // Makes `b` active and matchable first, if need be.
  void merge(Node a, Term b, Reasons reasons);
  // Makes the merges whose terms have become active, and tells whether there were any.
  bool flush();
  void conflict(Reasons reasons);
  void explain(uint32_t cookie, Explanation& out) const;
  // How many merges have been asked for so far, on all branches.
  [[nodiscard]] uint64_t request_count() const { return request_count_; }

 private:
  struct Waiting {
    Node a;
    Term b;
    uint32_t cookie;
  };

  uint32_t remember(Reasons reasons);
  void forget_last(uint64_t);

  TheoryHost& host_;
  Theory& theory_;
  const EGraph& egraph_;
  Trail& trail_;
  std::vector<NodePair> reasons_;
  std::vector<uint32_t> ends_{0};  // of the reasons of each cookie; cookie 0 has none
  std::vector<Waiting> waiting_;
  uint32_t next_waiting_ = 0;
  uint64_t request_count_ = 0;
};

}  // namespace herbrand
