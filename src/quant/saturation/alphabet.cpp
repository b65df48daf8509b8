#include "quant/saturation/alphabet.hpp"

namespace herbrand::saturation {

Head Alphabet::add(const Letter& letter) {
  letters_.push_back(letter);
  return (size() - 1) << 2 | (letter.meaning == Meaning::Equality ? kEquality : 0);
}

Head Alphabet::add(Meaning meaning, uint32_t arity, Sort result) {
  const bool is_predicate = meaning == Meaning::Predicate || meaning == Meaning::AtMost;
  return add({meaning, arity, is_predicate ? 0 : equality(result)});
}

Head Alphabet::equality(Sort sort) {
  if (!equalities_.contains(sort)) equalities_.emplace(sort, add({Meaning::Equality, 2}));
  return equalities_.at(sort);
}

Head Alphabet::numeral(Term numeral) {
  if (!numerals_.contains(numeral)) {
    numerals_.emplace(numeral, add({Meaning::Constructor, 0, equality(terms_.sort(numeral)), numeral}));
  }
  return numerals_.at(numeral);
}

bool Alphabet::has_numerals(Flat term) const {
  const auto is_numeral = [&](Cell cell) { return !cell.is_variable() && (*this)[cell.head()].numeral; };
  return term->size() == 3 && is_numeral(term[1]) && is_numeral(term[2]);
}

bool Alphabet::evaluate(Flat term, Cell& result) {
  const Meaning meaning = (*this)[term->head()].meaning;
  if (meaning == Meaning::AtMost || !has_numerals(term) || is_full()) return false;
  const Rational number = meaning == Meaning::Sum ? value(term[1]) + value(term[2]) : value(term[1]) * value(term[2]);
  if (number.is_big()) return false;
  result = Cell::symbol(numeral(terms_.numeral(number, terms_.sort((*this)[term[1].head()].numeral))), 1);
  return true;
}

bool Alphabet::compares_numerals(Flat atom, bool& holds) const {
  if ((*this)[atom->head()].meaning != Meaning::AtMost || !has_numerals(atom)) return false;
  holds = value(atom[1]) <= value(atom[2]);
  return true;
}

}  // namespace herbrand::saturation
