// The given-clause loop, in the manner of DISCOUNT: only active clauses simplify, and only they are indexed.
//
// A turn takes a passive clause, simplifies it, sends back the active clauses that it simplifies in turn, and draws its
// conclusions with the rest. Invariant: every inference between active clauses has been drawn. A clause that was
// simplified with the help of further conditions is not deleted but lies dormant until one of them is dropped.
//
//   p(a),  not p(X) or q(f(X)),  not q(Y)    gives    not p(X)    by cutting, and then the empty clause
#pragma once

#include <deque>
#include <vector>

#include "quant/saturation/passive.hpp"
#include "quant/saturation/selection.hpp"
#include "quant/saturation/simplifier.hpp"
#include "quant/saturation/splitter.hpp"
#include "util/statistics.hpp"

namespace herbrand::saturation {

class Prover {
 public:
  enum class Result : uint8_t { Refuted, Exhausted, Paused };

  // The symbols must have their ranks.
  Prover(Alphabet& alphabet, std::vector<InputClause> input, const Options& options, Budget& budget);

  // Until the budget's slice is over.
  Result run();
  // After Refuted: the facts on which that rests, perhaps with repeats.
  [[nodiscard]] std::vector<uint32_t> used_facts() const;
  void report(Statistics& statistics) const;

  // For a proof.
  [[nodiscard]] const ClauseStore& clauses() const { return clauses_; }
  [[nodiscard]] const std::vector<InputClause>& input() const { return input_; }
  [[nodiscard]] const std::deque<ActiveClause>& activations() const { return activations_; }
  // None if the splitter has found the contradiction.
  [[nodiscard]] ClauseId empty_clause() const { return empty_clause_; }
  Order& order() { return order_; }
  Splitter& splitter() { return splitter_; }

 private:
  void add_input(uint32_t position);
  void keep(Cells conclusion, Inference rule, ClauseIds parents);
  Clause derived(Cells cells, Inference rule, ClauseIds parents, ClauseIds helpers);
  void enqueue(ClauseId id);
  void contradict(ClauseId empty_clause);

  ClauseId next_clause();
  void take(ClauseId id);
  [[nodiscard]] bool is_orphan(const Clause& clause) const;
  [[nodiscard]] bool is_background(const Clause& clause) const;
  bool has_further_conditions(Lits own, ClauseIds helpers);
  void retire(ClauseId id, ClauseIds helpers);
  void reconsider(ClauseId id);

  void activate(ClauseId id);
  void deactivate(ClauseId id);
  void send_back(ClauseId id);
  void send_back_subsumed(const ActiveClause& given);
  void send_back_rewritten(const ActiveClause& given);

  Budget& budget_;
  bool splits_;
  bool has_background_ = false;
  std::vector<InputClause> input_;
  uint32_t next_input_ = 0;
  ClauseStore clauses_;
  Order order_;
  Simplifier simplifier_;
  Generator generator_;
  Selection selection_;
  Passive passive_;
  Splitter splitter_;

  std::deque<ActiveClause> activations_;
  HashMap<ClauseId, ActiveClause*> active_;
  PositionIndex occurrences_;  // every literal and subterm of the active clauses
  Subsumer given_alone_;
  std::deque<ClauseId> urgent_;
  IndexTable seen_;  // the conclusions that were kept
  bool is_refuted_ = false;
  ClauseId empty_clause_;

  std::vector<ClauseId> premises_;
  std::vector<Lit> conditions_;
  std::vector<Lit> further_;
  std::vector<Position> found_;
  Buffer swapped_;
  uint64_t generated_ = 0;
  uint64_t taken_ = 0;
};

}  // namespace herbrand::saturation
