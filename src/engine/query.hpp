// One query: brings the assertions to their canonical order, and deals a schedule's searches out to the threads.
//
// Every thread works on a copy of the assertions in a store of its own. So a search never sees what else the caller's
// store holds, nor in which order it was made, and all that the query makes is freed with it.
#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "engine/lane.hpp"

namespace herbrand {

class Query {
 public:
  Query(Environment environment, const Options& options) : environment_(environment), options_(options) {}

  // Throws LimitReached, and OptionError if the schedule that the options name is faulty.
  Answer run(std::vector<Assertion> assertions);

  // After Unsat: positions of tracked assertions.
  [[nodiscard]] std::vector<uint32_t> core() const {
    return winner_ != nullptr ? winner_->core() : std::vector<uint32_t>();
  }
  // After Unsat, within the limits of the caller's budget.
  proof::Certificate prove(const proof::Sources& sources);
  // After Sat the model; after Unknown perhaps a candidate. It is over the caller's store.
  Model* model();
  [[nodiscard]] const std::string& reason_unknown() const { return lanes_.front().reason_unknown(); }
  void add_profiles(std::vector<quant::Profile>& profiles);
  void report(Statistics& statistics) const;

 private:
  Answer race_lanes();
  void exchange(size_t index);

  Environment environment_;
  const Options& options_;
  std::deque<Budget> forks_;
  std::deque<Lane> lanes_;
  Lane* winner_ = nullptr;
  std::unique_ptr<Model> model_;

  bool is_racing_ = false;
  // During a race, for the caller's store and for all below.
  mutable std::mutex mutex_;
  std::vector<Term> units_;
  std::vector<size_t> units_seen_;     // by lane
  std::vector<Statistics> snapshots_;  // by lane
};

}  // namespace herbrand
