// Carries reads through stores: i = j or store(a, i, v)[j] = a[j].
//
// A store meets every read of its own class, and once it is *opened* every read of the class of `a` too. Each meeting
// is queued when it comes about, and looked at after congruence closure, when many need no lemma any more.
//
//   b = store(a, i, v):  b[j] meets the store at once;  a[k] meets it after `open`
#pragma once

#include <vector>

#include "theory/class_lists.hpp"
#include "theory/inferences.hpp"
#include "theory/theory.hpp"

namespace herbrand {

class ReadOverWrite {
 public:
  ReadOverWrite(TheoryHost& host, Inferences& inferences);

  void add_read(Node read);
  // A Store or ConstArray.
  void add_write(Node write);
  void merge(Node root, Node absorbed);
  // Lets reads travel up through the store.
  void open(Node store);
  // Requires the lemmas of the queued meetings, and tells whether there were any.
  bool instantiate();

  [[nodiscard]] const ClassLists& reads() const { return reads_; }
  [[nodiscard]] uint64_t lemma_count() const { return lemma_count_; }

 private:
  struct Meeting {
    Node store;
    Node read;
  };
  struct Lemma {
    Term same_index;
    Term same_element;
  };
  enum class Opening : uint8_t { Never, Earlier, Open };

  void meet(Node write, Node read);
  void meet_all(const ClassLists& writes, Node write_root, Node read_root);
  [[nodiscard]] bool is_satisfied(Meeting meeting) const;
  bool require(Node store, Node index);
  void undo_opening(uint64_t store);

  TheoryHost& host_;
  Environment& environment_;
  const EGraph& egraph_;
  Trail& trail_;
  Inferences& inferences_;

  ClassLists reads_;
  ClassLists writes_;        // by their own class
  ClassLists stores_above_;  // the open ones, by the class of their array
  std::vector<Opening> openings_;
  std::vector<Node> to_reopen_;
  std::vector<Meeting> meetings_;
  uint32_t next_meeting_ = 0;

  HashMap<uint64_t, uint32_t> lemma_numbers_;  // by store and index
  std::vector<Lemma> lemmas_;
  std::vector<uint8_t> is_required_;
  uint64_t lemma_count_ = 0;
};

}  // namespace herbrand
