// The searches of one thread. They take turns of counted work, in a term store of their own, until one has an answer.
//
// Turns grow, so an easy problem sees every search soon and a hard one loses little to switching. A search is made
// when its first turn comes, and searches that preprocess alike share the result. `sat` needs a model in which the
// input evaluates to true.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "engine/schedule.hpp"
#include "engine/search.hpp"
#include "engine/solver.hpp"
#include "term/transfer.hpp"

namespace herbrand {

class Lane {
 public:
  // Copies the assertions out of `source`, in the order given.
  Lane(TermStore& source, Budget& budget, const std::vector<Assertion>& assertions, bool wants_proof);

  [[nodiscard]] const TermStore& terms() const { return terms_; }
  [[nodiscard]] const std::vector<Fact>& input() const { return input_; }
  void add_search(ScheduleEntry entry) { runners_.push_back({std::move(entry)}); }

  // Calls `after_turn` whenever a search has paused. Throws LimitReached.
  Answer run(const std::function<void()>& after_turn = {}, uint64_t work_end = UINT64_MAX);

  // Literals that follow from the untracked assertions, as terms of the source store, which these two may change.
  // Each is given out once. A search takes only those whose atoms it has met, as others would distract its triggers.
  void give_units(std::vector<Term>& units);
  void take_units(Terms units);

  // After Unsat: positions of tracked assertions.
  [[nodiscard]] const std::vector<uint32_t>& core() const { return core_; }
  // After Unsat. Throws LimitReached.
  proof::Certificate prove(const Options& options, const proof::Sources& sources);
  // After Sat there is a model; after Unknown perhaps a candidate.
  [[nodiscard]] bool has_model() const { return model_ != nullptr; }
  // Into an empty model over the source store.
  void copy_model(Model& model, Budget& budget) { transfer_.inverse(budget).copy(*model_, model); }
  [[nodiscard]] const std::string& reason_unknown() const { return reason_unknown_; }
  void add_profiles(std::vector<quant::Profile>& profiles);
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
    uint64_t work_when_widened = 0;
    bool is_finished = false;
  };

  const Prepared& prepare(const Options& options);
  Answer take_turn(Runner& runner, uint64_t work);
  proof::Line refute_again(proving::Elaborator& elaborator, const Options& options);
  void widen_premises(Runner& runner);
  bool earns_sat(Runner& runner);
  [[nodiscard]] bool is_small_input_literal(Term literal) const;

  const TermStore& source_;
  TermStore terms_;
  Budget& budget_;
  Rewriter rewriter_{terms_, budget_};
  Environment environment_{terms_, rewriter_, budget_};
  Transfer transfer_;
  Derivation derivation_;
  std::vector<Fact> input_;
  HashMap<uint64_t, Term> written_;  // by position, in the source store
  size_t input_sorts_ = 0;
  size_t input_symbols_ = 0;
  bool has_counts_ = false;

  std::deque<Prepared> prepared_;
  std::deque<Runner> runners_;
  Runner* winner_ = nullptr;
  Statistics retired_statistics_;

  std::unique_ptr<Transfer> way_back_;
  TermSet shared_units_;
  std::vector<Term> taken_units_;

  std::vector<uint32_t> core_;
  std::unique_ptr<Model> model_;
  std::string reason_unknown_;
};

}  // namespace herbrand
