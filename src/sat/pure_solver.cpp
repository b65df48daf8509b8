#include "sat/pure_solver.hpp"

#include <unistd.h>

#include <algorithm>
#include <cadical.hpp>
#include <cmath>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <string>
#include <utility>

namespace herbrand::sat {
namespace {

constexpr int kLibrarySatisfiable = 10;
constexpr int kLibraryUnsatisfiable = 20;

// Prices in units of work.
constexpr uint64_t kSolverPrice = 2'000;
constexpr uint64_t kNewVariablePrice = 15;
constexpr uint64_t kAddedClausePrice = 8;
constexpr uint64_t kAddedLiteralPrice = 3;
constexpr uint64_t kCallPrice = 60;
constexpr uint64_t kDecisionPrice = 6;
constexpr uint64_t kConflictPrice = 150;
// In a large formula a decision costs far more than its price. So the limits are looked at whenever the decisions may
// have touched this many variables and clauses.
constexpr uint64_t kExposurePerPoll = 10'000'000;

// A new solver would take its options from variables of the environment, so those are set aside meanwhile.
CaDiCaL::Solver solver_with_defaults() {
  struct HiddenVariables {
    std::vector<std::pair<std::string, std::string>> values;
    ~HiddenVariables() {
      for (const auto& [name, value] : values) setenv(name.c_str(), value.c_str(), 1);
    }
  };
  static std::mutex environment_mutex;
  const std::lock_guard lock(environment_mutex);
  HiddenVariables hidden;
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    const std::string_view text = **entry == 'C' ? *entry : "";
    const size_t sign = text.find('=');
    if (text.starts_with("CADICAL_")) hidden.values.emplace_back(text.substr(0, sign), text.substr(sign + 1));
  }
  for (const auto& [name, value] : hidden.values) unsetenv(name.c_str());
  return {};
}

}  // namespace

// The library, and its callbacks, which count work. An exception waits here until the library has returned.
class PureSolver::Library : public CaDiCaL::Terminator, public CaDiCaL::Learner {
 public:
  explicit Library(Budget& budget) : budget_(budget) {}

  int solve() {
    const auto variables = static_cast<uint64_t>(solver.active());
    size_ = variables + literals / 8;
    conflict_price_ = kConflictPrice + static_cast<uint64_t>(6 * std::sqrt(static_cast<double>(size_)));
    conflicts_before_ = conflicts;
    const int status = solver.solve();
    if (limit_) std::rethrow_exception(std::exchange(limit_, nullptr));
    // A model assigns every variable; a refutation is taken to stop a quarter of the way.
    budget_.charge(std::exchange(owed_, 0) + kCallPrice + (status == kLibrarySatisfiable ? 2 * size_ : size_ / 2));
    return status;
  }

  bool terminate() override {
    if (limit_) return true;
    try {
      budget_.charge(std::exchange(owed_, 0) + kDecisionPrice);
      exposure_ += size_;
      if (exposure_ >= kExposurePerPoll) {
        exposure_ = 0;
        budget_.poll();
      }
    } catch (...) {
      limit_ = std::current_exception();
      return true;
    }
    return conflicts > conflicts_before_ && budget_.slice_over();
  }

  bool learning(int size) override {
    ++conflicts;
    owed_ += conflict_price_ + 4 * static_cast<uint64_t>(size);
    return false;
  }
  void learn(int /*lit*/) override {}

  CaDiCaL::Solver solver = solver_with_defaults();
  uint64_t conflicts = 0;
  uint64_t literals = 0;

 private:
  Budget& budget_;
  uint64_t size_ = 0;
  uint64_t conflict_price_ = 0;
  uint64_t conflicts_before_ = 0;
  uint64_t owed_ = 0;
  uint64_t exposure_ = 0;
  std::exception_ptr limit_;
};

