// Decides a QBF or DQBF: preprocesses it, lets engines take turns by counted work, and carries the winner's
// certificate back to the formula as it was given.
//
//   Solver solver(std::move(formula), options, budget, Certify::IfTrue);
//   if (solver.run() == Outcome::True) use(solver.certificate()->functions[var]);
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "qbf/certificate.hpp"
#include "qbf/engine.hpp"
#include "qbf/formula.hpp"
#include "util/budget.hpp"
#include "util/options.hpp"
#include "util/statistics.hpp"
#include "util/truth.hpp"

namespace herbrand::qbf {

// Which answers need a certificate. A false DQBF has none.
enum class Certify : uint8_t { Never, IfTrue, Always };

class Portfolio;

class Solver {
 public:
  // The formula need not be normal. Of the options, `engine`, `boolean_preprocess`, `seed` and `threads` count.
  Solver(Formula formula, const Options& options, Budget& budget, Certify certify = Certify::Never);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  // Works until it knows, or the slice is over; with several threads, only the limits stop it. A limit throws.
  Outcome run();

  // What is known. It can be known before `run` has returned it, while a certificate is still sought.
  [[nodiscard]] Truth truth() const;
  // After an answer that needs one. It is closed, and absent only if no engine in use could give it.
  [[nodiscard]] const std::optional<Certificate>& certificate() const { return certificate_; }
  // The given formula, normal once `run` has been called.
  [[nodiscard]] const Formula& formula() const { return formula_; }
  void report(Statistics& statistics) const;

 private:
  void start();
  Outcome run_threads();

  Formula formula_;
  Options options_;
  Budget& budget_;
  Certify certify_;
  // With several threads, a budget and a portfolio for each.
  std::vector<Budget> forks_;
  std::vector<std::unique_ptr<Portfolio>> portfolios_;
  std::optional<Certificate> certificate_;
};

}  // namespace herbrand::qbf
