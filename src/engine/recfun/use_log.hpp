// Notes for a proof which instances of definitions and of true clauses a simplification rests on.
//
// The simplifier caches its results, so the uses form a graph in which a cached term shares those of its first visit.
//
//   len(cons(x, nil))  becomes  1    by the definition of len at cons(x, nil), and at nil
#pragma once

#include <vector>

#include "term/term_store.hpp"

namespace herbrand::recfun {

// Making a term would change the search, so this only says how to.
struct Use {
  enum class Source : uint8_t {
    Definition,  // at the call that is the term
    Clause,      // the term, which a lemma or an axiom has been simplified to
    Lemma,
    Hypothesis,  // the lemma that is being proved; a value may be none, and then it is any
    Everything,  // the instances that a search finds of the definitions, the axioms and the lemmas so far
  };

  Source source;
  Term term;
  std::vector<Term> values{};
  std::vector<Term> outer_values{};  // of the Vars in the call and in those values
};

class UseLog {
 public:
  // A simplification starts. Those before it matter only if they had the same epoch.
  void begin(uint32_t epoch);
  void add(Use use);

  // What is added from `mark` until `remember` was needed for the term, and is added again by `recall`.
  [[nodiscard]] size_t mark() const { return current_.size(); }
  void remember(uint64_t key, size_t mark);
  void recall(uint64_t key);
  void forget(size_t mark) { current_.resize(mark); }

  // Those of the last simplification.
  std::vector<Use> uses();

 private:
  struct Entry {
    Use use;  // without a term if it has parts
    std::vector<uint32_t> parts{};
    uint32_t seen_in = 0;
  };

  std::vector<Entry> entries_;
  std::vector<uint32_t> current_;
  HashMap<uint64_t, uint32_t> remembered_;
  uint32_t epoch_ = 0;
  uint32_t round_ = 0;
};

}  // namespace herbrand::recfun
