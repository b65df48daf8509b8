// The variables in scope while a term is read: those of quantifiers and definitions, and those of `let` and `match`.
//
// Each stands for a term, and remembers how many variables were bound around that term. Where more are bound at its
// use, the term's free indices are shifted by the difference.
//
//   (forall ((x Int)) (let ((t (f x))) (forall ((y Int)) t)))    t is f(Var 0), and is used as f(Var 1)
#pragma once

#include <vector>

#include "frontend/smtlib/names.hpp"
#include "term/traversal.hpp"

namespace herbrand::smtlib {

class Locals {
 public:
  explicit Locals(TermStore& terms) : terms_(terms) {}

  [[nodiscard]] uint32_t size() const { return locals_.size(); }

  // The bindings of one `let` are simultaneous, so a name means its term only after `reveal`.
  void add(Name& name, Term term) { locals_.push_back({&name, name.local, term, bound_}); }
  void reveal(uint32_t first);
  // Reveals the locals from `first` on, which are Var 0, Var 1 and so on, as the variables of a new binder.
  void enter_binder(uint32_t first);
  void leave_binder(uint32_t first);
  // Removes the locals from `first` on.
  void remove(uint32_t first);
  void clear();

  Term value(LocalId id) {
    const Local& local = locals_[id.id];
    return local.bound == bound_ || terms_.is_closed(local.term) ? local.term : shift(local.term, bound_ - local.bound);
  }

 private:
  struct Local {
    Name* name;
    LocalId hidden;
    Term term;
    uint32_t bound;
  };

  Term shift(Term term, uint32_t amount);

  TermStore& terms_;
  std::vector<Local> locals_;
  uint32_t bound_ = 0;
  // By amount. Let-bound terms share much, so shifting each on its own would be quadratic.
  HashMap<uint64_t, TransformCache> shifted_;
};

}  // namespace herbrand::smtlib
