#include "theory/bits/blaster.hpp"

#include <algorithm>

#include "term/traversal.hpp"

namespace herbrand::bits {

void Valuation::compute(const sat::Aig& aig, const std::function<bool(uint32_t label)>& input, Budget& budget) {
  budget.charge(aig.size() / 8);
  values_.resize(aig.size());
  for (uint32_t node = 1; node < aig.size(); ++node) {
    const bool value = aig.is_and(node) ? (*this)(aig.left(node)) && (*this)(aig.right(node)) : input(aig.label(node));
    values_[node] = value ? 1 : 0;
  }
}

bool Valuation::agree(Edges a, Edges b) const {
  return std::ranges::equal(a, b, [&](Edge x, Edge y) { return (*this)(x) == (*this)(y); });
}

Term Valuation::value(TermStore& terms, Sort sort, Edges word) const {
  if (sort == kBool) return boolean((*this)(word[0]));
  if (word.size() < 64) {
    int64_t number = 0;
    for (size_t i = 0; i < word.size(); ++i) number |= static_cast<int64_t>((*this)(word[i])) << i;
    return terms.bits(number, sort);
  }
  std::string digits;
  for (size_t i = word.size(); i-- > 0;) digits += (*this)(word[i]) ? '1' : '0';
  return terms.bits(Rational::from_digits(digits, 2), sort);
}

Blaster::Blaster(Environment environment, bool abstracts)
    : terms_(environment.terms), rewriter_(environment.rewriter), budget_(environment.budget), abstracts_(abstracts) {}

bool Blaster::is_interpreted(Term term) const {
  switch (terms_.kind(term)) {
    case Kind::True:
    case Kind::False:
    case Kind::Bits:
    case Kind::Not:
    case Kind::And:
    case Kind::Or:
    case Kind::Ite: return true;
    case Kind::Eq:
    case Kind::Distinct:
    case Kind::BitOp:
    case Kind::FloatOp: return terms_.is_bool_or_bits(terms_.sort(terms_.args(term).back()));
    default: return false;
  }
}

Edges Blaster::bits(Term term) {
  const auto store = [&](Term part, const Word& word) {
    budget_.charge(4 + word.size() / 4);
    words_[part] = storage_.copy(word);
  };
  const auto enter = [&](Term part) {
    if (!knows(part) && !is_interpreted(part)) store(part, unknown(part));
    return !knows(part);
  };
  walk(terms_, term, enter, [&](Term part) { store(part, translate(part)); });
  return words_.get(term);
}

Word Blaster::new_inputs(Term term, uint32_t width) {
  leaves_.push_back({term, input_count_, width});
  Word word(width);
  for (Edge& bit : word) bit = aig_.input(input_count_++);
  return word;
}

// Whatever its inputs are, the word is the code of a value.
Word Blaster::unknown(Term term) {
  const Sort sort = terms_.sort(term);
  Word word = new_inputs(term, sort == kBool ? 1 : terms_.width(sort));
  if (terms_.kind(sort) == SortKind::Float) return floats_.canonical(sort, word);
  if (terms_.kind(sort) == SortKind::RoundingMode) {
    for (const size_t i : {0, 1}) word[i] = aig_.conjoin(word[i], ~word[2]);
  }
  return word;
}

std::vector<Edges> Blaster::argument_bits(Term term) const {
  std::vector<Edges> args;
  for (const Term arg : terms_.args(term)) args.push_back(words_.get(arg));
  return args;
}

Word Blaster::translate(Term term) {
  const Kind kind = terms_.kind(term);
  if (kind == Kind::Bits) return constant_word(terms_.value(term), width_of(terms_, term));
  const std::vector<Edges> args = argument_bits(term);
  if (kind != Kind::BitOp && kind != Kind::FloatOp) return connective(term, args);
  if (!abstracts_ || !is_dear(term)) {
    if (kind == Kind::BitOp) return word_operation(term, args);
    const Word open = is_partial_float_op(terms_, term) ? new_inputs(term, width_of(terms_, term)) : Word();
    if (std::optional<Word> word = floats_.build(term, args, open)) return std::move(*word);
  }
  abstractions_.push_back({term});
  return unknown(term);
}

Word Blaster::connective(Term term, std::span<const Edges> args) {
  Word parts;
  switch (terms_.kind(term)) {
    case Kind::Not: return inverted(args[0]);
    case Kind::Ite: return circuits_.choose(args[0][0], args[1], args[2]);
    case Kind::Eq: return {circuits_.equal(args[0], args[1])};
    case Kind::Distinct:
      for (size_t i = 0; i < args.size(); ++i) {
        for (const Edges other : args.first(i)) parts.push_back(~circuits_.equal(other, args[i]));
      }
      return {aig_.conjoin(parts)};
    default:
      for (const Edges arg : args) parts.push_back(arg[0]);
      return {terms_.kind(term) == Kind::And || term == kTrue ? aig_.conjoin(parts) : aig_.disjoin(parts)};
  }
}

// A subtraction needs no circuit for the negation of its own.
Word Blaster::sum(Term term) {
  Word total = constant_word(0, width_of(terms_, term));
  for (const bool takes_multiples : {false, true}) {
    for (const Term arg : terms_.args(term)) {
      const bool is_multiple = is_bit_op(terms_, arg, BitOp::Mul) && terms_.kind(terms_.arg(arg, 1)) == Kind::Bits;
      if (is_multiple != takes_multiples) continue;
      total = is_multiple
                  ? circuits_.add_multiple(total, words_.get(terms_.arg(arg, 0)), terms_.value(terms_.arg(arg, 1)))
                  : circuits_.add(total, words_.get(arg));
    }
  }
  return total;
}

Word Blaster::word_operation(Term term, std::span<const Edges> args) {
  const uint32_t width = width_of(terms_, term);
  const auto fold = [&](auto&& join) {
    Word result(args[0].begin(), args[0].end());
    for (const Edges arg : args.subspan(1)) result = join(result, arg);
    return result;
  };
  const auto by_bits = [&](Edge (sat::Aig::*gate)(Edge, Edge)) {
    return fold([&](Edges a, Edges b) { return circuits_.bitwise(gate, a, b); });
  };
  switch (bit_op(terms_, term)) {
    case BitOp::Concat: {
      Word word;
      for (size_t i = args.size(); i-- > 0;) word.insert(word.end(), args[i].begin(), args[i].end());
      return word;
    }
    case BitOp::Extract: return resized(args[0].subspan(bit_index(terms_, term), width), width);
    case BitOp::SignExtend: return resized(args[0], width, args[0].back());
    case BitOp::Not: return inverted(args[0]);
    case BitOp::And: return by_bits(&sat::Aig::conjoin);
    case BitOp::Or: return by_bits(&sat::Aig::disjoin);
    case BitOp::Xor: return by_bits(&sat::Aig::exclusive_or);
    case BitOp::Add: return sum(term);
    case BitOp::Mul:
      if (args.size() == 2 && terms_.kind(terms_.arg(term, 1)) == Kind::Bits) {
        return circuits_.add_multiple(constant_word(0, width), args[0], terms_.value(terms_.arg(term, 1)));
      }
      return fold([&](Edges a, Edges b) { return circuits_.multiply(a, b); });
    case BitOp::Udiv: return circuits_.divide(args[0], args[1]).first;
    case BitOp::Urem: return circuits_.divide(args[0], args[1]).second;
    case BitOp::Shl: return circuits_.shift_left(args[0], args[1]);
    case BitOp::Lshr: return circuits_.shift_right(args[0], args[1], sat::kFalseEdge);
    case BitOp::Ashr: return circuits_.shift_right(args[0], args[1], args[0].back());
    default: return {circuits_.less(args[0], args[1], bit_op(terms_, term) == BitOp::Slt)};
  }
}

}  // namespace herbrand::bits
