// Finds a stored clause that subsumes a query, or that would if one literal of the query had the other sign; that
// literal can then be cut. Whole clauses are the rows of one trie, so clauses that start alike are tried together.
// Different literals must find different partners, or a clause would subsume its factors.
//
//   stored  p(X) or q(X):    p(a) or q(a) or r   is subsumed,   and in   p(a) or not q(a)   the second literal is cut
#pragma once

#include <vector>

#include "quant/saturation/clause.hpp"
#include "quant/saturation/trie.hpp"
#include "util/budget.hpp"

namespace herbrand::saturation {

struct Subsumption {
  ClauseId by;         // none if nothing was found
  Flat cut = nullptr;  // null if the query is subsumed
};

class Subsumer {
 public:
  explicit Subsumer(Budget& budget) : budget_(budget) {}

  // The variables of the clause are numbered as they first occur.
  void add(ClauseId id, Cells clause) { trie_.insert(clause, id.id); }
  void remove(ClauseId id, Cells clause) { trie_.erase(clause, id.id); }
  void clear() { trie_.clear(); }

  // The problem is NP-complete, so it gives up after a number of steps.
  Subsumption find(Cells clause);
  // Its bindings are the values of the variables of the clause that was just found.
  [[nodiscard]] const Trie& match() const { return trie_; }

 private:
  struct Partner {
    Flat literal;
    uint32_t swapped;  // of an equation: where its sides stand in `swapped_`, the right one first
    bool is_taken;
  };

  bool extend(const Trie::Node& node);
  bool match_arguments(const Trie::Node& node, const Partner& partner);

  Budget& budget_;
  Trie trie_;
  std::vector<Partner> partners_;
  Buffer swapped_;
  uint32_t tries_ = 0;
  Subsumption result_;
};

}  // namespace herbrand::saturation
