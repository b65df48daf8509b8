// Feasibility of bounds on linear forms over the reals: the simplex method of Dutertre and de Moura.
//
// A variable is original, or a slack that names a form over original ones. The assignment always satisfies the rows
// and the bounds of non-basic variables; `check` repairs the basic ones. Backtracking only removes bounds.
// A slack is in the tableau only while it is of use: it gets a row with its first bound, and loses it when it is found
// basic and unbounded too often. So the tableau follows the current branch and not all that was ever asserted.
//
//   s = intern(x + y).var;  assert_bound(s, kLower, 3, p);
//   assert_bound(x, kUpper, 1, q);  assert_bound(y, kUpper, 1, r);
//   check();  // false, and conflict() is p, q, r
#pragma once

#include <optional>
#include <vector>

#include "theory/arith/bounds.hpp"
#include "theory/arith/tableau.hpp"
#include "util/index_table.hpp"
#include "util/random.hpp"

namespace herbrand::arith {

class Simplex {
 public:
  Simplex(Trail& trail, Budget& budget, uint64_t seed);

  Var add_variable(bool is_integer);
  // Empties a sum over original variables, and gives it as a multiple of one variable. Proportional sums share a slack.
  Affine intern(Sum& sum);
  // Likewise for a form, but makes no slack: the variable may be none.
  Affine find(Form form) const;
  // Adds a variable to a sum in terms of original ones.
  void add_original(Sum& sum, Var var, const Rational& factor) const;
  void add_original(Sum& sum, const Affine& affine, const Rational& factor) const;
  // Adds a variable to a sum in terms of non-basic ones.
  void add_nonbasic(Sum& sum, Var var, const Rational& factor) const;

  [[nodiscard]] size_t size() const { return vars_.size(); }
  [[nodiscard]] bool is_integer(Var var) const { return vars_[var].is_integer; }
  [[nodiscard]] bool is_slack(Var var) const { return vars_[var].is_slack; }
  [[nodiscard]] const Form& definition(Var slack) const { return definitions_[slack]; }
  [[nodiscard]] const Tableau& tableau() const { return tableau_; }
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  Bounds& bounds() { return bounds_; }

  // The bound of an integer variable is rounded. Returns whether anything changed: a tighter bound or a conflict.
  bool assert_bound(Var var, Side side, Delta limit, Reason reason);
  // Bounds `affine` by zero; it may be constant.
  bool assert_sign(const Affine& affine, Side side, Reason reason);
  bool assert_zero(const Affine& affine, Reason reason);
  // Says that a fixed variable will stay so, which takes it out of all rows and explanations.
  void make_constant(Var var);
  // Finds an assignment within all bounds, or a conflict.
  bool check();
  // Of several conflicts before backtracking, the first counts.
  void fail(Reason reason);
  [[nodiscard]] const std::optional<Reason>& conflict() const { return conflict_; }
  // To be called after the trail has been undone. The assignment stays: going back to the last feasible one costs
  // time and saves no pivots.
  void backtracked() { conflict_.reset(); }

  const Delta& value(Var var) { return vars_[var].in_tableau ? vars_[var].value : evaluate(var); }
  Delta value(const Affine& affine);
  // Changes a non-basic variable, and the basic ones with it. Rows of unbounded slacks may go.
  void shift(Var var, const Delta& amount);
  // Gives these original variables new values, which must satisfy all bounds.
  void assign(const std::vector<std::pair<Var, Delta>>& values);
  // The largest power of one half that the infinitesimal can be with all bounds holding.
  Rational largest_infinitesimal();
  void replace_infinitesimal(const Rational& number);
  [[nodiscard]] bool has_strict_bounds() const { return has_strict_bounds_; }

  // These change the basis of a feasible tableau and keep the assignment. The first removes unbounded slacks that are
  // not basic; the second makes fixed variables non-basic, so that rows show all that the equalities imply.
  void remove_loose_slacks();
  void pivot_out_fixed();

  [[nodiscard]] uint64_t pivot_count() const { return pivot_count_; }

 private:
  struct Variable {
    Delta value;
    uint16_t idleness = 0;  // the work spent on its row since it last got a bound
    bool is_integer = false;
    bool is_slack = false;
    bool in_tableau = true;
    bool is_constant = false;
    bool is_queued = false;
    bool is_listed = false;  // in `nonbasic_slacks_`
  };

  Rational normalize(Form& form) const;
  [[nodiscard]] Var lookup(const Form& form, uint32_t hash) const;
  const Delta& evaluate(Var slack);
  void add_row(Var slack);
  bool drop_if_idle(Var basic, uint16_t work);
  void enqueue(Var basic);
  void enqueue_if_violated(Var basic);
  bool repair(Var basic, Side violated);
  [[nodiscard]] bool can_move(Var var, Side toward) const;
  uint32_t choose_entering(const Tableau::Row& row, Side violated);
  bool shift_if_harmless(const Tableau::Entry& entry, const Delta& gap);
  void pivot(RowId row, uint32_t position);
  void explain_row(const Tableau::Row& row, Side violated);

  Budget& budget_;
  Random random_;
  Bounds bounds_;
  Tableau tableau_;
  std::vector<Variable> vars_;
  std::vector<Form> definitions_;
  IndexTable slacks_;
  std::vector<uint64_t> queue_;       // a heap of basic variables that may be out of bounds, each under a priority
  std::vector<Var> nonbasic_slacks_;  // and some that no longer are
  std::optional<Reason> conflict_;
  bool follows_bland_ = false;
  bool has_strict_bounds_ = false;
  uint64_t pivot_count_ = 0;

  Sum sum_;
  Form form_;
  std::vector<Reason> reasons_;
};

}  // namespace herbrand::arith
