#include "theory/array/read_over_write.hpp"

#include "theory/array/array_terms.hpp"

namespace herbrand {

ReadOverWrite::ReadOverWrite(TheoryHost& host, Inferences& inferences)
    : host_(host),
      environment_(host.environment()),
      egraph_(host.egraph()),
      trail_(host.trail()),
      inferences_(inferences),
      reads_(trail_),
      writes_(trail_),
      stores_above_(trail_) {}

void ReadOverWrite::add_read(Node read) {
  const Node root = egraph_.root(egraph_.arg(read, 0));
  // A node that is congruent to another stays so for as long as it is matchable, and makes that one matchable.
  if (!egraph_.is_canonical(read)) return;
  reads_.add(root, read);
  for (const Node write : writes_.of(root)) meet(write, read);
  for (const Node store : stores_above_.of(root)) meet(store, read);
}

void ReadOverWrite::add_write(Node write) {
  if (!egraph_.is_canonical(write)) return;
  writes_.add(egraph_.root(write), write);
  for (const Node read : reads_.of(egraph_.root(write))) meet(write, read);
  if (egraph_.kind(write) != Kind::Store) return;
  const Term written = read_term(environment_.terms, egraph_.term(write), egraph_.term(egraph_.arg(write, 1)));
  inferences_.merge(egraph_.arg(write, 2), written, {});
  if (write.id < openings_.size() && openings_[write.id] == Opening::Earlier) open(write);
}

void ReadOverWrite::merge(Node root, Node absorbed) {
  for (ClassLists* writes : {&writes_, &stores_above_}) {
    meet_all(*writes, root, absorbed);
    meet_all(*writes, absorbed, root);
    writes->join(root, absorbed);
  }
  reads_.join(root, absorbed);
}

void ReadOverWrite::open(Node store) {
  if (store.id >= openings_.size()) openings_.resize(egraph_.size());
  if (openings_[store.id] == Opening::Open) return;
  openings_[store.id] = Opening::Open;
  trail_.record<&ReadOverWrite::undo_opening>(this, store.id);
  const Node root = egraph_.root(egraph_.arg(store, 0));
  stores_above_.add(root, store);
  for (const Node read : reads_.of(root)) meet(store, read);
}

// What one branch has needed the next is likely to need, and to find that out again would cost a full assignment.
void ReadOverWrite::undo_opening(uint64_t store) {
  openings_[store] = Opening::Earlier;
  to_reopen_.emplace_back(store);
}

void ReadOverWrite::meet_all(const ClassLists& writes, Node write_root, Node read_root) {
  if (!reads_.first(read_root)) return;
  for (const Node write : writes.of(write_root)) {
    environment_.budget.charge();
    if (!egraph_.is_canonical(write)) continue;
    for (const Node read : reads_.of(read_root)) meet(write, read);
  }
}

void ReadOverWrite::meet(Node write, Node read) {
  environment_.budget.charge();
  if (!egraph_.is_canonical(write) || !egraph_.is_canonical(read)) return;
  if (egraph_.kind(write) == Kind::ConstArray) {
    inferences_.merge(read, egraph_.arg(write, 0), NodePair{egraph_.arg(read, 0), write});
  } else if (!egraph_.are_equal(egraph_.arg(write, 1), egraph_.arg(read, 1))) {
    trail_.push_back(meetings_, {write, read});
  }
}

bool ReadOverWrite::instantiate() {
  for (; !to_reopen_.empty(); to_reopen_.pop_back()) {
    if (egraph_.is_matchable(to_reopen_.back())) open(to_reopen_.back());
  }
  if (next_meeting_ == meetings_.size()) return false;
  bool progress = false;
  for (size_t i = next_meeting_; i < meetings_.size(); ++i) {
    environment_.budget.charge(4);
    const Meeting meeting = meetings_[i];
    if (!is_satisfied(meeting)) progress |= require(meeting.store, egraph_.arg(meeting.read, 1));
  }
  trail_.set(next_meeting_, meetings_.size());
  return progress;
}

bool ReadOverWrite::is_satisfied(Meeting meeting) const {
  const auto [store, read] = meeting;
  if (!egraph_.is_canonical(store) || !egraph_.is_canonical(read)) return true;
  if (egraph_.are_equal(egraph_.arg(store, 1), egraph_.arg(read, 1))) return true;
  const bool is_downward = egraph_.are_equal(egraph_.arg(read, 0), store);
  const Node other = same_read_of(egraph_, is_downward ? egraph_.arg(store, 0) : store, read);
  return other && egraph_.are_equal(other, read);
}

bool ReadOverWrite::require(Node store, Node index) {
  const auto [found, is_new] = lemma_numbers_.emplace(pair_key(store.id, index.id), lemmas_.size());
  const uint32_t number = found->second;
  if (is_new) {
    TermStore& terms = environment_.terms;
    const Term at = egraph_.term(index);
    const Term above = read_term(terms, egraph_.term(store), at);
    const Term below = read_term(terms, egraph_.term(egraph_.arg(store, 0)), at);
    lemmas_.push_back({equality_term(environment_.rewriter, egraph_.term(egraph_.arg(store, 1)), at),
                       equality_term(environment_.rewriter, above, below)});
    is_required_.push_back(0);
    environment_.budget.charge(20);
  }
  if (is_required_[number] != 0) return false;
  trail_.set(is_required_, number, 1);
  ++lemma_count_;
  const Lemma lemma = lemmas_[number];
  if (lemma.same_index == kFalse) {
    host_.require({lemma.same_element});
  } else {
    host_.require({lemma.same_element, lemma.same_index});
  }
  return true;
}

}  // namespace herbrand
