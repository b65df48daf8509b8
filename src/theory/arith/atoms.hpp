// Turns assigned atoms into bounds, and bounds into the atoms that they decide.
//
// Each atom compares one variable with a number, and the atoms of a variable are kept in order. Every atom that the
// asserted bounds of its variable decide is propagated; so are those decided by what one short row implies.
//
//   atoms:  p: x <= 2,  q: x = 3,  r: x + y <= 5,  s: y <= 1
//   assign(p);  assign(s);
//   propagate_bound(...);  propagate_rows();  // not q, then r
#pragma once

#include <vector>

#include "theory/arith/context.hpp"

namespace herbrand::arith {

class Atoms {
 public:
  explicit Atoms(Context& context) : context_(context), bounds_(context.bounds) {}

  // Takes up an active Le or Eq atom, and returns the variable that it speaks of, or none if it is constant.
  Var activate(Term term, Lit lit);
  [[nodiscard]] bool knows(Lit lit) const { return lit.var() < index_.size() && index_[lit.var()] != 0; }
  // The atom must be known. A true equality is left to the merge that it causes.
  void assign(Lit lit);
  // The value of a known atom's literal under the current assignment.
  Truth evaluate(Lit lit);

  // Propagates the atoms of one variable from its bound with this index, and notes the rows that the bound touches.
  void propagate_bound(uint32_t index);
  // Looks at the rows noted since the last call.
  void propagate_rows();

 private:
  struct Atom {
    Delta point;
    Var var;
    Lit lit;  // true exactly if var <= point, or for an equality if var = point
    bool is_equality;
  };
  struct Place {
    Delta point;
    Lit lit;
    bool is_equality;
  };
  struct Places {
    std::vector<Place> all;
    uint32_t sorted = 0;
  };

  const std::vector<Place>& sorted_places(Var var);
  void add(Term term, Lit lit);
  void decide_from_bounds(const Atom& atom);
  void step_over(Var var, Side side, Lit false_equality);
  [[nodiscard]] Delta next_to(Var var, const Delta& point, int direction) const;
  template <class Visit>
  void for_each_reached(Var var, Side side, const Delta& limit, uint32_t weaker, Visit&& visit);
  [[nodiscard]] bool has_open_atoms(Var var) const { return var < open_counts_.size() && open_counts_[var] > 0; }
  void note_rows_of(Var var);
  void propagate_row(const Tableau::Row& row, Side side);

  Context& context_;
  Bounds& bounds_;
  std::vector<Atom> atoms_;
  std::vector<uint32_t> index_;        // by Boolean variable, counted from one
  std::vector<uint32_t> is_open_;      // by atom: active, and not yet assigned
  std::vector<uint32_t> open_counts_;  // by variable
  std::vector<Places> places_;         // by variable
  std::vector<RowId> noted_rows_;
  std::vector<uint8_t> is_noted_;
  std::vector<Reason> reasons_;
};

}  // namespace herbrand::arith
