// Gets from a feasible assignment to one in which every attached integer variable has an integer value.
//
// The cheap steps come first and always: patching and the GCD test. The lattice gets a share of the work, and
// cuts a share of the rounds. What is left is branching, which the search carries out.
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
  // Holds a method to a share of all work.
  class Share {
   public:
    Share(const Budget& budget, uint64_t one_in) : budget_(budget), one_in_(one_in) {}
    [[nodiscard]] bool is_due() const { return budget_.work() >= due_; }
    template <class Method>
    auto spend(Method&& method) {
      const uint64_t start = budget_.work();
      auto result = method();
      due_ = start + (budget_.work() - start) * one_in_;
      return result;
    }

   private:
    const Budget& budget_;
    uint64_t one_in_;
    uint64_t due_ = 0;
  };

  bool find_fractional();
  bool round_nonbasic();
  void patch(Var basic);
  bool try_shift(Var var, const Delta& amount);
  std::optional<Verdict> use_lattice();
  bool cut();
  Var choose_branch();
  bool branch_on_direction();
  void branch(Var var, bool down_first);

  Context& context_;
  Simplex& simplex_;
  const Classes& classes_;
  std::vector<Var> originals_;
  std::vector<Var> fractional_;
  std::vector<Var> directions_;  // from the last basis reduction, on this branch or another
  Share lattice_{context_.budget, 4};
  Share cube_{context_.budget, 12};
  uint64_t rounds_ = 0;
  uint64_t branch_count_ = 0;
  uint64_t cut_count_ = 0;
  uint64_t lattice_count_ = 0;
};

}  // namespace herbrand::arith
