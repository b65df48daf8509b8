#include <array>

#include "frontend/smtlib/bit_operators.hpp"
#include "frontend/smtlib/error.hpp"
#include "term/bits/arithmetic.hpp"

namespace herbrand::smtlib {
namespace {

// A bit-vector term with C++ operators, so that definitions read as in the standard.
struct BitTerm {
  TermStore& terms;
  Term term;

  [[nodiscard]] uint32_t width() const { return width_of(terms, term); }
  [[nodiscard]] BitTerm make(BitOp op, uint64_t bits, std::initializer_list<Term> args, uint32_t index = 0) const {
    return {terms, bit_term(terms, op, bit_vector_sort(terms, bits), args, index)};
  }
  [[nodiscard]] BitTerm with(BitOp op, BitTerm other) const { return make(op, width(), {term, other.term}); }
  [[nodiscard]] BitTerm value(const Rational& number) const {
    return {terms, terms.bits(number.bits(0, width()), terms.sort(term))};
  }
  [[nodiscard]] BitTerm slice(uint32_t lowest, uint32_t count) const {
    return make(BitOp::Extract, count, {term}, lowest);
  }
  [[nodiscard]] BitTerm then(BitTerm low) const { return make(BitOp::Concat, width() + low.width(), {term, low.term}); }
  [[nodiscard]] BitTerm widened(uint64_t more, bool is_signed) const {
    if (more == 0) return *this;
    if (is_signed) return make(BitOp::SignExtend, width() + more, {term});
    return BitTerm{terms, terms.bits(0, bit_vector_sort(terms, more))}.then(*this);
  }
  [[nodiscard]] Term equals(BitTerm other) const { return terms.make(Kind::Eq, {term, other.term}); }
  [[nodiscard]] Term is_one() const { return equals(value(1)); }
  [[nodiscard]] Term is_negative() const { return slice(width() - 1, 1).is_one(); }
  [[nodiscard]] BitTerm unless(Term condition, BitTerm other) const {
    return {terms, terms.make(Kind::Ite, {condition, other.term, term})};
  }
  [[nodiscard]] BitTerm magnitude() const { return unless(is_negative(), -*this); }
  BitTerm operator~() const { return make(BitOp::Not, width(), {term}); }
  BitTerm operator-() const { return with(BitOp::Mul, value(-1)); }
  BitTerm operator+(BitTerm other) const { return with(BitOp::Add, other); }
  BitTerm operator-(BitTerm other) const { return *this + -other; }
};

template <Term (*kBuild)(BitTerm, BitTerm)>
Term on_words(TermStore& terms, Arguments args) {
  if (args.size() == 1) return kBuild({terms, args[0]}, {terms, args[0]});
  Term result = args[0];
  for (const Term arg : args.subspan(1)) result = kBuild({terms, result}, {terms, arg});
  return result;
}

template <BitOp kOp>
Term word_operation(TermStore& terms, Arguments args) {
  return args.size() == 1 ? args[0] : bit_term(terms, kOp, terms.sort(args[0]), args);
}

template <BitOp kOp>
Term inverted(BitTerm a, BitTerm b) {
  return (~a.with(kOp, b)).term;
}

template <BitOp kOp, bool kSwapped, bool kNegated>
Term comparison(TermStore& terms, Arguments args) {
  const Term less = bit_term(terms, kOp, kBool, std::array{args[kSwapped ? 1 : 0], args[kSwapped ? 0 : 1]});
  return kNegated ? terms.negate(less) : less;
}

Term as_bit(TermStore& terms, Term formula) {
  const Sort bit = terms.bit_vector_sort(1);
  return terms.make(Kind::Ite, {formula, terms.bits(1, bit), terms.bits(0, bit)});
}

Term signs_differ(BitTerm a, BitTerm b) {
  return a.terms.negate(a.terms.make(Kind::Eq, {a.is_negative(), b.is_negative()}));
}
Term complement(BitTerm a, BitTerm) { return (~a).term; }
Term twos_complement(BitTerm a, BitTerm) { return (-a).term; }
Term word_difference(BitTerm a, BitTerm b) { return (a - b).term; }
Term compare_to_bit(BitTerm a, BitTerm b) { return as_bit(a.terms, a.equals(b)); }
Term any_bit(BitTerm a, BitTerm) { return as_bit(a.terms, a.terms.negate(a.equals(a.value(0)))); }
Term every_bit(BitTerm a, BitTerm) { return as_bit(a.terms, a.equals(a.value(-1))); }

Term signed_quotient(BitTerm a, BitTerm b) {
  const BitTerm quotient = a.magnitude().with(BitOp::Udiv, b.magnitude());
  return quotient.unless(signs_differ(a, b), -quotient).term;
}

Term signed_remainder(BitTerm a, BitTerm b) {
  const BitTerm remainder = a.magnitude().with(BitOp::Urem, b.magnitude());
  return remainder.unless(a.is_negative(), -remainder).term;
}

Term signed_modulus(BitTerm a, BitTerm b) {
  const BitTerm remainder{a.terms, signed_remainder(a, b)};
  const Term is_inexact = a.terms.negate(remainder.equals(a.value(0)));
  return remainder.unless(a.terms.make(Kind::And, {is_inexact, signs_differ(a, b)}), remainder + b).term;
}

// Whether the result on wider operands is not that of a narrow number.
template <bool kSigned, char kOperation>
Term overflows(BitTerm a, BitTerm b) {
  const uint32_t more = kOperation == '*' ? a.width() : 1;
  const BitTerm x = a.widened(more, kSigned);
  const BitTerm y = b.widened(more, kSigned);
  const BitTerm exact = kOperation == '*' ? x.with(BitOp::Mul, y) : kOperation == '+' ? x + y : x - y;
  if (kSigned) return a.terms.negate(exact.equals(exact.slice(0, a.width()).widened(more, true)));
  const BitTerm high = exact.slice(a.width(), more);
  return a.terms.negate(high.equals(high.value(0)));
}

Term negation_overflows(BitTerm a, BitTerm) { return a.equals(a.value(Rational::power_of_two(a.width() - 1))); }
Term division_overflows(BitTerm a, BitTerm b) {
  return a.terms.make(Kind::And, {negation_overflows(a, a), b.equals(b.value(-1))});
}

template <bool kLeft>
Term rotation_by_word(BitTerm a, BitTerm b) {
  const BitTerm by = b.with(BitOp::Urem, a.value(a.width()));
  const BitTerm back = a.value(a.width()) - by;
  return a.with(BitOp::Shl, kLeft ? by : back).with(BitOp::Or, a.with(BitOp::Lshr, kLeft ? back : by)).term;
}

Term unsigned_number(BitTerm a, BitTerm) { return bit_term(a.terms, BitOp::ToInt, kInt, {&a.term, 1}); }
Term signed_number(BitTerm a, BitTerm) {
  const Term natural = unsigned_number(a, a);
  const Term wrapped = a.terms.make(Kind::Add, {natural, a.terms.numeral(-Rational::power_of_two(a.width()), kInt)});
  return a.terms.make(Kind::Ite, {a.is_negative(), wrapped, natural});
}

Term concatenation(TermStore& terms, Arguments args) {
  uint64_t width = 0;
  for (size_t i = 0; i < args.size(); ++i) {
    expect_sort_kind(terms, args, i, SortKind::BitVector, "concat");
    width += width_of(terms, args[i]);
  }
  return args.size() == 1 ? args[0] : bit_term(terms, BitOp::Concat, bit_vector_sort(terms, width), args);
}

Term choice_by_bit(TermStore& terms, Arguments args) {
  coerce_argument(terms, args, 0, terms.bit_vector_sort(1), "bvite");
  unify_sorts(terms, args, 1, "bvite");
  return terms.make(Kind::Ite, {BitTerm{terms, args[0]}.is_one(), args[1], args[2]});
}

Term extraction(TermStore& terms, Arguments args) {
  const uint64_t highest = index_value(terms, args[0]);
  const uint64_t lowest = index_value(terms, args[1]);
  const BitTerm word{terms, args[2]};
  if (lowest > highest || highest >= word.width()) {
    fail({"the indices of extract must fall, and lie below the width ", std::to_string(word.width())});
  }
  return word.slice(lowest, highest - lowest + 1).term;
}

template <bool kSigned>
Term extension(TermStore& terms, Arguments args) {
  return BitTerm{terms, args[1]}.widened(index_value(terms, args[0]), kSigned).term;
}

Term repetition(TermStore& terms, Arguments args) {
  const uint64_t times = index_value(terms, args[0]);
  const Sort sort = bit_vector_sort(terms, times * width_of(terms, args[1]));
  return times == 1 ? args[1] : bit_term(terms, BitOp::Concat, sort, std::vector<Term>(times, args[1]));
}

template <bool kLeft>
Term rotation(TermStore& terms, Arguments args) {
  const BitTerm word{terms, args[1]};
  const Rational& distance = terms.value(args[0]);
  const auto low =
      static_cast<uint32_t>(euclidean_mod(kLeft ? -distance : distance, word.width()).to_int64().value_or(0));
  return low == 0 ? word.term : word.slice(0, low).then(word.slice(low, word.width() - low)).term;
}

Term word_of_integer(TermStore& terms, Arguments args) {
  return bit_term(terms, BitOp::FromInt, bit_vector_sort(terms, index_value(terms, args[0])), args.subspan(1));
}

constexpr Operator word_row(std::string_view name, uint32_t least, uint32_t most, Term (*build)(TermStore&, Arguments),
                            Origin origin = Origin::BitVectors) {
  return {name, origin, least, most, Operator::Operands::BitVectors, build};
}
// Newer than many scripts, or one solver's own: a script may declare the name for itself.
constexpr Operator added_row(std::string_view name, uint32_t arity, Term (*build)(TermStore&, Arguments)) {
  return word_row(name, arity, arity, build, Origin::Extension);
}

constexpr Operator kWordOperators[] = {
    {"concat", Origin::BitVectors, 1, Operator::kAny, Operator::Operands::Mixed, concatenation},
    {"bvite", Origin::Extension, 3, 3, Operator::Operands::Mixed, choice_by_bit},
    word_row("bvnot", 1, 1, on_words<complement>),
    word_row("bvneg", 1, 1, on_words<twos_complement>),
    word_row("bvand", 1, Operator::kAny, word_operation<BitOp::And>),
    word_row("bvor", 1, Operator::kAny, word_operation<BitOp::Or>),
    word_row("bvxor", 1, Operator::kAny, word_operation<BitOp::Xor>),
    word_row("bvnand", 2, 2, on_words<inverted<BitOp::And>>),
    word_row("bvnor", 2, 2, on_words<inverted<BitOp::Or>>),
    word_row("bvxnor", 2, Operator::kAny, on_words<inverted<BitOp::Xor>>),
    word_row("bvcomp", 2, 2, on_words<compare_to_bit>),
    word_row("bvadd", 1, Operator::kAny, word_operation<BitOp::Add>),
    word_row("bvsub", 2, Operator::kAny, on_words<word_difference>),
    word_row("bvmul", 1, Operator::kAny, word_operation<BitOp::Mul>),
    word_row("bvudiv", 2, 2, word_operation<BitOp::Udiv>),
    word_row("bvurem", 2, 2, word_operation<BitOp::Urem>),
    word_row("bvsdiv", 2, 2, on_words<signed_quotient>),
    word_row("bvsrem", 2, 2, on_words<signed_remainder>),
    word_row("bvsmod", 2, 2, on_words<signed_modulus>),
    word_row("bvshl", 2, 2, word_operation<BitOp::Shl>),
    word_row("bvlshr", 2, 2, word_operation<BitOp::Lshr>),
    word_row("bvashr", 2, 2, word_operation<BitOp::Ashr>),
    word_row("bvult", 2, 2, comparison<BitOp::Ult, false, false>),
    word_row("bvugt", 2, 2, comparison<BitOp::Ult, true, false>),
    word_row("bvule", 2, 2, comparison<BitOp::Ult, true, true>),
    word_row("bvuge", 2, 2, comparison<BitOp::Ult, false, true>),
    word_row("bvslt", 2, 2, comparison<BitOp::Slt, false, false>),
    word_row("bvsgt", 2, 2, comparison<BitOp::Slt, true, false>),
    word_row("bvsle", 2, 2, comparison<BitOp::Slt, true, true>),
    word_row("bvsge", 2, 2, comparison<BitOp::Slt, false, true>),
    added_row("bvnego", 1, on_words<negation_overflows>),
    added_row("bvuaddo", 2, on_words<overflows<false, '+'>>),
    added_row("bvsaddo", 2, on_words<overflows<true, '+'>>),
    added_row("bvusubo", 2, comparison<BitOp::Ult, false, false>),
    added_row("bvssubo", 2, on_words<overflows<true, '-'>>),
    added_row("bvumulo", 2, on_words<overflows<false, '*'>>),
    added_row("bvsmulo", 2, on_words<overflows<true, '*'>>),
    added_row("bvsdivo", 2, on_words<division_overflows>),
    added_row("bvredor", 1, on_words<any_bit>),
    added_row("bvredand", 1, on_words<every_bit>),
    added_row("ext_rotate_left", 2, on_words<rotation_by_word<true>>),
    added_row("ext_rotate_right", 2, on_words<rotation_by_word<false>>),
    added_row("bv2nat", 1, on_words<unsigned_number>),
    added_row("bv2int", 1, on_words<unsigned_number>),
    added_row("ubv_to_int", 1, on_words<unsigned_number>),
    added_row("sbv_to_int", 1, on_words<signed_number>),
};

constexpr Operator indexed_row(std::string_view name, uint32_t indices, Term (*build)(TermStore&, Arguments),
                               Operator::Operands operands = Operator::Operands::BitVectors) {
  return {name, Origin::BitVectors, 1, 1, operands, build, indices};
}

constexpr Operator kIndexedWordOperators[] = {
    indexed_row("extract", 2, extraction),
    indexed_row("zero_extend", 1, extension<false>),
    indexed_row("sign_extend", 1, extension<true>),
    indexed_row("repeat", 1, repetition),
    indexed_row("rotate_left", 1, rotation<true>),
    indexed_row("rotate_right", 1, rotation<false>),
    indexed_row("int2bv", 1, word_of_integer, Operator::Operands::Ints),
    indexed_row("nat2bv", 1, word_of_integer, Operator::Operands::Ints),
    indexed_row("int_to_bv", 1, word_of_integer, Operator::Operands::Ints),
};

}  // namespace

std::span<const Operator> bit_vector_operators() { return kWordOperators; }
std::span<const Operator> indexed_bit_vector_operators() { return kIndexedWordOperators; }

Sort bit_vector_sort(TermStore& terms, uint64_t width) {
  if (width == 0 || width > kWidestBitVector) fail({"a bit-vector has from 1 to ", count_of(kWidestBitVector, "bit")});
  return terms.bit_vector_sort(width);
}

Term bit_vector_literal(TermStore& terms, std::string_view text) {
  const bool is_binary = text[1] == 'b';
  const Sort sort = bit_vector_sort(terms, (text.size() - 2) * (is_binary ? 1 : 4));
  return terms.bits(Rational::from_digits(text.substr(2), is_binary ? 2 : 16), sort);
}

}  // namespace herbrand::smtlib
