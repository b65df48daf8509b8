#include "theory/bits/blaster.hpp"

#include "term/floats/evaluation.hpp"
#include "term/printer.hpp"
#include "term/random_words.hpp"

namespace herbrand::bits {
namespace {

class Blasting : public WordFixture {
 protected:
  // Constants take these codes, and all other inputs are random.
  void assign(Blaster& blaster, const HashMap<Term, Rational>& codes) {
    std::vector<bool> inputs;
    for (const Blaster::Leaf& leaf : blaster.leaves()) {
      const bool is_given = codes.contains(leaf.term);
      for (uint32_t i = 0; i < leaf.width; ++i)
        inputs.push_back(is_given ? codes.at(leaf.term).bit(i) : random.below(2) == 0);
    }
    valuation.compute(
        blaster.aig(), [&](uint32_t label) { return static_cast<bool>(inputs[label]); }, budget);
  }

  Rational random_code(Sort sort) {
    if (terms.kind(sort) == SortKind::RoundingMode) return random.below(kRoundingModes);
    // Long runs of equal bits make the special cases.
    Rational code;
    const uint32_t run = 2 + random.below(2) * random.below(terms.width(sort));
    for (uint32_t i = 0, bit = random.below(2); i < terms.width(sort); ++i, bit ^= random.below(run) == 0 ? 1 : 0)
      code = 2 * code + bit;
    return terms.kind(sort) == SortKind::Float ? FloatFormat(terms, sort).canonical(code) : code;
  }

  Term unknown(Sort sort) { return terms.fresh_constant(SymbolKind::Declared, "c", sort); }

  // With the right value for the term where it is abstracted, all lemmas must hold too.
  void check_operator(Term term, bool abstracts, int points) {
    Blaster blaster({terms, rewriter, budget}, abstracts);
    const Edges word = blaster.bits(term);
    std::vector<Edge> lemmas;
    for (int point = 0; point < points; ++point) {
      HashMap<Term, Rational> codes;
      std::vector<Term> values;
      for (const Term arg : terms.args(term))
        values.push_back(terms.bits(codes[arg] = random_code(terms.sort(arg)), terms.sort(arg)));
      const Term expected = rewriter.with_args(term, values);
      if (!terms.is_atomic_value(expected)) continue;
      if (blaster.has_abstractions() && point % (points / 8) == 0) {
        assign(blaster, codes);
        std::ranges::copy(blaster.refine(valuation, [](Term) { return true; }), std::back_inserter(lemmas));
      }
      if (blaster.has_abstractions()) codes[term] = terms.value(expected);
      assign(blaster, codes);
      const auto problem = [&] { return to_string(terms, terms.with_args(term, values)); };
      ASSERT_EQ(to_string(terms, valuation.value(terms, terms.sort(term), word)), to_string(terms, expected))
          << problem();
      for (const Edge lemma : lemmas) ASSERT_TRUE(valuation(lemma)) << problem();
    }
  }

  std::vector<Term> float_operations(Sort sort, Sort other) {
    const Term mode = unknown(terms.rounding_mode_sort());
    const Term a = unknown(sort);
    const Term b = unknown(sort);
    const Sort encoding = terms.bit_vector_sort(terms.width(sort));
    std::vector<Term> all{float_term(terms, FloatOp::Fma, sort, {mode, a, b, unknown(sort)}),
                          float_term(terms, FloatOp::FromFloat, other, {mode, a}),
                          float_term(terms, FloatOp::FromBits, sort, {unknown(encoding)}),
                          float_term(terms, FloatOp::ToBits, encoding, {a})};
    using enum FloatOp;
    for (const FloatOp op : {Neg, Abs}) all.push_back(float_term(terms, op, sort, {a}));
    for (const FloatOp op : {Rem, Min, Max}) all.push_back(float_term(terms, op, sort, {a, b}));
    for (const FloatOp op : {Add, Mul, Div}) all.push_back(float_term(terms, op, sort, {mode, a, b}));
    for (const FloatOp op : {Sqrt, RoundToIntegral}) all.push_back(float_term(terms, op, sort, {mode, a}));
    for (const FloatOp op : {Less, AtMost, Equal}) all.push_back(float_term(terms, op, kBool, {a, b}));
    for (const FloatOp op : {IsNormal, IsSubnormal, IsZero, IsInfinite, IsNan, IsNegative, IsPositive}) {
      all.push_back(float_term(terms, op, kBool, {a}));
    }
    for (const uint32_t width : {1, 2, 3, 8, 32}) {
      const Sort integer = terms.bit_vector_sort(width);
      for (const FloatOp op : {ToSigned, ToUnsigned}) all.push_back(float_term(terms, op, integer, {mode, a}));
      for (const FloatOp op : {FromSigned, FromUnsigned})
        all.push_back(float_term(terms, op, sort, {mode, unknown(integer)}));
    }
    return all;
  }

  Valuation valuation;
};

TEST_F(Blasting, WordCircuitsAreRightAtEveryPoint) {
  for (int round = 0; round < 600; ++round) {
    Blaster blaster({terms, rewriter, budget}, false);
    const Term raw = round % 3 == 0 ? random_atom(2) : random_word(1 + random.below(8), 2);
    const Edges word = blaster.bits(round % 2 == 0 ? raw : rewriter.rewrite(raw));
    for (uint32_t point = 0; point < 1U << 2 * kWidth; ++point) {
      assign(blaster, {{x, point}, {y, point >> kWidth}});
      const uint64_t expected = value_of(raw, point);
      for (size_t i = 0; i < word.size(); ++i)
        ASSERT_EQ(valuation(word[i]), (expected >> i & 1) != 0) << to_string(terms, raw);
    }
  }
}

TEST_F(Blasting, FloatCircuitsAgreeWithExactArithmetic) {
  const std::pair<uint32_t, uint32_t> formats[] = {{2, 2}, {2, 3}, {3, 2}, {2, 6}, {3, 4}, {3, 5},
                                                   {4, 4}, {5, 3}, {3, 9}, {4, 8}, {5, 11}};
  for (const auto& [exponent, significand] : formats) {
    const auto [other_exponent, other_significand] = formats[random.below(std::size(formats))];
    for (const Term term : float_operations(terms.float_sort(exponent, significand),
                                            terms.float_sort(other_exponent, other_significand))) {
      check_operator(term, false, 400);
    }
  }
}

TEST_F(Blasting, LemmasAboutAbstractionsAreValid) {
  const Sort wide = terms.bit_vector_sort(32);
  for (const BitOp op : {BitOp::Mul, BitOp::Udiv, BitOp::Urem}) {
    check_operator(bit_term(terms, op, wide, std::array{unknown(wide), unknown(wide)}), true, 1000);
  }
  for (const Term term : float_operations(terms.float_sort(8, 24), terms.float_sort(11, 53))) {
    check_operator(term, true, is_float_op(terms, term, FloatOp::Rem) ? 40 : 400);
  }
}

}  // namespace
}  // namespace herbrand::bits
