#include "engine/recfun/calls.hpp"

#include <algorithm>

#include "term/traversal.hpp"

namespace herbrand::recfun {

std::vector<GuardedCall> guarded_calls(Environment environment, const Program& program, Term root) {
  const TermStore& terms = environment.terms;
  Rewriter& rewriter = environment.rewriter;
  HashSet<Term> seen;
  HashMap<Term, std::vector<Term>> ways;  // to each term that has a call in it
  std::vector<Term> order;
  walk(
      terms, root, [&](Term part) { return !terms.is_binder(part) && seen.insert(part).second; },
      [&](Term part) {
        environment.budget.charge(6);
        const auto has_call = [&](Term arg) { return ways.contains(arg); };
        if (program.callee(part) == nullptr && std::ranges::none_of(terms.args(part), has_call)) return;
        ways[part] = {part == root ? kTrue : kFalse};
        order.push_back(part);
      });
  std::vector<GuardedCall> calls;
  for (size_t i = order.size(); i-- > 0;) {
    const Term part = order[i];
    const Kind kind = terms.kind(part);
    const Terms args = terms.args(part);
    Term condition = rewriter.make(Kind::Or, ways.at(part));
    if (program.callee(part) != nullptr && condition != kFalse) calls.push_back({part, condition});
    for (size_t j = 0; j < args.size(); ++j) {
      const Term guard = kind != Kind::Ite || j == 0 ? kTrue : j == 1 ? args[0] : rewriter.negate(args[0]);
      if (ways.contains(args[j])) ways[args[j]].push_back(rewriter.make(Kind::And, {condition, guard}));
      if (kind != Kind::And && kind != Kind::Or) continue;
      condition = rewriter.make(Kind::And, {condition, kind == Kind::And ? args[j] : rewriter.negate(args[j])});
    }
  }
  return calls;
}

}  // namespace herbrand::recfun
