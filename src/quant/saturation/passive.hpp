// The clauses that wait to be taken, in several queues that take turns. Each ranks them by a small number:
//
//   size      symbols count twice as much as variables
//   maximal   as size, with the larger side of an equation and positive literals counting more
//   goal      symbols of the goal count little
//   support   as goal, for descendants of the goal only
//   relevant  a symbol counts by its distance from the goal
//   flat      symbols, variables and the conditions of splitting count alike
//   short     each literal counts much
//
// One more queue goes by depth of derivation, which keeps the search fair. A queue refuses what ranks behind far more
// clauses than the search has taken so far, and a clause that every queue refuses is not kept at all.
#pragma once

#include <span>
#include <vector>

#include "quant/saturation/alphabet.hpp"
#include "quant/saturation/clause.hpp"
#include "util/budget.hpp"
#include "util/options.hpp"

namespace herbrand::saturation {

class Passive {
 public:
  Passive(const Alphabet& alphabet, std::span<const InputClause> input, const Options& options, Budget& budget);

  // Ranks the clause, and returns whether some queue would have it.
  bool rank(const Clause& clause);
  // Adds the clause last ranked. If `must_stay`, no queue refuses it.
  void push(ClauseId id, bool must_stay);
  // The next clause whose standing is Passive, or none.
  ClauseId pop(const ClauseStore& clauses);

 private:
  struct Bucket {
    std::vector<ClauseId> clauses;
    size_t taken = 0;
  };
  struct Queue {
    std::vector<uint8_t> weights{};  // by symbol, then that of symbols made later, then that of variables
    uint32_t larger_side_quarters = 4;
    uint32_t positive_quarters = 4;
    bool is_for_goal_only = false;
    uint32_t literal_weight = 0;
    uint32_t condition_weight = 0;
    std::vector<Bucket> buckets{};
    uint32_t lowest = 0;            // no earlier bucket has a clause
    uint32_t horizon = UINT32_MAX;  // the last rank that it accepts
    uint32_t rank = 0;
  };

  static Queue make_queue(std::string_view name, std::span<const uint32_t> distances);
  static uint32_t weigh(const Queue& queue, const Clause& clause);
  ClauseId pop_from(Queue& queue, const ClauseStore& clauses);
  void move_horizons();

  Budget& budget_;
  std::vector<Queue> queues_;  // that by depth is the first
  std::vector<uint32_t> turns_;
  uint64_t age_interval_;
  uint64_t pops_ = 0;
  uint64_t weight_pops_ = 0;
  uint64_t ranked_ = 0;
};

}  // namespace herbrand::saturation
