#include "engine/recfun/path_order.hpp"

#include <algorithm>

namespace herbrand::recfun {

PathOrder::PathOrder(Vocabulary& vocabulary) : vocabulary_(vocabulary), terms_(vocabulary.terms) {
  const Program& program = vocabulary.program;
  for (const Function& function : program.functions()) {
    uint32_t width = 0;
    for (const Term part : vocabulary.subterms({&function.body, 1})) {
      if (const Function* callee = program.callee(part); callee != nullptr && callee < &function) {
        width = std::max(width, widths_[program.position(*callee)]);
      } else if (terms_.kind(part) == Kind::Field) {
        width = std::max<uint32_t>(width, terms_.info(terms_.info(terms_.symbol(part)).constructor).domain.size());
      }
    }
    widths_.push_back(width);
  }
}

uint64_t PathOrder::precedence(Term term) const {
  enum Rank : uint64_t { Value, Variable, Constructor, Constant, BuiltIn, Defined, Uninterpreted };
  const auto key = [](Rank rank, uint64_t major, uint32_t minor) {
    return rank << 56 | (major & 0xffffff) << 32 | minor;
  };
  if (terms_.is_atomic_value(term)) return key(Value, 0, term.id);
  if (vocabulary_.is_variable(term)) return key(Variable, 0, term.id);
  if (terms_.kind(term) == Kind::Construct) return key(Constructor, terms_.arity(term), terms_.payload(term));
  if (terms_.kind(term) != Kind::Apply) {
    return key(BuiltIn, static_cast<uint64_t>(terms_.kind(term)), terms_.payload(term));
  }
  if (const Function* callee = vocabulary_.program.callee(term)) {
    const size_t position = vocabulary_.program.position(*callee);
    return key(Defined, widths_[position], position);
  }
  return key(terms_.arity(term) == 0 ? Constant : Uninterpreted, terms_.arity(term), terms_.payload(term));
}

bool PathOrder::greater(Term a, Term b) {
  vocabulary_.spend(2);
  if (a == b || terms_.kind(a) == Kind::Var || terms_.is_binder(a) || terms_.is_binder(b)) return false;
  if (terms_.kind(b) == Kind::Var) return vocabulary_.contains(a, b);
  const auto exceeds_all = [&](Terms parts) {
    return std::ranges::all_of(parts, [&](Term part) { return greater(a, part); });
  };
  Terms left = terms_.args(a);
  const Terms right = terms_.args(b);
  const uint64_t mine = precedence(a);
  const uint64_t theirs = precedence(b);
  if (mine > theirs) return exceeds_all(right);
  if (mine == theirs) {
    const size_t common = std::ranges::mismatch(left, right).in1 - left.begin();
    if (common == left.size() || common == right.size()) return common < left.size();
    if (greater(left[common], right[common])) return exceeds_all(right.subspan(common + 1));
    left = left.subspan(common + 1);
  }
  return std::ranges::any_of(left, [&](Term part) { return part == b || greater(part, b); });
}

}  // namespace herbrand::recfun
