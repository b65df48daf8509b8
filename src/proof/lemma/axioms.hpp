// States the axioms of if-then-else, division, arrays and datatypes for the terms that congruence closure has.
//
// Each is stated once. Those that need a split wait until the horizon has reached their term, or is some way beyond it:
// the solver has most of them as clauses of their own, so that its other lemmas do not need them.
//
//   select(b, j),  with b in the class of store(a, i, v),    gets    arrays_row for that store and j
#pragma once

#include "proof/lemma/closure.hpp"

namespace herbrand::proof::lemma {

// Concludes that an Ite of terms equals one of its branches, or else its condition has the other value. The equality
// may have its sides in either order.
Line choose_branch(Context& context, Term ite, bool condition, Term equality);

class Axioms {
 public:
  Axioms(Context& context, Search& search, Closure& closure)
      : context_(context), proof_(context.proof), terms_(context.terms), search_(search), closure_(closure) {}

  void clear() { stated_.clear(); }
  // Returns whether the search has anything new.
  bool instantiate();
  [[nodiscard]] bool is_cut_short() const { return is_cut_short_; }

 private:
  using Node = Closure::Node;

  // axioms.cpp
  bool is_within(Node node, uint32_t delay = 0);
  bool state(std::string_view rule, Clause clause, List<Term> args = {});
  void instantiate(Node node);
  void decide_arguments(Node node);
  void define_ite(Term ite);
  void define_division(Node node);
  void confine_remainder(Term remainder);
  void define_floor(Term term);
  void separate_words(Node node);

  // arrays.cpp
  Term select(Term array, Term index) { return terms_.make(Kind::Select, {array, index}); }
  void read(Term array, Term index);
  void define_read(Node node);
  std::vector<Term> some_values(Sort sort, size_t count);
  void read_constant(Node node);
  Term difference_of(Term a, Term b);
  void separate_arrays();

  // datatypes.cpp
  [[nodiscard]] Node constructor_of(Node node) const;
  void define_field(Term constructed, Symbol selector);
  void define_test(Term constructed, Symbol constructor);
  void inspect(Node inspector);
  void unify(Node node);
  void split(Term term);
  void break_cycle();

  Context& context_;
  Proof& proof_;
  TermStore& terms_;
  Search& search_;
  Closure& closure_;
  TermSet stated_;
  uint32_t rank_ = 0;
  bool is_changed_ = false;
  bool is_cut_short_ = false;
  std::vector<Node> stores_;
};

}  // namespace herbrand::proof::lemma
