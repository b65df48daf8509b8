// Gets from a feasible assignment to one in which every attached integer variable has an integer value.
//
// The cheap steps come first and always: patching and the GCD test. The lattice and the cuts are tried ever more
// rarely while they achieve nothing. What is left is branching, which the search carries out.
//
//   2x = y, 1 <= y <= 5, at x = 1/2
//   check();  // Consistent: patching moves y to 2
//   check();  // with y <= 1 as well: Changed, by a conflict
#pragma once

#include <vector>

#include "theory/arith/classes.hpp"

namespace herbrand::arith {

class Integers {
 public:
  Integers(Context& context, const Classes& classes)
      : context_(context), simplex_(context.simplex), classes_(classes) {}

  // The tableau must be feasible, and is so again if the verdict is Consistent.
  Verdict check();
  void report(Statistics& statistics) const;

 private:
  // Spaces out the attempts of a method that keeps failing.
  class Backoff {
   public:
    bool is_due() { return ++waited_ >= period_; }
    void record(bool success) {
      waited_ = 0;
      period_ = success ? 1 : period_ + period_ / 2 + 1;
    }

   private:
    uint64_t period_ = 1;
    uint64_t waited_ = 0;
  };

  bool find_fractional();
  bool round_nonbasic();
  void patch(Var basic);
  bool try_shift(Var var, const Delta& amount);
  std::optional<Verdict> use_lattice();
  bool cut();
  Var choose_branch();
  void branch(Var var);

  Context& context_;
  Simplex& simplex_;
  const Classes& classes_;
  std::vector<Var> integers_;
  std::vector<Var> fractional_;
  Backoff lattice_;
  Backoff cube_;
  uint64_t rounds_ = 0;
  uint64_t branch_count_ = 0;
  uint64_t cut_count_ = 0;
  uint64_t lattice_count_ = 0;
};

}  // namespace herbrand::arith
