#include "qbf/portfolio.hpp"

#include <algorithm>
#include <new>
#include <string>
#include <utility>

namespace herbrand::qbf {
namespace {

constexpr uint64_t kShortestTurn = 20'000;
// About what it costs an engine to start. None starts before its share has earned that.
constexpr uint64_t kStartingWorkPerClause = 30;

}  // namespace

Portfolio::Portfolio(const Formula& formula, const Options& options, Budget& budget, Certify certify, Seat seat)
    : formula_(formula), options_(options), budget_(budget), certify_(certify), seat_(seat) {
  admit(candidates(formula, false), !options.boolean_preprocess);
  if (!options.boolean_preprocess) return;
  using simplify::Carry;
  const bool wants_herbrand = certify == Certify::Always && formula.prefix.is_linear();
  start_preprocessor(wants_herbrand ? Carry::BothIfFree : certify == Certify::Never ? Carry::Nothing : Carry::Skolem);
}

std::vector<Portfolio::Entrant> Portfolio::candidates(const Formula& formula, bool is_simplified) const {
  const std::vector<std::string_view> chosen = split(options_.engine, ',');
  std::vector<Entrant> result;
  for (const EngineRow& row : engine_rows()) {
    Shares shares = formula.prefix.is_linear() ? row.qbf : row.dqbf;
    if (!chosen.empty()) shares = std::ranges::count(chosen, row.name) > 0 ? Shares{1, 1} : Shares{0, 0};
    if (!options_.boolean_preprocess) shares.original += shares.simplified;
    const uint64_t share = is_simplified ? shares.simplified : shares.original;
    if (share > 0) result.push_back({&row, is_simplified, share, options_.seed});
  }
  return result;
}

void Portfolio::admit(std::vector<Entrant> candidates, bool is_last) {
  for (Entrant& candidate : candidates) {
    if (dealt_++ % seat_.count == seat_.index) entrants_.push_back(std::move(candidate));
  }
  if (!is_last || seat_.index < dealt_ || candidates.empty()) return;
  entrants_.push_back(std::move(candidates[seat_.index % candidates.size()]));
  entrants_.back().seed += seat_.index;
}

void Portfolio::start_preprocessor(simplify::Carry carry) {
  uint64_t others = 1;
  for (Entrant& entrant : entrants_) {
    if (entrant.is_simplified) retire(entrant);
    if (!entrant.has_ended) others += entrant.share;
  }
  preprocessor_.emplace(formula_, carry, budget_);
  // As much work as all the engines beside it.
  entrants_.push_back({nullptr, true, others});
}

Portfolio::Entrant* Portfolio::next_entrant() {
  const auto due = [&](const Entrant& entrant) {
    if (entrant.row == nullptr || entrant.engine) return entrant.work / entrant.share;
    const Formula& formula = entrant.is_simplified ? preprocessor_->result() : formula_;
    return (kShortestTurn + kStartingWorkPerClause * formula.clauses.size()) / entrant.share;
  };
  Entrant* next = nullptr;
  for (Entrant& entrant : entrants_) {
    if (!entrant.has_ended && (next == nullptr || due(entrant) < due(*next))) next = &entrant;
  }
  return next;
}

Outcome Portfolio::run() {
  while (!is_done_) {
    Entrant* entrant = next_entrant();
    if (entrant == nullptr) break;
    take_turn(*entrant);
    if (std::exchange(has_preprocessed_, false)) finish_preprocessing();
    if (truth_ == Truth::False && !is_done_ && preprocessor_ && !preprocessor_->keeps_herbrand()) {
      start_preprocessor(simplify::Carry::Both);
    }
    if (!is_done_ && budget_.slice_over()) return Outcome::Paused;
  }
  return truth_ == Truth::Unknown ? Outcome::GaveUp : truth_ == Truth::True ? Outcome::True : Outcome::False;
}

void Portfolio::take_turn(Entrant& entrant) {
  const uint64_t start = budget_.work();
  const uint64_t left = budget_.slice_end() - std::min(start, budget_.slice_end());
  const Slice slice(budget_, std::min(left, kShortestTurn + entrant.work / 4));
  try {
    if (entrant.row != nullptr) {
      run_engine(entrant);
    } else {
      entrant.has_ended = has_preprocessed_ = preprocessor_->run();
    }
  } catch (const std::bad_alloc&) {
    // The others may need less.
    entrant.engine.reset();
    entrant.has_ended = true;
  }
  entrant.work += budget_.work() - start;
}

void Portfolio::finish_preprocessing() {
  const Formula& result = preprocessor_->result();
  if (!result.prefix.existentials().empty()) return admit(candidates(result, true), true);
  const bool truth = result.clauses.empty();
  if (conclude(truth)) accept(Certificate(truth, result.prefix.variable_count()), true);
}

void Portfolio::run_engine(Entrant& entrant) {
  if (!entrant.engine) {
    const Formula& formula = entrant.is_simplified ? preprocessor_->result() : formula_;
    entrant.engine = entrant.row->make({formula, budget_, entrant.seed, certify_ != Certify::Never});
  }
  const Outcome outcome = entrant.engine ? entrant.engine->run() : Outcome::GaveUp;
  if (outcome == Outcome::Paused) return;
  if (outcome != Outcome::GaveUp) {
    retired_[std::string(entrant.row->name) + (entrant.is_simplified ? ".answers" : ".answers-unsimplified")] = 1;
    const bool is_true = outcome == Outcome::True;
    if (conclude(is_true) && (is_true || !entrant.is_simplified || preprocessor_->keeps_herbrand())) {
      accept(entrant.engine->certificate(), entrant.is_simplified);
    }
  }
  if (!is_done_) retire(entrant);
}

bool Portfolio::conclude(bool truth) {
  truth_ = truth_of(truth);
  is_done_ = truth ? certify_ == Certify::Never : certify_ != Certify::Always || !formula_.prefix.is_linear();
  return !is_done_;
}

void Portfolio::accept(std::optional<Certificate> certificate, bool is_simplified) {
  if (!certificate) return;
  if (!is_simplified) {
    close(*certificate, formula_.prefix, budget_);
  } else if (!preprocessor_->carry_back(*certificate, budget_)) {
    return;
  }
  certificate_ = std::move(certificate);
  is_done_ = true;
}

void Portfolio::retire(Entrant& entrant) {
  if (entrant.engine) entrant.engine->report(retired_);
  entrant.engine.reset();
  entrant.has_ended = true;
}

void Portfolio::report(Statistics& statistics) const {
  accumulate(statistics, retired_);
  if (preprocessor_) preprocessor_->report(statistics);
  for (const Entrant& entrant : entrants_) {
    if (entrant.engine) entrant.engine->report(statistics);
    if (entrant.row != nullptr) statistics[std::string(entrant.row->name) + ".work"] += entrant.work;
  }
}

}  // namespace herbrand::qbf
