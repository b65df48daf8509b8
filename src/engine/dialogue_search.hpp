// One search by triggers that follows the assertion stack from query to query.
//
// The assertions of a scope hold under a group of assumptions, which is one decision level. So the terms, merges,
// matches and instances that the background axioms give stay on the trail, and a query pays only for what is new.
// Each assertion is simplified without regard to the others, since those may be popped.
//
//   axioms | push, hypothesis | push, goal, check, pop | push, goal, check:   the second check redoes one level
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/search.hpp"
#include "ground/solver.hpp"
#include "quant/rounds.hpp"
#include "term/transfer.hpp"
#include "util/options.hpp"

namespace herbrand {

class DialogueSearch {
 public:
  DialogueSearch(Environment source, const Options& options);

  // Forgets the assertions of all scopes deeper than this one.
  void keep_scopes(uint32_t depth);
  // How many assertions it has.
  [[nodiscard]] size_t size() const { return groups_.empty() ? permanent_ : groups_.back().end; }
  // The next ones, all of one scope.
  void add(std::span<const Assertion> assertions, uint32_t depth);
  // Until the slice is over. Candidate means that the triggers are exhausted.
  Progress run();

  // After Refuted: positions of tracked assertions.
  [[nodiscard]] std::vector<uint32_t> core() const;
  // After Candidate: whether the branch rests on a quantifier, so that its model may be none.
  [[nodiscard]] bool relies_on_quantifiers() const { return !rounds_.asserted().empty(); }
  [[nodiscard]] bool gave_up() const { return outcome_ == ground::Outcome::GaveUp; }
  // After Candidate, into an empty model over the source store.
  void copy_model(Model& model);
  quant::Profile profile();
  // Whether so much of it is left from popped scopes that starting afresh pays.
  [[nodiscard]] bool is_mostly_stale() const;
  void report(Statistics& statistics) const;

 private:
  struct Group {
    uint32_t depth;
    size_t end;  // among the assertions
    size_t first_formula;
    Lit guard;
  };

  Budget& budget_;
  Options options_;
  TermStore terms_;
  Rewriter rewriter_{terms_, budget_};
  Transfer transfer_;
  ground::Solver ground_;
  quant::Rounds rounds_{ground_};
  size_t permanent_ = 0;
  std::vector<Group> groups_;
  std::vector<Term> formulas_;
  HashMap<uint64_t, uint32_t> positions_;  // of tracked assertions, by the variable of the guard
  ground::Outcome outcome_ = ground::Outcome::Paused;
  size_t most_active_nodes_ = 0;
  size_t models_ = 0;
};

}  // namespace herbrand
