// One query: runs the searches of a schedule in turns of counted work until one of them has an answer.
//
// Turns grow, so an easy problem sees every search soon and a hard one loses little to switching. A search is made
// when its first turn comes, and searches that preprocess alike share the result. `sat` needs a model in which the
// input evaluates to true.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "engine/schedule.hpp"
#include "engine/search.hpp"
#include "engine/solver.hpp"

namespace herbrand {

class Query {
 public:
  // `tracked` says of each input formula whether it can appear in the core.
  Query(Environment environment, const Options& options, Terms input, std::vector<bool> tracked);

  // Throws LimitReached.
  Answer run();

  // After Unsat: positions of tracked input formulas.
  [[nodiscard]] const std::vector<uint32_t>& core() const { return core_; }
  // After Sat the model; after Unknown perhaps a candidate.
  Model* model() { return model_.get(); }
  [[nodiscard]] const std::string& reason_unknown() const { return reason_unknown_; }
  std::string describe_instances();
  void report(Statistics& statistics) const;

 private:
  struct Prepared {
    std::string settings;
    Problem problem;
    std::vector<bool> tracked;
  };
  struct Runner {
    ScheduleEntry entry;
    const Problem* problem = nullptr;
    std::unique_ptr<Search> search{};
    uint64_t work = 0;
    bool is_finished = false;
  };

  const Prepared& prepare(const Options& options);
  Answer take_turn(Runner& runner, uint64_t work);
  bool has_model(Runner& runner);

  Environment environment_;
  Derivation derivation_;
  std::vector<Fact> input_;
  std::vector<bool> tracked_;
  std::deque<Prepared> prepared_;
  std::vector<Runner> runners_;
  Runner* winner_ = nullptr;
  std::vector<uint32_t> core_;
  std::unique_ptr<Model> model_;
  std::string reason_unknown_;
};

}  // namespace herbrand
