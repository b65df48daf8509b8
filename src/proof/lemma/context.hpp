// What the parts of the lemma prover share: the proof, the bound on the work of one call, and two small containers.
#pragma once

#include <vector>

#include "proof/proof.hpp"
#include "util/budget.hpp"

namespace herbrand::proof::lemma {

inline constexpr uint32_t kAbsent = UINT32_MAX;

// Ends a call that has used up its work. Every part is cleared before the next.
class Exhausted : public std::exception {};

// Of one operation on the number. It grows so fast that numbers which explode end the call.
inline uint64_t cost_of(const Rational& number) {
  if (!number.is_big()) return number.is_integer() ? 1 : 4;
  const uint64_t words = (number.numerator().abs().bit_length() + number.denominator().bit_length()) / 64;
  return 16 + words * (4 + words / 8);
}

struct Context {
  void spend(uint64_t work = 1) {
    budget.charge(work);
    if (budget.work() > work_end) throw Exhausted();
  }
  Term literal(Term atom, bool is_positive) { return is_positive ? atom : proof.negation(atom); }
  Term ordered_equality(Term a, Term b) { return proof.equality(std::min(a, b), std::max(a, b)); }
  Term integer(const Rational& value) { return terms.numeral(value, kInt); }

  Proof& proof;
  TermStore& terms;
  Budget& budget;
  uint64_t work_end = 0;
  // How far from the clause formulas are unfolded and axioms are stated. It grows when nothing nearer helps.
  uint32_t horizon = 0;
};

// Numbers terms from 0, in the order in which they come.
class Numbering {
 public:
  // Or kAbsent.
  [[nodiscard]] uint32_t find(Term term) const { return successors_.get(term) - 1; }
  uint32_t add(Term term) {
    terms_.push_back(term);
    successors_[term] = size();
    return size() - 1;
  }
  [[nodiscard]] Term operator[](uint32_t number) const { return terms_[number]; }
  [[nodiscard]] uint32_t size() const { return terms_.size(); }
  void clear() {
    for (const Term term : terms_) successors_[term] = 0;
    terms_.clear();
  }

 private:
  TermMap<uint32_t> successors_;
  std::vector<Term> terms_;
};

// The premises and the conclusion of one resolution step, while they are gathered.
class Chain {
 public:
  explicit Chain(Proof& proof) : proof_(proof) {}

  void start() {
    premises_.clear();
    literals_.clear();
    concluded_.clear();
    derived_.clear();
  }
  void cite(Line premise) { premises_.push_back(premise); }
  void conclude(Term literal) {
    if (concluded_.insert(literal)) literals_.push_back(literal);
  }
  // Whether the atom is yet to be derived. It may also be in the conclusion, as the argument of a function.
  bool is_new(Term atom) { return derived_.insert(atom); }
  Line finish() { return premises_.size() == 1 ? premises_[0] : proof_.resolve(literals_, premises_); }

 private:
  Proof& proof_;
  std::vector<Line> premises_;
  std::vector<Term> literals_;
  TermSet concluded_;
  TermSet derived_;
};

}  // namespace herbrand::proof::lemma
