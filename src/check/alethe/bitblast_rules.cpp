// The rule `bitblast`: schoolbook circuits for the bit-vector operators, and a plain SAT solver.
#include <algorithm>

#include "check/alethe/rule.hpp"
#include "sat/aig_encoder.hpp"
#include "term/bits/operators.hpp"

namespace herbrand::check::alethe {
namespace {

using sat::Edge;
// The lowest bit first. A formula has one bit.
using Wires = std::vector<Edge>;

class Blaster {
 public:
  explicit Blaster(Step& step) : step_(step), terms_(step.terms) {}

  bool refutes_negated_conclusion() {
    std::vector<Edge> facts{~disjunction(step_.clause)};
    for (const Terms premise : step_.premises) facts.push_back(disjunction(premise));
    const Edge all = aig_.conjoin(facts);
    if (all.is_constant()) return all == sat::kFalseEdge;
    sat::PureSolver solver(step_.budget, sat::PureSolver::Use::FewCalls);
    sat::AigEncoder encoder(aig_, solver);
    for (const Edge fact : facts) solver.add_clause({encoder.encode(fact)});
    return solver.solve_within(UINT64_MAX) == Truth::False;
  }

 private:
  Edge disjunction(Terms literals) {
    Edge any = sat::kFalseEdge;
    for (const Term literal : literals) {
      walk(
          terms_, literal, [&](Term part) { return enter(part); },
          [&](Term part) { words_.emplace(part, circuit(part)); });
      any = aig_.disjoin(any, words_.at(literal)[0]);
    }
    return any;
  }

  // Zero for a sort that is not blasted.
  [[nodiscard]] uint32_t width(Term term) const {
    const Sort sort = terms_.sort(term);
    return sort == kBool ? 1 : terms_.kind(sort) == SortKind::BitVector ? terms_.width(sort) : 0;
  }

  // Returns whether the term has a circuit that is still to be made. Any other gets free bits.
  bool enter(Term term) {
    if (words_.contains(term)) return false;
    const Kind kind = terms_.kind(term);
    const bool is_known = kind <= Kind::False || kind == Kind::Bits || (kind >= Kind::Not && kind <= Kind::Distinct) ||
                          kind == Kind::BitOp || is_written(terms_, term, Notation::Implies) ||
                          is_written(terms_, term, Notation::Xor);
    if (is_known && std::ranges::all_of(terms_.args(term), [&](Term arg) { return width(arg) > 0; })) return true;
    Wires& bits = words_[term];
    step_.budget.charge(width(term));
    while (bits.size() < width(term)) bits.push_back(aig_.input(inputs_++));
    return false;
  }

  Wires circuit(Term term) {
    std::vector<Wires> args;
    for (const Term arg : terms_.args(term)) {
      args.push_back(words_.at(arg));
      step_.budget.charge(4 * args.back().size());
    }
    switch (terms_.kind(term)) {
      case Kind::True:
      case Kind::False: return {Edge::constant(term == kTrue)};
      case Kind::Bits: return constant(terms_.value(term), width(term));
      case Kind::Not: return operation(BitOp::Not, term, args);
      case Kind::And: return operation(BitOp::And, term, args);
      case Kind::Or: return operation(BitOp::Or, term, args);
      case Kind::Ite: return choose(args[0][0], args[1], args[2]);
      case Kind::Eq: return {equal(args[0], args[1])};
      case Kind::Distinct: {
        Edge all = sat::kTrueEdge;
        for (size_t i = 0; i < args.size(); ++i) {
          for (size_t j = 0; j < i; ++j) all = aig_.conjoin(all, ~equal(args[j], args[i]));
        }
        return {all};
      }
      case Kind::BitOp: return operation(bit_op(terms_, term), term, args);
      default:
        if (is_written(terms_, term, Notation::Xor)) return operation(BitOp::Xor, term, args);
        return {aig_.disjoin(~args[0][0], args[1][0])};
    }
  }

  Wires operation(BitOp op, Term term, const std::vector<Wires>& args) {
    Wires result = args[0];
    if (op == BitOp::Not) return inverted(result);
    if (op == BitOp::Extract) result.erase(result.begin(), result.begin() + bit_index(terms_, term));
    if (op == BitOp::Extract || op == BitOp::SignExtend) result.resize(width(term), args[0].back());
    for (size_t i = 1; i < args.size(); ++i) result = binary(op, std::move(result), args[i]);
    return result;
  }

