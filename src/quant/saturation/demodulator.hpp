// Rewrites clauses to normal form with unit equations, and evaluates sums and products of numerals.
//
// An equation that the order cannot orient rewrites those instances that it makes smaller. Cells are taken from right
// to left, so the arguments of a term are normal before it is looked at; what a step puts in goes back on the input,
// with the matched parts marked as normal. A small cache of hashes remembers the terms that no rule fits: siblings of
// one inference share most of theirs. A collision there only misses a step.
//
//   with f(X, e) = X:    p(f(f(a, e), e))    becomes    p(a)
#pragma once

#include <vector>

#include "quant/saturation/observer.hpp"
#include "quant/saturation/order.hpp"
#include "quant/saturation/trie.hpp"

namespace herbrand::saturation {

class Demodulator {
 public:
  Demodulator(Alphabet& alphabet, Order& order, Budget& budget, Observer* observer);

  // `equation` is a positive unit clause.
  void add(ClauseId id, Flat equation);
  void remove(ClauseId id);

  // Appends to `used` the equations that it applied. The clause overflows if it grows too large.
  void normalize(Buffer& clause, std::vector<ClauseId>& used);
  // Whether this equation rewrites the term at its top.
  bool rewrites(ClauseId id, Flat term);

 private:
  struct Rule {
    ClauseId clause;
    Flat left;  // the right side follows it
    bool is_oriented;
    // Of a permutation of variables: the two at which the sides first differ. They mostly settle the comparison.
    bool is_permutation;
    uint32_t larger;
    uint32_t smaller;
  };
  struct Pending {
    Cell cell;
    bool is_normal;
  };

  [[nodiscard]] bool starts_rule(Cell cell) const {
    return number_of(cell.head()) < versions_.size() && versions_[number_of(cell.head())] > 0;
  }
  void add_rule(ClauseId id, Flat left, Flat right, bool is_oriented);
  const Rule* find_rule(Flat term, ClauseId only);
  bool decreases(const Rule& rule, Flat term);
  void instantiate(Flat pattern);
  void report(const Rule& rule, Flat term);

  Alphabet& alphabet_;
  Order& order_;
  Budget& budget_;
  Observer* observer_;
  Trie trie_;
  std::vector<Rule> rules_;
  HashMap<ClauseId, std::vector<uint32_t>> rules_of_;
  Arena<Cell> sides_;
  bool evaluates_ = false;
  std::vector<uint32_t> versions_;  // by symbol: how many rules have started with it
  std::vector<uint32_t> irreducible_;

  std::vector<Pending> pending_;
  std::array<Cell, kMostCells> done_;  // filled from the end
  std::array<uint64_t, kMostCells> hashes_;
  Buffer scratch_;
  Renaming<kMostVariables> renaming_;
};

}  // namespace herbrand::saturation
