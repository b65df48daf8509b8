// Selectors, testers and equalities on constructors.
#include <utility>

#include "term/rewriter.hpp"

namespace herbrand {

namespace {

bool is_made_by(const TermStore& terms, Term term, Symbol constructor) {
  return terms.kind(term) == Kind::Construct && terms.symbol(term) == constructor;
}

bool is_choice_of_constructors(const TermStore& terms, Term term) {
  return terms.kind(term) == Kind::Ite && terms.kind(terms.arg(term, 1)) == Kind::Construct &&
         terms.kind(terms.arg(term, 2)) == Kind::Construct;
}

}  // namespace

Term Rewriter::field(Symbol selector, Term arg) {
  budget_.charge(4);
  const SymbolInfo& about = terms_.info(selector);
  if (is_made_by(terms_, arg, about.constructor)) return terms_.arg(arg, about.position);
  if (is_choice_of_constructors(terms_, arg)) {
    return make(Kind::Ite,
                {terms_.arg(arg, 0), field(selector, terms_.arg(arg, 1)), field(selector, terms_.arg(arg, 2))});
  }
  return terms_.apply(selector, {arg});
}

Term Rewriter::test(Symbol constructor, Term arg) {
  budget_.charge(4);
  if (terms_.kind(arg) == Kind::Construct) return boolean(terms_.symbol(arg) == constructor);
  if (terms_.info(terms_.sort(arg)).constructors.size() == 1) return kTrue;
  if (is_choice_of_constructors(terms_, arg)) {
    return make(Kind::Ite,
                {terms_.arg(arg, 0), test(constructor, terms_.arg(arg, 1)), test(constructor, terms_.arg(arg, 2))});
  }
  return terms_.test(constructor, arg);
}

Term Rewriter::constructor_equality(Term a, Term b) {
  if (terms_.symbol(a) != terms_.symbol(b)) return kFalse;
  std::vector<std::pair<Term, Term>> pairs{{a, b}};
  HashSet<uint64_t> seen;
  std::vector<Term> conjuncts;
  while (!pairs.empty()) {
    const auto [left, right] = pairs.back();
    pairs.pop_back();
    budget_.charge(4);
    if (left == right) continue;
    const Kind kind = terms_.kind(left);
    if (kind != terms_.kind(right) || (kind != Kind::Construct && kind != Kind::ConstArray)) {
      conjuncts.push_back(equality(left, right));
      if (conjuncts.back() == kFalse) return kFalse;
    } else if (terms_.payload(left) != terms_.payload(right)) {
      return kFalse;
    } else if (left == a || seen.insert(pair_key(left.id, right.id)).second) {
      for (size_t i = terms_.arity(left); i-- > 0;) pairs.emplace_back(terms_.arg(left, i), terms_.arg(right, i));
    }
  }
  return make(Kind::And, conjuncts);
}

}  // namespace herbrand
