// And, Or and Implies as one thing: a junction is a conjunction of literals when it has one of its two values.
//
//   (=> p (or q r)) is false    just when    p,  not q  and  not r
#pragma once

#include "proof/lemma/context.hpp"

namespace herbrand::proof::lemma {

// An atom, which is no Not, and a value for it.
struct Signed {
  Term atom;
  bool value;
  bool operator==(const Signed&) const = default;
};

inline Signed strip_negations(const TermStore& terms, Term formula, bool value = true) {
  for (; terms.kind(formula) == Kind::Not; formula = terms.arg(formula, 0)) value = !value;
  return {formula, value};
}

class Junctions {
 public:
  explicit Junctions(Context& context) : context_(context), terms_(context.terms) {}

  [[nodiscard]] bool is_junction(Term atom) const;
  [[nodiscard]] bool is_conjunction(Signed formula) const;
  [[nodiscard]] Signed conjunct(Term junction, uint32_t position) const;
  // The conjunction implies one conjunct; all conjuncts imply it. In both, the first literal is the junction's.
  Line elimination(Term junction, uint32_t position);
  Line introduction(Term junction);

  // Concludes a = b if flattening a, and dropping repeats and neutral constants, gives the conjuncts of b.
  Line equate(Term a, Term b);

 private:
  [[nodiscard]] bool value_of_argument(Term junction, uint32_t position) const;
  bool flatten(Signed root);
  [[nodiscard]] bool is_plain(Term junction, Kind kind) const;
  void cite_all(Terms taken_apart, Terms put_together);

  Context& context_;
  TermStore& terms_;
  std::vector<Term> literals_;
  TermSet wanted_[2];
  TermSet seen_[2];
  size_t missing_count_ = 0;
  std::vector<Term> inner_;
  std::vector<Line> premises_;
};

// The line for `true`, or for `not false`.
Line constant_line(Context& context, Term constant);

}  // namespace herbrand::proof::lemma
