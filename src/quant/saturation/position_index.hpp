// Finds the subterms of active clauses that may unify with a query, or may be instances of it.
//
// Entries are filed by their head, with a fingerprint: a byte for the symbol at each of sixteen fixed positions, and a
// mask of the positions that no variable covers. A query scans its head's fingerprints, at a few instructions each.
// With the thousands of active clauses that a search reaches, that beats a tree, and it costs nothing to keep up.
//
//   f(g(X), a)  is no candidate for  f(Y, b):  both know position 2, and differ there
#pragma once

#include <array>
#include <vector>

#include "quant/saturation/active_clause.hpp"
#include "util/budget.hpp"

namespace herbrand::saturation {

struct Position {
  Flat term;
  const Literal* literal;
  const ActiveClause* clause;
};

class PositionIndex {
 public:
  enum class Wanted : uint8_t { Unifiable, Instances };

  explicit PositionIndex(Budget& budget) : budget_(budget) {}

  // Entries go when their clause has stopped being active.
  void insert(Head head, const Position& position);
  // Appends the candidates among those filed under `head`.
  void find(Head head, Flat query, Wanted wanted, std::vector<Position>& found);

 private:
  struct Fingerprint {
    std::array<uint64_t, 2> symbols{};
    std::array<uint64_t, 2> known{};
  };
  struct Bucket {
    std::vector<Fingerprint> fingerprints;
    std::vector<Position> positions;
  };

  static Fingerprint fingerprint_of(Flat term);

  Budget& budget_;
  HashMap<uint64_t, Bucket> buckets_;
};

}  // namespace herbrand::saturation