PureSolver::PureSolver(Budget& budget, Use use, uint64_t seed)
    : budget_(budget), library_(std::make_unique<Library>(budget)) {
  CaDiCaL::Solver& solver = library_->solver;
  solver.set("quiet", 1);
  // Profiling asks the system for the time in every call.
  solver.set("profile", 0);
  solver.set("terminateint", 0);
  // Lucky assignments would ignore the preferred values.
  solver.set("lucky", 0);
  solver.set("phase", 0);
  solver.set("seed", static_cast<int>(seed % 1'000'000'000));
  if (use == Use::ManyCalls) {
    solver.set("elim", 0);
    solver.set("walk", 0);
  }
  solver.connect_terminator(library_.get());
  solver.connect_learner(library_.get());
  budget_.charge(kSolverPrice);
  add_clause({kTrueLit});
}

PureSolver::~PureSolver() = default;

void PureSolver::reserve_variables(uint32_t count) { variable_count_ = std::max(variable_count_, count); }

int PureSolver::external(Lit lit) {
  const BoolVar var = lit.var();
  if (var >= externals_.size()) {
    externals_.resize(var + 1);
    reserve_variables(var + 1);
  }
  if (externals_[var] == 0) {
    mentioned_.push_back(var);
    externals_[var] = static_cast<int>(mentioned_.size());
  }
  return lit.negative() ? -externals_[var] : externals_[var];
}

void PureSolver::add_clause(Lits clause) {
  const size_t known = mentioned_.size();
  for (const Lit lit : clause) library_->solver.add(external(lit));
  library_->solver.add(0);
  library_->literals += clause.size();
  budget_.charge(kAddedClausePrice + kAddedLiteralPrice * clause.size() +
                 kNewVariablePrice * (mentioned_.size() - known));
}

void PureSolver::constrain(Lits clause) {
  for (const Lit lit : clause) library_->solver.constrain(external(lit));
  if (clause.empty()) library_->solver.constrain(external(~kTrueLit));
  library_->solver.constrain(0);
  budget_.charge(kAddedLiteralPrice * clause.size());
}

void PureSolver::prefer(Lit lit) {
  const size_t known = mentioned_.size();
  const int number = external(lit);
  // The library ignores the phase of a variable that it has not seen.
  if (mentioned_.size() > known) library_->solver.reserve(static_cast<int>(mentioned_.size()));
  library_->solver.phase(number);
}

void PureSolver::freeze(BoolVar var) { library_->solver.freeze(external({var, false})); }

Truth PureSolver::solve(Lits assumptions) {
  ++calls_;
  budget_.charge(kAddedLiteralPrice * assumptions.size());
  for (const Lit lit : assumptions) library_->solver.assume(external(lit));
  switch (library_->solve()) {
    case kLibrarySatisfiable: read_model(); return Truth::True;
    case kLibraryUnsatisfiable: read_core(assumptions); return Truth::False;
    default: return Truth::Unknown;
  }
}

Truth PureSolver::solve_within(uint64_t work, Lits assumptions) {
  const Slice slice(budget_, work);
  return solve(assumptions);
}

void PureSolver::read_model() {
  model_.resize(externals_.size());
  for (const BoolVar var : mentioned_) model_[var] = library_->solver.val(externals_[var]) > 0 ? 1 : 0;
}

void PureSolver::read_core(Lits assumptions) {
  // `assumptions` may be the previous core.
  std::vector<Lit> core;
  for (const Lit lit : core_) in_core_[lit.code] = false;
  in_core_.resize(2 * externals_.size());
  for (const Lit lit : assumptions) {
    if (in_core_[lit.code] || !library_->solver.failed(external(lit))) continue;
    in_core_[lit.code] = true;
    core.push_back(lit);
  }
  core_ = std::move(core);
}

Truth PureSolver::fixed(Lit lit) const {
  if (lit.var() >= externals_.size() || externals_[lit.var()] == 0) return Truth::Unknown;
  const int value = library_->solver.fixed(externals_[lit.var()]);
  return value == 0 ? Truth::Unknown : truth_of((value > 0) != lit.negative());
}

uint64_t PureSolver::conflicts() const { return library_->conflicts; }

}  // namespace herbrand::sat
