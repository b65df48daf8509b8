#include "proof/equations.hpp"

namespace herbrand {

void Equations::keep(Rule rule, Term from, Term to, std::span<const Step> premises, Terms hints) {
  const Step step = derivation_.equate(rule, from, to, premises, hints);
  by_sides_[pair_key(from.id, to.id)] = step;
  latest_[from] = step;
}

Term Equations::note_congruence(Term from, Terms args, Term to) {
  if (!are_kept() || from == to) return to;
  std::vector<Step> premises;
  for (size_t i = 0; i < args.size(); ++i) {
    if (const Step premise = find(terms_.arg(from, i), args[i])) premises.push_back(premise);
  }
  keep(Rule::Congruence, from, to, premises, {});
  return to;
}

Step Equations::find(Term from, Term to) {
  if (!are_kept() || from == to) return {};
  if (const auto found = by_sides_.find(pair_key(from.id, to.id)); found != by_sides_.end()) return found->second;
  std::vector<Step> links;
  for (Term at = from; at != to; at = derivation_[links.back()].conclusion) {
    const auto next = latest_.find(at);
    if (next == latest_.end() || links.size() > latest_.size()) return {};
    links.push_back(next->second);
  }
  return by_sides_[pair_key(from.id, to.id)] = derivation_.equate(Rule::Chain, from, to, links);
}

}  // namespace herbrand
