#pragma once

#include <vector>

#include "quant/saturation/order.hpp"

namespace herbrand::saturation {

struct Literal {
  Flat cells;
  Relation sides = Relation::Incomparable;  // of an equation
  bool is_eligible = false;                 // for inferences

  // Of an equation: whether some instance can make this side the greater one.
  [[nodiscard]] bool may_lead(Flat side) const {
    return sides != (side == left_of(cells) ? Relation::Less : Relation::Greater);
  }
  [[nodiscard]] Flat side_at(Flat subterm) const {
    return subterm < right_of(cells) ? left_of(cells) : right_of(cells);
  }
  [[nodiscard]] Flat side_opposite(Flat subterm) const {
    return subterm < right_of(cells) ? right_of(cells) : left_of(cells);
  }
};

struct ActiveClause {
  ClauseId id;
  Cells cells;
  std::vector<Literal> literals{};
  bool has_rivals = false;  // several literals are eligible by being maximal, and an instance may rank them
  bool is_active = true;
  bool is_input = false;       // or a simplified one
  bool is_background = false;  // an axiom that has inferences only with clauses that are not
};

}  // namespace herbrand::saturation
