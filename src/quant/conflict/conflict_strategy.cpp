// Conflict-based instantiation: one instance that the branch refutes if there is any, else some that propagate.
//
// A quantifier whose search runs out of work sits out ever more rounds, and gets more work when it returns. As a last
// resort the work is unlimited, so a conflicting instance is never missed for good.
#include "quant/conflict/conflict_strategy.hpp"

#include <algorithm>

#include "quant/conflict/ccfv.hpp"

namespace herbrand::quant {
namespace {

constexpr uint64_t kFirstAllowance = 4000;
constexpr uint32_t kLongestBackoff = 20;
constexpr size_t kPropagationsPerQuantifier = 16;

class ConflictStrategy final : public Strategy {
 public:
  explicit ConflictStrategy(const Context& context)
      : context_(context), representatives_(context_), ccfv_(context_, representatives_) {}

  void quantifier_asserted(Quantifier& quantifier) override {
    if (quantifier.id == records_.size()) records_.emplace_back();
  }

  void run_round(Turn turn) override {
    ++round_;
    is_exhaustive_ = turn == Turn::LastResort;
    representatives_.refresh(true);
    if (!search(&Ccfv::find_conflicts, &Record::conflicts, 1) && !context_.budget.slice_over()) {
      search(&Ccfv::find_propagations, &Record::propagations, kPropagationsPerQuantifier);
    }
  }

 private:
  struct Backoff {
    uint32_t failures = 0;
    uint64_t next_round = 0;
  };
  struct Record {
    Backoff conflicts;
    Backoff propagations;
  };

  // The round starts at the quantifier that last succeeded, or was interrupted.
  bool search(decltype(&Ccfv::find_conflicts) find, Backoff Record::*which, size_t most) {
    const std::vector<Quantifier*>& asserted = context_.asserted;
    bool has_added = false;
    for (size_t step = 0; step < asserted.size() && !context_.ground.in_conflict(); ++step) {
      const size_t at = (first_ + step) % asserted.size();
      Quantifier& quantifier = *asserted[at];
      Backoff& backoff = records_[quantifier.id].*which;
      if (!quantifier.is_shallow() || (!is_exhaustive_ && round_ < backoff.next_round)) continue;
      if (is_exhaustive_ && backoff.failures == 0) continue;

      found_.clear();
      const Ccfv::Sink collect = [&](Nodes binding) {
        found_.insert(found_.end(), binding.begin(), binding.end());
        return found_.size() < most * binding.size();
      };
      const bool is_complete = (ccfv_.*find)(quantifier, kFirstAllowance << backoff.failures, collect);
      if (!is_complete) {
        backoff.failures = std::min(backoff.failures + 1, kLongestBackoff);
        backoff.next_round = round_ + (uint64_t{1} << backoff.failures);
      }
      for (size_t i = 0; i < found_.size(); i += quantifier.variable_count()) {
        has_added |=
            context_.gate.insist(quantifier, Nodes(found_).subspan(i, quantifier.variable_count()), context_.origin);
      }
      if (has_added && most == 1) {
        first_ = at;
        break;
      }
      if (is_exhaustive_ && !is_complete && backoff.failures < kLongestBackoff) --step;
      if (context_.budget.slice_over()) break;
    }
    return has_added;
  }

  const Context context_;
  Representatives representatives_;
  Ccfv ccfv_;
  std::vector<Record> records_;  // by quantifier
  std::vector<Node> found_;
  uint64_t round_ = 0;
  size_t first_ = 0;
  bool is_exhaustive_ = false;
};

}  // namespace

std::unique_ptr<Strategy> make_conflict_strategy(const Context& context) {
  return std::make_unique<ConflictStrategy>(context);
}

}  // namespace herbrand::quant
