// Makes arrays differ where they must: those said to, and those that a function could tell apart.
//
// A false equality gets a witness, a = b or a[k] != b[k] for a fresh k, unless reads show a difference already. Two
// classes in one argument place are split on, unless reads or the model builder keep their values apart anyway.
//
//   f(a), f(store(a, 0, 1))   splits on   a = store(a, 0, 1),   unless a[0] != 1 is known
#pragma once

#include <vector>

#include "theory/array/store_graph.hpp"
#include "theory/class_lists.hpp"
#include "theory/theory.hpp"

namespace herbrand {

class Extensionality {
 public:
  Extensionality(TheoryHost& host, const ClassLists& reads);

  // `lit` is true, and says that the sides of the Eq `atom` differ.
  void add_disequality(Term atom, Lit lit);
  // Each of these tells whether it asked for anything.
  // The witnesses that are not worth waiting for: those needed on every branch, or on an earlier one.
  bool witness_urgent();
  bool witness_all();
  bool split_shared(const StoreGraph& graph);

  [[nodiscard]] uint64_t witness_count() const { return witnesses_.size(); }
  [[nodiscard]] uint64_t split_count() const { return split_count_; }

 private:
  struct Disequality {
    Term atom;
    Lit lit;
  };
  struct Witness {
    Disequality disequality;
    Term differ;
    bool is_required = false;
  };

  bool witness(Disequality disequality);
  void undo_requirement(uint64_t number);
  [[nodiscard]] bool are_kept_apart(Node a, Node b) const;
  template <class Differ>
  bool have_different_reads(Node a, Node b, Differ&& differ) const;
  [[nodiscard]] bool get_different_values(Node a, Node b) const;

  TheoryHost& host_;
  Environment& environment_;
  const EGraph& egraph_;
  Trail& trail_;
  const ClassLists& reads_;

  std::vector<Disequality> disequalities_;
  uint32_t next_disequality_ = 0;
  std::vector<Disequality> urgent_;
  HashMap<Term, uint32_t> witness_numbers_;
  std::vector<Witness> witnesses_;
  uint64_t split_count_ = 0;
};

}  // namespace herbrand
