#include "term/notation.hpp"

#include <algorithm>
#include <array>

#include "term/traversal.hpp"

namespace herbrand {
namespace {

Term times_minus_one(TermStore& terms, Term number) {
  const Sort sort = terms.sort(number);
  if (terms.kind(number) == Kind::Numeral) return terms.numeral(-terms.value(number), sort);
  return terms.make(Kind::Mul, {terms.numeral(-1, sort), number});
}

}  // namespace

Term written(TermStore& terms, Notation notation, Terms args) {
  const Sort sort = notation == Notation::Minus    ? terms.sort(args[0])
                    : notation != Notation::Choice ? kBool
                                                   : terms.binder(args[0]).sorts[0];
  return terms.operation(Kind::Written, static_cast<uint32_t>(notation), sort, args);
}

Term lower_operator(TermStore& terms, Term like, Terms args) {
  if (terms.kind(like) == Kind::Not) return terms.negate(args[0]);
  if (terms.kind(like) != Kind::Written) {
    return std::ranges::equal(args, terms.args(like)) ? like : terms.with_args(like, args);
  }
  switch (notation_of(terms, like)) {
    case Notation::Implies: return terms.make(Kind::Or, {terms.negate(args[0]), args[1]});
    case Notation::Xor: return terms.negate(terms.make(Kind::Eq, args));
    case Notation::Less: return terms.negate(terms.make(Kind::Le, {args[1], args[0]}));
    case Notation::Greater: return terms.negate(terms.make(Kind::Le, args));
    case Notation::AtLeast: return terms.make(Kind::Le, {args[1], args[0]});
    case Notation::Minus: {
      if (args.size() == 1) return times_minus_one(terms, args[0]);
      std::vector<Term> summands{args[0]};
      for (const Term subtrahend : args.subspan(1)) summands.push_back(times_minus_one(terms, subtrahend));
      return terms.make(Kind::Add, summands);
    }
    case Notation::Exists: {
      const Term counterexample = terms.negate(terms.body(args[0]));
      return terms.negate(terms.forall(terms.binder(args[0]), counterexample, terms.patterns(args[0])));
    }
    default: break;
  }
  return terms.with_args(like, args);
}

Term Lowering::operator()(Term term) {
  if (terms_.arity(term) == 0) return term;
  // A parser asks for each term right after its arguments, and a walk would cost it more than the rest.
  if (std::array<Term, 8> known; !images_.get(term) && terms_.arity(term) <= known.size()) {
    const std::span<Term> images(known.data(), terms_.arity(term));
    std::ranges::transform(terms_.args(term), images.begin(),
                           [&](Term arg) { return terms_.arity(arg) == 0 ? arg : images_.get(arg); });
    if (std::ranges::count(images, Term()) == 0) return images_[term] = lower_operator(terms_, term, images);
  }
  std::vector<Term> args;
  walk(
      terms_, term, [&](Term part) { return !images_.get(part); },
      [&](Term part) {
        args.clear();
        for (const Term arg : terms_.args(part)) args.push_back(images_.get(arg));
        images_[part] = lower_operator(terms_, part, args);
      });
  return images_.get(term);
}

}  // namespace herbrand
