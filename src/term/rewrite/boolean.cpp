// The connectives, and if-then-else of any sort.
#include <utility>

#include "term/rewriter.hpp"

namespace herbrand {

Term Rewriter::junction(Kind kind, Terms args) {
  const Kind dual = kind == Kind::And ? Kind::Or : Kind::And;
  const Term neutral = boolean(kind == Kind::And);
  const Term absorbing = boolean(kind != Kind::And);
  literals_.clear();
  literal_set_.clear();
  for (const Term arg : args) {
    if (arg == absorbing) return absorbing;
    if (arg == neutral) continue;
    const bool negated = terms_.kind(arg) == Kind::Not;
    const Term atom = negated ? terms_.arg(arg, 0) : arg;
    if (terms_.kind(atom) == (negated ? dual : kind) && terms_.arity(atom) <= kWidestFlattened && args.size() > 1) {
      budget_.charge(terms_.arity(atom));
      for (const Term inner : terms_.args(atom)) {
        const Term literal = negated ? negate(inner) : inner;
        if (literal_set_.insert(literal)) literals_.push_back(literal);
      }
    } else if (literal_set_.insert(arg)) {
      literals_.push_back(arg);
    }
  }
  if (literals_.size() <= 1) return literals_.empty() ? neutral : literals_[0];
  for (const Term literal : literals_) {
    if (terms_.kind(literal) == Kind::Not && literal_set_.contains(terms_.arg(literal, 0))) return absorbing;
  }
  return terms_.make(kind, literals_);
}

Term Rewriter::equivalence(Term a, Term b) {
  bool negated = false;
  for (Term* side : {&a, &b}) {
    if (*side != kFalse && terms_.kind(*side) != Kind::Not) continue;
    *side = negate(*side);
    negated = !negated;
  }
  if (b < a) std::swap(a, b);
  Term result = b;
  if (a != kTrue) result = a == b ? kTrue : terms_.make(Kind::Eq, {a, b});
  return negated ? negate(result) : result;
}

Term Rewriter::if_then_else(Term condition, Term then, Term otherwise) {
  if (condition == kTrue) return then;
  if (condition == kFalse) return otherwise;
  if (terms_.kind(condition) == Kind::Not) {
    condition = terms_.arg(condition, 0);
    std::swap(then, otherwise);
  }
  if (terms_.kind(then) == Kind::Ite && terms_.arg(then, 0) == condition) then = terms_.arg(then, 1);
  if (terms_.kind(otherwise) == Kind::Ite && terms_.arg(otherwise, 0) == condition) {
    otherwise = terms_.arg(otherwise, 2);
  }
  if (then == otherwise) return then;
  if (terms_.kind(condition) == Kind::Eq && terms_.arg(condition, 0) == std::min(then, otherwise) &&
      terms_.arg(condition, 1) == std::max(then, otherwise)) {
    return otherwise;
  }
  if (terms_.is_function(terms_.sort(then))) return choose_function(condition, then, otherwise);
  if (terms_.sort(then) == kBool) return boolean_if_then_else(condition, then, otherwise);
  return terms_.make(Kind::Ite, {condition, then, otherwise});
}

Term Rewriter::boolean_if_then_else(Term condition, Term then, Term otherwise) {
  const auto negates = [&](Term a, Term b) { return terms_.kind(a) == Kind::Not && terms_.arg(a, 0) == b; };
  if (negates(then, otherwise) || negates(otherwise, then) || (then == kTrue && otherwise == kFalse) ||
      (then == kFalse && otherwise == kTrue)) {
    return equivalence(condition, then);
  }
  if (then == kTrue || then == condition) return make(Kind::Or, {condition, otherwise});
  if (then == kFalse || negates(then, condition)) return make(Kind::And, {negate(condition), otherwise});
  if (otherwise == kFalse || otherwise == condition) return make(Kind::And, {condition, then});
  if (otherwise == kTrue || negates(otherwise, condition)) return make(Kind::Or, {negate(condition), then});
  return terms_.make(Kind::Ite, {condition, then, otherwise});
}

}  // namespace herbrand