  Wires binary(BitOp op, Wires a, Wires b) {
    switch (op) {
      case BitOp::Concat: b.insert(b.end(), a.begin(), a.end()); return b;
      case BitOp::Add: add(a, b, sat::kFalseEdge); return a;
      case BitOp::Mul: return product(a, b);
      case BitOp::Udiv: return divide(a, b).first;
      case BitOp::Urem: return divide(a, b).second;
      case BitOp::Shl:
      case BitOp::Lshr:
      case BitOp::Ashr: return shifted(op, a, b);
      case BitOp::Slt:
        a.back() = ~a.back();
        b.back() = ~b.back();
        [[fallthrough]];
      case BitOp::Ult: return {~subtract(a, b)};
      default:
        for (size_t i = 0; i < a.size(); ++i) {
          a[i] = op == BitOp::And  ? aig_.conjoin(a[i], b[i])
                 : op == BitOp::Or ? aig_.disjoin(a[i], b[i])
                                   : aig_.exclusive_or(a[i], b[i]);
        }
        return a;
    }
  }

  static Wires constant(const Rational& value, uint32_t width) {
    Wires bits(width);
    for (uint32_t i = 0; i < width; ++i) bits[i] = Edge::constant(value.bit(i));
    return bits;
  }

  static Wires inverted(Wires word) {
    for (Edge& bit : word) bit = ~bit;
    return word;
  }

  Wires choose(Edge condition, const Wires& then, Wires otherwise) {
    step_.budget.charge(4 * then.size());
    for (size_t i = 0; i < then.size(); ++i) otherwise[i] = aig_.ite(condition, then[i], otherwise[i]);
    return otherwise;
  }

  Edge equal(const Wires& a, const Wires& b) {
    step_.budget.charge(4 * a.size());
    return aig_.conjoin(inverted(binary(BitOp::Xor, a, b)));
  }

  // Returns the carry.
  Edge add(Wires& sum, const Wires& addend, Edge carry) {
    step_.budget.charge(12 * sum.size());
    for (size_t i = 0; i < sum.size(); ++i) {
      const Edge bit = aig_.exclusive_or(aig_.exclusive_or(sum[i], addend[i]), carry);
      carry = aig_.majority(sum[i], addend[i], carry);
      sum[i] = bit;
    }
    return carry;
  }

  // Returns whether the subtrahend fits.
  Edge subtract(Wires& minuend, const Wires& subtrahend) { return add(minuend, inverted(subtrahend), sat::kTrueEdge); }

  // The order of the factors is fixed, constants first, as SAT cannot show that a product commutes.
  Wires product(Wires a, Wires b) {
    if (std::lexicographical_compare(b.rbegin(), b.rend(), a.rbegin(), a.rend())) std::swap(a, b);
    const Wires zero = constant(0, a.size());
    Wires sum = zero;
    if (a == inverted(zero)) {
      subtract(sum, b);
      return sum;
    }
    for (const Edge bit : a) {
      add(sum, choose(bit, b, zero), sat::kFalseEdge);
      b.pop_back();
      b.insert(b.begin(), sat::kFalseEdge);
    }
    return sum;
  }

  // Zero always fits, which gives all ones and the dividend, as the standard has it. After k steps the remainder has
  // at most k bits, so none is shifted out.
  std::pair<Wires, Wires> divide(const Wires& dividend, const Wires& divisor) {
    Wires quotient(dividend.size());
    Wires remainder = constant(0, dividend.size());
    for (size_t i = dividend.size(); i-- > 0;) {
      remainder.pop_back();
      remainder.insert(remainder.begin(), dividend[i]);
      Wires reduced = remainder;
      quotient[i] = subtract(reduced, divisor);
      remainder = choose(quotient[i], reduced, remainder);
    }
    return {quotient, remainder};
  }

  Wires shifted(BitOp op, Wires word, const Wires& distance) {
    const Edge filler = op == BitOp::Ashr ? word.back() : sat::kFalseEdge;
    if (op == BitOp::Shl) std::reverse(word.begin(), word.end());
    size_t places = 1;
    for (const Edge bit : distance) {
      Wires moved(word.begin() + places, word.end());
      moved.resize(word.size(), filler);
      word = choose(bit, moved, word);
      places = std::min(2 * places, word.size());
    }
    if (op == BitOp::Shl) std::reverse(word.begin(), word.end());
    return word;
  }

  Step& step_;
  const TermStore& terms_;
  sat::Aig aig_;
  HashMap<Term, Wires> words_;
  uint32_t inputs_ = 0;
};

bool bitblast(Step& step, Shape&) {
  return Blaster(step).refutes_negated_conclusion() ||
         step.reject("some bits make the premises true and the conclusion false");
}

constexpr Rule kBitblastRules[] = {{"bitblast", "", bitblast, Rule::kAnyNumber}};

}  // namespace

Rules bitblast_rules() { return kBitblastRules; }

}  // namespace herbrand::check::alethe
