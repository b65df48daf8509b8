// Incremental SAT without theories: the one adapter for CaDiCaL.
//
// Variable 0 is true, so `kTrueLit` may appear anywhere, and any other variable exists from its first mention. The
// library does not tell its own effort, so work is estimated from its decisions and conflicts, which never vary.
//
//   solver.add_clause({a, b});
//   solver.solve({~a, ~b});   // False, and `core()` is {~a, ~b}
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <vector>

#include "sat/clause_sink.hpp"
#include "sat/literal.hpp"
#include "util/budget.hpp"
#include "util/truth.hpp"

namespace herbrand::sat {

class PureSolver final : public ClauseSink {
 public:
  // With many easy calls, eliminating variables costs more than it saves.
  enum class Use : uint8_t { ManyCalls, FewCalls };

  explicit PureSolver(Budget& budget, Use use = Use::ManyCalls, uint64_t seed = 0);
  ~PureSolver() override;
  PureSolver(const PureSolver&) = delete;
  PureSolver& operator=(const PureSolver&) = delete;

  // A positive literal of a variable above all so far.
  Lit new_lit() override { return {variable_count_++, false}; }
  void reserve_variables(uint32_t count) override;
  [[nodiscard]] uint32_t variable_count() const { return variable_count_; }

  using ClauseSink::add_clause;
  void add_clause(Lits clause) override;
  // A clause for the next call only. After a pause it must be given again.
  void constrain(Lits clause);

  // Decisions on the variable make `lit` true. Without a preference the last value is kept, and the first is false.
  void prefer(Lit lit);
  // Says that later clauses or assumptions will mention the variable. It only matters for speed, with `FewCalls`.
  void freeze(BoolVar var);

  // Unknown if the slice is over. Each call gets at least one conflict further, so calling again always ends.
  Truth solve(Lits assumptions = {});
  Truth solve(std::initializer_list<Lit> assumptions) { return solve(Lits(assumptions.begin(), assumptions.size())); }
  // These two ignore the slice.
  Truth solve_within(uint64_t work, Lits assumptions = {});
  bool satisfiable(Lits assumptions = {}) { return solve_within(UINT64_MAX, assumptions) == Truth::True; }

  // In the last model found; clauses may have been added since. A variable that it does not know is false.
  [[nodiscard]] bool value(Lit lit) const {
    return (lit.var() < model_.size() && model_[lit.var()] != 0) != lit.negative();
  }
  // The assumptions that the last refutation used, in their order.
  [[nodiscard]] const std::vector<Lit>& core() const { return core_; }
  [[nodiscard]] bool failed(Lit assumption) const {
    return assumption.code < in_core_.size() && in_core_[assumption.code];
  }
  // The value that the clauses alone are known to force.
  [[nodiscard]] Truth fixed(Lit lit) const;

  [[nodiscard]] uint64_t calls() const { return calls_; }
  [[nodiscard]] uint64_t conflicts() const;

 private:
  class Library;

  int external(Lit lit);
  void read_model();
  void read_core(Lits assumptions);

  Budget& budget_;
  std::unique_ptr<Library> library_;
  uint32_t variable_count_ = 1;
  uint64_t calls_ = 0;
  // The library's number for each variable, or 0. It decides every variable up to its greatest, so none is skipped.
  std::vector<int> externals_;
  std::vector<BoolVar> mentioned_;
  std::vector<uint8_t> model_;
  std::vector<Lit> core_;
  std::vector<bool> in_core_;
};

}  // namespace herbrand::sat
