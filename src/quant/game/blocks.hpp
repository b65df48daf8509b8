// The quantifiers of a game. In the formulas of a player each is a Boolean constant, its proxy.
//
// A quantifier is opened once, whoever asks, so that players share the quantifiers inside it and what is known of them.
#pragma once

#include <deque>
#include <vector>

#include "theory/theory.hpp"
#include "util/hash.hpp"

namespace herbrand::game {

struct Block {
  Term quantifier;
  Term proxy;
  // Once it is open: fresh constants for its variables, and its negated body on them.
  std::vector<Term> variables{};
  Term counterexample{};
};

class Blocks {
 public:
  explicit Blocks(Environment environment) : environment_(environment) {}

  Block& of(Term quantifier);
  // Null if the term is no proxy.
  [[nodiscard]] Block* by_proxy(Term term) const {
    const auto found = by_proxy_.find(term);
    return found == by_proxy_.end() ? nullptr : found->second;
  }
  void open(Block& block);
  // The closed formula with proxies for its outermost quantifiers, which are appended to `proxies`.
  Term abstract(Term formula, std::vector<Term>& proxies);

 private:
  Environment environment_;
  std::deque<Block> blocks_;
  HashMap<Term, Block*> by_quantifier_;
  HashMap<Term, Block*> by_proxy_;
};

// How well projection serves the quantifiers of some formulas, from best to worst.
enum class Fragment : uint8_t {
  Linear,       // variables occur in linear arithmetic only
  Interpreted,  // also in products, divisors or arrays
  Functions,    // also as arguments of uninterpreted functions or constructors
  Foreign,      // some variable is not of a plain sort
};

// It stops at the first sign of `enough` or worse.
Fragment fragment_of(const TermStore& terms, Terms formulas, Fragment enough = Fragment::Foreign);

}  // namespace herbrand::game
