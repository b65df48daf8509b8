// Operations that stand as unknowns until a model gets them wrong.
#include <algorithm>

#include "term/rewriter.hpp"
#include "theory/bits/blaster.hpp"

namespace herbrand::bits {

bool Blaster::is_dear(Term term) const {
  constexpr uint32_t kNarrowestAbstraction = 32;
  if (width_of(terms_, term) < kNarrowestAbstraction) return false;
  if (terms_.kind(term) == Kind::FloatOp) {
    const FloatOp op = float_op(terms_, term);
    return op >= FloatOp::Rem && op <= FloatOp::Sqrt && op != FloatOp::Add;
  }
  const BitOp op = bit_op(terms_, term);
  return op == BitOp::Udiv || op == BitOp::Urem || (op == BitOp::Mul && terms_.kind(terms_.arg(term, 1)) != Kind::Bits);
}

std::vector<Edge> Blaster::refine(const Valuation& valuation, const std::function<bool(Term)>& matter) {
  std::vector<Edge> lemmas;
  std::vector<Term> values;
  const auto value_of = [&](Term term) { return valuation.value(terms_, terms_.sort(term), words_.get(term)); };
  for (Abstraction& abstraction : abstractions_) {
    budget_.charge();
    if (!matter(abstraction.term)) continue;
    values.clear();
    for (const Term arg : terms_.args(abstraction.term)) values.push_back(value_of(arg));
    const Term right = rewriter_.with_args(abstraction.term, values);
    if (!terms_.is_atomic_value(right) || right == value_of(abstraction.term)) continue;
    lemmas.push_back(lemma_for(abstraction, values, right));
  }
  return lemmas;
}

Edge Blaster::lemma_for(Abstraction& abstraction, Terms values, Term right) {
  const Term term = abstraction.term;
  const std::vector<Edges> args = argument_bits(term);
  const Edges result = words_.get(term);
  // The wider the circuit, the longer it is put off.
  const uint32_t last_step = 1 + result.size() / 32;
  const uint32_t step = abstraction.refinements++;
  if (step == last_step) {
    const std::optional<Word> exact =
        terms_.kind(term) == Kind::BitOp ? word_operation(term, args) : floats_.build(term, args, result);
    if (exact) return circuits_.equal(result, *exact);
  }
  Word at_point;
  for (size_t i = 0; i < args.size(); ++i) at_point.push_back(circuits_.equal(args[i], bits(values[i])));
  const Edge point = aig_.disjoin(~aig_.conjoin(at_point), circuits_.equal(result, bits(right)));
  if (step > 0) return point;
  return aig_.conjoin(
      point, terms_.kind(term) == Kind::BitOp ? outline(term, args, result) : floats_.outline(term, args, result));
}

// Lemmas of linear size about a product, a quotient or a remainder.
Edge Blaster::outline(Term term, std::span<const Edges> args, Edges result) {
  if (args.size() != 2) return sat::kTrueEdge;
  const Edges a = args[0];
  const Edges b = args[1];
  const Word one = constant_word(1, a.size());
  const Word ones = constant_word(-1, a.size());
  Word facts;
  const auto implies = [&](Edge condition, Edge fact) { facts.push_back(aig_.disjoin(~condition, fact)); };
  const auto is = [&](Edges value) { return circuits_.equal(result, value); };
  const Edge is_zero = circuits_.is_zero(result);
  const Edge divides = ~circuits_.is_zero(b);
  if (bit_op(terms_, term) == BitOp::Mul) {
    constexpr size_t kExactBits = 4;
    facts.push_back(
        circuits_.equal(result.first(kExactBits), circuits_.multiply(a.first(kExactBits), b.first(kExactBits))));
    for (const auto& [x, y] : {std::pair(a, b), std::pair(b, a)}) {
      implies(circuits_.is_zero(x), is_zero);
      implies(circuits_.equal(x, one), is(y));
      implies(aig_.conjoin(x[0], is_zero), circuits_.is_zero(y));
    }
  } else if (bit_op(terms_, term) == BitOp::Udiv) {
    implies(~divides, is(ones));
    implies(divides, aig_.conjoin(~circuits_.less(a, result), aig_.equivalence(circuits_.less(a, b), is_zero)));
    implies(circuits_.equal(b, one), is(a));
    implies(aig_.conjoin(divides, circuits_.equal(a, b)), is(one));
    implies(circuits_.less(one, b), ~circuits_.less(resized(a.subspan(1), a.size()), result));
  } else {
    facts.push_back(~circuits_.less(a, result));
    implies(divides, circuits_.less(result, b));
    implies(aig_.disjoin(~divides, circuits_.less(a, b)), is(a));
    implies(circuits_.equal(a, b), is_zero);
  }
  return aig_.conjoin(facts);
}

}  // namespace herbrand::bits
