// Removes the variables of a linear system, guided by its model: reals as Loos and Weispfenning do, integers as in the
// Omega test, with Cooper's residues only where nothing more general holds in the model.
//
// What remains is true in the model, and implies that the variables have values that satisfy the system. A system has
// only finitely many such results over all its models, which is why the game ends.
//
//   a <= x, b <= x, x < c   at a = 1, b = 0      gives   b <= a, a < c     with witness x = a
//   y = 4u + 6v             over the integers    gives   y = 2 (y div 2)
#pragma once

#include <optional>
#include <vector>

#include "quant/projection/linear_system.hpp"

namespace herbrand::projection {

class LinearElimination {
 public:
  // Witnesses cost some generality: a variable that can escape all its disequalities must still take a side of each.
  LinearElimination(Environment environment, LinearSystem& system, bool wants_witnesses)
      : environment_(environment), system_(system), wants_witnesses_(wants_witnesses) {}

  void run();
  // After `run`, by column: a term over the parameters that can take its place.
  std::vector<Term> witnesses();

 private:
  // The column had the value of the form, in which it may itself occur with its later meaning.
  struct Assignment {
    ColumnId column;
    Form form;
    int rounding = 0;  // -1 down, 1 up
  };
  struct Direction {
    ColumnId column;
    int sign;  // of its coefficient in the bounds from which one is picked
  };

  [[nodiscard]] bool is_target(ColumnId column) const;
  [[nodiscard]] size_t count_variables(const Form& form) const;
  template <class Predicate>
  std::vector<Constraint> extract(Predicate&& predicate);
  void take_side(Constraint& disequality) const;
  void round_real_parameters();
  void substitute(ColumnId column, const Form& form);

  bool use_equality();
  void shrink_coefficients(const Form& equation, ColumnId pivot);

  [[nodiscard]] std::optional<Direction> choose_direction() const;
  void use_bounds(Direction direction);
  [[nodiscard]] const Constraint* tightest(const std::vector<Constraint>& bounds, Direction direction) const;
  [[nodiscard]] Constraint resolve(const Constraint& chosen, const Constraint& other, ColumnId column) const;
  void close_gap(std::vector<Constraint>& bounds, size_t chosen, size_t other, ColumnId column);
  void record_witness(const Constraint& chosen, const Constraint* opposite, ColumnId column);

  Environment environment_;
  LinearSystem& system_;
  bool wants_witnesses_;
  bool targets_integers_ = false;
  std::vector<Assignment> assignments_;
};

}  // namespace herbrand::projection
