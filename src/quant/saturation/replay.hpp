// Finds the instances of its premises from which a clause follows, since the search keeps only which premises they
// were.
//
// It draws the conclusions of the parents again and simplifies each by the clause's helpers, until one comes out the
// same. Invariant: the instances noted so far, without quantifiers, imply the clause as it then is.
//
//   not p(g(e))  from  f(X, e) = X  and  not p(f(g(Y), Y))    has    X := g(e)  and  Y := e
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "quant/saturation/prover.hpp"

namespace herbrand::saturation {

class Replay final : private Observer {
 public:
  struct Instance {
    ClauseId premise;  // none for the input clause
    // A term for each variable of the premise. Their variables are those of the conclusion; any further one is
    // arbitrary.
    std::vector<Cell> values;
  };

  Replay(Alphabet& alphabet, Prover& prover, Budget& budget);

  // The clause is no Component. None if it is not found again, which takes rules that compete in a rare order.
  std::optional<std::vector<Instance>> instances(ClauseId id);

 private:
  void rewrote(ClauseId equation, Flat term, Flat result) override;
  void cut(ClauseId helper, const Trie& match) override;
  void substituted(Unifier& unifier) override;
  void renamed(Renaming<kMostVariables>& renaming) override;

  void derive_again();
  void draw_conclusions(ClauseIds parents);
  void consider(Cells conclusion, Inference rule, ClauseIds parents);
  void simplify(Cells clause);
  void note_instance(ClauseId premise, Cells values, Unifier& unifier, uint32_t bank);

  const Prover& prover_;
  const ClauseStore& clauses_;
  Budget& budget_;
  Simplifier simplifier_;
  Generator generator_;
  HashMap<ClauseId, std::vector<uint32_t>> activations_;  // where the prover has those of a clause
  std::deque<ActiveClause> parents_;                      // the generator's indexes point at them

  const Clause* wanted_ = nullptr;
  bool is_found_ = false;
  bool has_overflowed_ = false;
  std::vector<Instance> instances_;
  Buffer scratch_;
};

}  // namespace herbrand::saturation
