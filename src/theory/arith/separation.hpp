// Makes the model give different values to classes that must differ: the sides of false equalities, and classes that
// a function could tell apart (model-based theory combination, de Moura and Bjorner).
//
// Values first move at random within the freedom that the bounds leave, keeping the assignment feasible and integral.
// Only what still coincides costs the search a case split.
//
//   f(x), f(y), f(z) with 0 <= x <= y <= 0 and z free, all three at 0
//   separate_shared();
//   // z moves away, and the search is asked to decide x = y
#pragma once

#include <vector>

#include "theory/arith/classes.hpp"

namespace herbrand::arith {

class Separation {
 public:
  Separation(Context& context, Classes& classes) : context_(context), classes_(classes) {}

  // Both last until backtracking. A pinned node keeps its value.
  void add_disequality(Node equality);
  void pin(Node node);

  // Each returns whether it asked the search for something.
  bool separate_disequal();
  bool separate_shared();

  // Makes all values standard numbers, and keeps different ones apart.
  void remove_infinitesimals();
  // Gives classes without a delegate values of their own.
  void build_model();
  Rational model_value(Node node);

  [[nodiscard]] uint64_t split_count() const { return split_count_; }

 private:
  // The ways in which the sides of an equality can differ, and how often the search has been asked to choose.
  struct Trichotomy {
    Term less;
    Term greater;
    uint32_t uses = 0;
  };

  [[nodiscard]] bool is_pinned(Var var) const { return var < is_pinned_.size() && is_pinned_[var] != 0; }
  bool is_violated(Node equality);
  void split(Node equality);
  bool move(Node node);
  bool move_nonbasic(Var var);

  Context& context_;
  Classes& classes_;
  std::vector<Node> disequalities_;
  HashMap<Node, Trichotomy> trichotomies_;
  std::vector<uint32_t> is_pinned_;  // by variable
  HashMap<Node, Rational> invented_;
  Rational next_invented_;
  uint64_t split_count_ = 0;

  Sum sum_;
  Form form_;
};

}  // namespace herbrand::arith
