// Operators that the solver spells with others, but that a proof must keep as the problem has them.
//
// Such a term has the kind Written. No search ever sees one: `Lowering` gives what it stands for. Among written terms a
// Not may also be doubled, or be that of a constant.
//
//   (=> p (< x y))    is    Implies(p, Less(x, y)),    and is lowered to    Or(Not(p), Not(Le(y, x)))
#pragma once

#include "term/term_map.hpp"

namespace herbrand {

enum class Notation : uint8_t {
  Implies,  // these five have two arguments
  Xor,
  Less,
  Greater,
  AtLeast,
  Minus,     // of one argument that is no numeral, or of several
  Exists,    // its argument is a Forall, which only carries the variables, the body and the patterns
  Choice,    // likewise, with one variable; it is not lowered
  Named,     // a universal as its closed body, then the variables in that: see proof/variables.hpp
  Variable,  // one of those, if it is a function; the rest of the payload tells which
};

Term written(TermStore& terms, Notation notation, Terms args);
inline Term written(TermStore& terms, Notation notation, std::initializer_list<Term> args) {
  return written(terms, notation, Terms(args));
}

inline Notation notation_of(const TermStore& terms, Term term) { return static_cast<Notation>(terms.payload(term)); }
inline bool is_written(const TermStore& terms, Term term, Notation notation) {
  return terms.kind(term) == Kind::Written && notation_of(terms, term) == notation;
}

// What the operator of `like`, written or not, stands for on arguments that are lowered already.
Term lower_operator(TermStore& terms, Term like, Terms args);

class Lowering {
 public:
  explicit Lowering(TermStore& terms) : terms_(terms) {}
  // Results are cached.
  Term operator()(Term term);

 private:
  TermStore& terms_;
  TermMap<Term> images_;
};

}  // namespace herbrand
