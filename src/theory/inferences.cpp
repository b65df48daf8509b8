#include "theory/inferences.hpp"

namespace herbrand {

uint32_t Inferences::remember(Reasons reasons) {
  ++request_count_;
  for (const NodePair reason : reasons) {
    if (reason.a != reason.b) reasons_.push_back(reason);
  }
  if (reasons_.size() == ends_.back()) return 0;
  ends_.push_back(reasons_.size());
  trail_.record<&Inferences::forget_last>(this);
  return ends_.size() - 1;
}

void Inferences::forget_last(uint64_t) {
  ends_.pop_back();
  reasons_.resize(ends_.back());
}

void Inferences::merge(Node a, Node b, Reasons reasons) {
  if (!egraph_.are_equal(a, b)) host_.merge(a, b, theory_, remember(reasons));
}

void Inferences::merge(Node a, Term b, Reasons reasons) {
  if (const Node node = egraph_.node(b); node && egraph_.is_matchable(node)) return merge(a, node, reasons);
  host_.activate(b);
  trail_.push_back(waiting_, {a, b, remember(reasons)});
}

bool Inferences::flush() {
  uint32_t next = next_waiting_;
  for (; next < waiting_.size(); ++next) {
    const auto [a, b, cookie] = waiting_[next];
    const Node node = egraph_.node(b);
    if (!node || !egraph_.is_active(node)) break;
    host_.merge(a, node, theory_, cookie);
  }
  if (next == next_waiting_) return false;
  trail_.set(next_waiting_, next);
  return true;
}

void Inferences::conflict(Reasons reasons) { host_.conflict({{}, {reasons.begin(), reasons.end()}}); }

void Inferences::explain(uint32_t cookie, Explanation& out) const {
  if (cookie == 0) return;
  out.equalities.insert(out.equalities.end(), reasons_.begin() + ends_[cookie - 1], reasons_.begin() + ends_[cookie]);
}

}  // namespace herbrand
