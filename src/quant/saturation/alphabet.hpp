// The symbols of a clause set. Each has one type, and each sort has an equality of its own. So variables need no sort:
// terms that meet below one symbol agree in theirs.
#pragma once

#include <vector>

#include "quant/saturation/cell.hpp"
#include "term/term_store.hpp"

namespace herbrand::saturation {

enum class Meaning : uint8_t {
  Function,
  Predicate,
  Equality,
  Constructor,  // terms that start with different ones are unequal; numerals count among them
  Sum,
  Product,
  AtMost,
};

struct Letter {
  Meaning meaning;
  uint32_t arity;
  Head equality = 0;  // of a function: that of its result
  Term numeral{};
  bool is_associative = false;
  bool is_commutative = false;
  uint32_t weight = 1;
  uint32_t rank = 0;  // the precedence is by rank, and then by number

  [[nodiscard]] bool is_evaluated() const { return meaning >= Meaning::Sum; }
};

class Alphabet {
 public:
  explicit Alphabet(TermStore& terms) : terms_(terms) {}

  // These must not be called once it is full.
  Head add(const Letter& letter);
  Head add(Meaning meaning, uint32_t arity, Sort result);
  Head equality(Sort sort);
  Head numeral(Term numeral);
  // It keeps room for the few symbols that one step of translation adds.
  [[nodiscard]] bool is_full() const { return letters_.size() + 64 > kMostSymbols; }

  // The constant that a sum or a product of numerals equals, if it is worth having.
  bool evaluate(Flat term, Cell& result);
  // Whether the atom compares two numerals; if so, `holds` tells how.
  bool compares_numerals(Flat atom, bool& holds) const;

  Letter& operator[](Head head) { return letters_[number_of(head)]; }
  const Letter& operator[](Head head) const { return letters_[number_of(head)]; }
  [[nodiscard]] uint32_t size() const { return letters_.size(); }
  [[nodiscard]] const HashMap<Sort, Head>& equalities() const { return equalities_; }

 private:
  [[nodiscard]] bool has_numerals(Flat term) const;
  [[nodiscard]] const Rational& value(Cell cell) const { return terms_.value((*this)[cell.head()].numeral); }

  TermStore& terms_;
  std::vector<Letter> letters_;
  HashMap<Sort, Head> equalities_;
  HashMap<Term, Head> numerals_;
};

}  // namespace herbrand::saturation
