#include "qbf/preprocess/preprocessor.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "qbf/gates.hpp"
#include "qbf/preprocess/passes.hpp"

namespace herbrand::qbf::simplify {
namespace {

using Pass = void (*)(Matrix& matrix);

void subsume_all(Matrix& matrix) { subsume(matrix); }

// Gates are used while they are whole: the removal of blocked clauses halves them.
constexpr std::array<Pass, 9> kRound{
    substitute_equivalences,
    merge_gates,
    substitute_equivalences,
    subsume_all,
    eliminate_blocked_literals,
    eliminate_variables,
    probe,
    substitute_equivalences,
    eliminate_blocked_clauses,
};

constexpr uint32_t kMostRounds = 10;
constexpr uint32_t kRoundsPerExpansion = 2;
constexpr uint64_t kLeastWorkPerPass = 300'000;
constexpr uint64_t kWorkPerPassAndClause = 30;
// In passes at their limit.
constexpr uint64_t kWorkOfRounds = 12;
constexpr uint64_t kWorkWithExpansion = 24;
// Expansion may take the formula to this many times its size, and a small one to this many literals more.
constexpr size_t kMostGrowth = 3;
constexpr size_t kFreeLiterals = 3000;

size_t literal_count(const Formula& formula) {
  size_t count = 0;
  for (const Clause& clause : formula.clauses) count += clause.size();
  return count;
}

}  // namespace

Preprocessor::Preprocessor(const Formula& original, Carry carry, Budget& budget)
    : original_(original),
      carry_(carry),
      budget_(budget),
      history_(original.prefix, carry != Carry::Nothing, carry >= Carry::BothIfFree) {}

uint64_t Preprocessor::work_per_pass() const {
  return kLeastWorkPerPass + kWorkPerPassAndClause * original_.clauses.size();
}

bool Preprocessor::run() {
  while (stage_ != Stage::Finished) {
    {
      const uint64_t start = budget_.work();
      const Slice slice(budget_, work_per_pass());
      stage_ == Stage::Rounds ? run_pass() : expand();
      work_ += budget_.work() - start;
    }
    if (budget_.slice_over()) break;
  }
  return stage_ == Stage::Finished;
}

void Preprocessor::run_pass() {
  if (!matrix_) matrix_.emplace(work_ == 0 ? original_ : formula_, history_, budget_);
  if (matrix_->propagate()) kRound[next_pass_](*matrix_);
  if (++next_pass_ == kRound.size() || !matrix_->propagate()) end_round();
}

void Preprocessor::end_round() {
  matrix_->propagate();
  formula_ = matrix_->extract();
  // The last few changes of a large formula are not worth a round.
  bool has_changed = matrix_->changes() > formula_.clauses.size() / 200;
  matrix_.reset();
  next_pass_ = 0;
  if (is_propositional()) return finish();
  if (carry_ != Carry::Both && formula_.prefix.is_linear()) {
    const size_t before = literal_count(formula_);
    drop_spurious_dependencies(formula_, history_, budget_);
    has_changed |= literal_count(formula_) < before;
  }
  const bool is_expanding = best_.has_value();
  const bool has_work_left = work_ < (is_expanding ? kWorkWithExpansion : kWorkOfRounds) * work_per_pass();
  if (has_changed && has_work_left && ++rounds_ < (is_expanding ? kRoundsPerExpansion : kMostRounds)) return;
  carry_ == Carry::Both ? finish() : begin_expansion();
}

void Preprocessor::begin_expansion() {
  if (!best_) size_before_expansion_ = literal_count(formula_);
  const auto alternations = [](const Prefix& prefix) { return prefix.is_linear() ? prefix.blocks().size() : SIZE_MAX; };
  if (!best_ || alternations(formula_.prefix) < alternations(best_->prefix) ||
      literal_count(formula_) <= literal_count(*best_)) {
    budget_.charge(4 * formula_.clauses.size());
    best_ = formula_;
    best_history_ = history_.size();
  }
  stage_ = Stage::Expansion;
}

void Preprocessor::expand() {
  const size_t most = kMostGrowth * size_before_expansion_ + kFreeLiterals;
  const size_t room = most - std::min(most, literal_count(formula_));
  if (work_ >= kWorkWithExpansion * work_per_pass() || !expand_universal(formula_, room, history_, budget_))
    return finish();
  if (is_propositional()) return finish();
  rounds_ = 0;
  stage_ = Stage::Rounds;
}

// The SAT solver simplifies such a formula better, and a settled one has no variables at all.
bool Preprocessor::is_propositional() const { return formula_.prefix.universals().empty(); }

void Preprocessor::finish() {
  if (best_ && !is_propositional()) {
    formula_ = std::move(*best_);
    history_.truncate(best_history_);
  }
  best_.reset();
  // Smaller sets would hide existentials from each other, so this comes after the passes that need them to see.
  if (!formula_.prefix.is_linear()) {
    const Slice slice(budget_, work_per_pass());
    drop_spurious_dependencies(formula_, history_, budget_);
  }
  recover_gates(formula_, budget_);
  stage_ = Stage::Finished;
}

bool Preprocessor::carry_back(Certificate& certificate, Budget& budget) const {
  if (!certificate.truth && !history_.keeps_herbrand()) return false;
  close(certificate, formula_.prefix, budget);
  history_.carry_back(certificate, original_.prefix, budget);
  close(certificate, original_.prefix, budget);
  return true;
}

void Preprocessor::report(Statistics& statistics) const {
  statistics["simplified.work"] += work_;
  if (stage_ != Stage::Finished) return;
  statistics["simplified.clauses"] = formula_.clauses.size();
  statistics["simplified.existentials"] = formula_.prefix.existentials().size();
  statistics["simplified.universals"] = formula_.prefix.universals().size();
}

}  // namespace herbrand::qbf::simplify
