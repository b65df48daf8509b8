#include "engine/core_minimiser.hpp"

#include <algorithm>
#include <new>
#include <span>
#include <utility>

#include "engine/query.hpp"

namespace herbrand {
namespace {

class CoreMinimiser {
 public:
  CoreMinimiser(Environment environment, Options options, const std::vector<Assertion>& assertions,
                MinimiserLimits limits)
      : environment_(environment), options_(std::move(options)), assertions_(assertions), limits_(limits) {
    // Threads would make the core differ between runs, and nobody reads the records of a trial.
    options_.threads = 1;
    options_.proof.clear();
    options_.produce_proofs = options_.certify = options_.instances = options_.explain = false;
    // The answer is known, and must not come late.
    limits_.seconds *= kShareOfTime;
    const uint64_t end = environment.budget.work() + kLeastWork + kQueriesInAll * limits.work_of_query;
    limits_.work_end = limits.work_end == 0 ? end : std::min(end, limits.work_end);
  }

  std::vector<uint32_t> run(std::vector<uint32_t> core) {
    untried_ = std::move(core);
    std::ranges::sort(untried_);
    try {
      delete_members();
    } catch (const LimitReached&) {
      // What is left is a core too.
    } catch (const std::bad_alloc&) {
    }
    kept_.insert(kept_.end(), untried_.begin(), untried_.end());
    return std::move(kept_);
  }

 private:
  static constexpr double kShareOfTime = 0.9;
  static constexpr uint64_t kLeastWork = 100'000'000;
  static constexpr uint64_t kQueriesInAll = 10;
  static constexpr uint64_t kLeastWorkOfTrial = 2'000'000;
  static constexpr uint64_t kRefutationsPerTrial = 4;

  // With quantifiers a trial that has a model seldom ends by itself. The work of refuting the core alone, which is
  // often far less than that of the query, tells how long to wait.
  void delete_members() {
    work_of_refutation_ = limits_.work_of_query;
    try_with(untried_);
    while (!untried_.empty()) {
      if (try_with(std::span(untried_).subspan(1))) continue;
      kept_.push_back(untried_.front());
      untried_.erase(untried_.begin());
    }
  }

  // Whether these members and the kept ones are refuted. Those that it took are then the untried ones.
  bool try_with(std::span<const uint32_t> members) {
    Budget& budget = environment_.budget;
    const uint64_t start = budget.work();
    const uint64_t allowance = kLeastWorkOfTrial + kRefutationsPerTrial * work_of_refutation_;
    budget.tighten(limits_.seconds, std::min(limits_.work_end, start + allowance));
    Query query(environment_, options_);
    try {
      budget.charge(assertions_.size());
      if (query.run(select(members)) != Answer::Unsat) return false;
    } catch (const LimitReached& limit) {
      if (limit.limit() != Limit::Work || budget.work() >= limits_.work_end) throw;
      return false;
    }
    untried_ = query.core();
    std::ranges::sort(untried_);
    work_of_refutation_ = budget.work() - start;
    return true;
  }

  [[nodiscard]] std::vector<Assertion> select(std::span<const uint32_t> members) const {
    std::vector<Assertion> selected;
    for (Assertion assertion : assertions_) {
      if (assertion.tracked && std::ranges::binary_search(kept_, assertion.position)) assertion.tracked = false;
      if (!assertion.tracked || std::ranges::binary_search(members, assertion.position)) selected.push_back(assertion);
    }
    return selected;
  }

  Environment environment_;
  Options options_;
  const std::vector<Assertion>& assertions_;
  MinimiserLimits limits_;
  uint64_t work_of_refutation_ = 0;  // the last
  // Together a core, in increasing order.
  std::vector<uint32_t> kept_;
  std::vector<uint32_t> untried_;
};

}  // namespace

std::vector<uint32_t> minimise_core(Environment environment, const Options& options,
                                    const std::vector<Assertion>& assertions, std::vector<uint32_t> core,
                                    MinimiserLimits limits) {
  return CoreMinimiser(environment, options, assertions, limits).run(std::move(core));
}

}  // namespace herbrand
