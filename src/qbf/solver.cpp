#include "qbf/solver.hpp"

#include <algorithm>
#include <utility>

#include "qbf/gates.hpp"
#include "qbf/portfolio.hpp"
#include "util/race.hpp"

namespace herbrand::qbf {
namespace {

// Each thread holds its own simplified formula, and more would only repeat engines with other seeds.
constexpr uint64_t kMostThreads = 32;

}  // namespace

Solver::Solver(Formula formula, const Options& options, Budget& budget, Certify certify)
    : formula_(std::move(formula)), options_(options), budget_(budget), certify_(certify) {}

Solver::~Solver() = default;

void Solver::start() {
  budget_.charge(2 * formula_.clauses.size());
  normalize(formula_);
  recover_gates(formula_, budget_);
  const auto count = static_cast<uint32_t>(std::min(options_.threads, kMostThreads));
  if (count > 1) forks_.assign(count, budget_.fork());
  portfolios_.reserve(count);
  for (uint32_t index = 0; index < count; ++index) {
    Budget& budget = count > 1 ? forks_[index] : budget_;
    portfolios_.push_back(
        std::make_unique<Portfolio>(formula_, options_, budget, certify_, Portfolio::Seat{index, count}));
  }
}

Outcome Solver::run() {
  if (portfolios_.empty()) start();
  const Outcome outcome = forks_.empty() ? portfolios_[0]->run() : run_threads();
  for (const std::unique_ptr<Portfolio>& portfolio : portfolios_) {
    if (!certificate_) certificate_.swap(portfolio->certificate());
  }
  return outcome;
}

Outcome Solver::run_threads() {
  std::vector<Budget*> forks;
  forks.reserve(forks_.size());
  for (Budget& fork : forks_) forks.push_back(&fork);
  race(budget_, forks, [&](size_t index, Budget&) {
    portfolios_[index]->run();
    return portfolios_[index]->is_done();
  });
  return truth() == Truth::Unknown ? Outcome::GaveUp : truth() == Truth::True ? Outcome::True : Outcome::False;
}

Truth Solver::truth() const {
  for (const std::unique_ptr<Portfolio>& portfolio : portfolios_) {
    if (portfolio->truth() != Truth::Unknown) return portfolio->truth();
  }
  return Truth::Unknown;
}

void Solver::report(Statistics& statistics) const {
  for (const std::unique_ptr<Portfolio>& portfolio : portfolios_) portfolio->report(statistics);
}

}  // namespace herbrand::qbf
