#include "theory/bits/word_circuits.hpp"

#include <algorithm>

namespace herbrand::bits {

using sat::kFalseEdge;
using sat::kTrueEdge;

Word constant_word(const Rational& value, uint32_t width) {
  Word word(width);
  for (uint32_t i = 0; i < width; ++i) word[i] = Edge::constant(value.bit(i));
  return word;
}

Word inverted(Edges word) {
  Word result(word.begin(), word.end());
  for (Edge& bit : result) bit = ~bit;
  return result;
}

Word resized(Edges word, uint32_t width, Edge fill) {
  Word result(word.begin(), word.end());
  result.resize(width, fill);
  return result;
}

Word WordCircuits::bitwise(Edge (sat::Aig::*gate)(Edge, Edge), Edges a, Edges b) {
  Word result(a.size());
  for (size_t i = 0; i < a.size(); ++i) {
    budget_.charge(2);
    result[i] = (aig_.*gate)(a[i], b[i]);
  }
  return result;
}

Word WordCircuits::choose(Edge condition, Edges then, Edges otherwise) {
  Word result(then.size());
  for (size_t i = 0; i < then.size(); ++i) {
    budget_.charge(3);
    result[i] = aig_.ite(condition, then[i], otherwise[i]);
  }
  return result;
}

Edge WordCircuits::equal(Edges a, Edges b) { return aig_.conjoin(bitwise(&sat::Aig::equivalence, a, b)); }

Edge WordCircuits::less(Edges a, Edges b, bool is_signed) {
  Edge is_less = kFalseEdge;
  for (size_t i = 0; i < a.size(); ++i) {
    budget_.charge(4);
    const bool is_sign = is_signed && i + 1 == a.size();
    is_less = aig_.majority(~a[i] ^ is_sign, b[i] ^ is_sign, is_less);
  }
  return is_less;
}

Word WordCircuits::add_with_carry(Edges a, Edges b, Edge& carry) {
  Word sum(a.size());
  for (size_t i = 0; i < a.size(); ++i) {
    budget_.charge(8);
    sum[i] = aig_.exclusive_or(aig_.exclusive_or(a[i], b[i]), carry);
    carry = aig_.majority(a[i], b[i], carry);
  }
  return sum;
}

// With the digits 1, 0 and -1, no two neighbours need an adder each.
Word WordCircuits::add_multiple(Word sum, Edges a, const Rational& factor) {
  bool carry = false;
  for (uint32_t place = 0; place < a.size(); ++place) {
    if (factor.bit(place) == carry) continue;
    carry = place + 1 < a.size() && factor.bit(place + 1);
    const Edges high = Edges(sum).subspan(place);
    const Edges addend = a.first(high.size());
    std::ranges::copy(carry ? subtract(high, addend) : add(high, addend), sum.begin() + place);
  }
  return sum;
}

Word WordCircuits::multiply(Edges a, Edges b) {
  if (std::ranges::count(a, kFalseEdge) > std::ranges::count(b, kFalseEdge)) std::swap(a, b);
  Word product(a.size(), kFalseEdge);
  for (size_t place = 0; place < b.size(); ++place) {
    if (b[place] == kFalseEdge) continue;
    const Word row = bitwise(&sat::Aig::conjoin, a.first(a.size() - place), Word(a.size() - place, b[place]));
    std::ranges::copy(add(Edges(product).subspan(place), row), product.begin() + place);
  }
  return product;
}

// Long division. The remainder grows by a bit a step, and a divisor with a higher bit cannot fit.
std::pair<Word, Word> WordCircuits::divide(Edges a, Edges b) {
  const size_t width = a.size();
  Word is_short(width + 1, kTrueEdge);
  for (size_t i = width; i-- > 0;) is_short[i] = aig_.conjoin(is_short[i + 1], ~b[i]);
  const auto is_present = [](Edge bit) { return bit != kFalseEdge; };
  const size_t length = b.rend() - std::find_if(b.rbegin(), b.rend(), is_present);
  const bool is_never_zero = is_short[0] == kFalseEdge;
  Word quotient(width);
  Word remainder;
  for (size_t i = width; i-- > 0;) {
    remainder.insert(remainder.begin(), a[i]);
    Edge fits = kTrueEdge;
    const Word difference = add_with_carry(remainder, inverted(b.first(remainder.size())), fits);
    quotient[i] = aig_.conjoin(fits, is_short[remainder.size()]);
    remainder = choose(quotient[i], difference, remainder);
    if (is_never_zero && remainder.size() > length) remainder.pop_back();
  }
  return {std::move(quotient), resized(remainder, width)};
}

Word WordCircuits::shift_left(Edges a, Edges distance) {
  Word result = shift_right(Word(a.rbegin(), a.rend()), distance, kFalseEdge);
  std::ranges::reverse(result);
  return result;
}

Word WordCircuits::shift_right(Edges a, Edges distance, Edge fill) {
  Word result(a.begin(), a.end());
  size_t stage = 0;
  for (size_t step = 1; step < a.size() && stage < distance.size(); step *= 2, ++stage) {
    result = choose(distance[stage], resized(Edges(result).subspan(step), a.size(), fill), result);
  }
  return choose(is_zero(distance.subspan(stage)), result, Word(a.size(), fill));
}

}  // namespace herbrand::bits
