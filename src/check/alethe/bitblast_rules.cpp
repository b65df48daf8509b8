// The rule `bitblast`: circuits for the connectives and the bit-vector operators, and a plain SAT solver.
//
// SAT is slow to see that two adders agree. So a word is also known as a sum of bits with coefficients, modulo two to
// its width, and words with one sum get one circuit.
//
//   (bvadd x y x)  and  (bvadd y (bvmul x #b10))    are both    2 x0 + y0 + 2 y1
#include <algorithm>
#include <map>

#include "check/alethe/circuits.hpp"
#include "check/alethe/rule.hpp"
#include "sat/aig_encoder.hpp"

namespace herbrand::check::alethe {
namespace {

using sat::Edge;

struct BitSum {
  uint32_t width;
  std::map<Edge, Rational> coefficients{};  // of `true`, and of edges that are not negated; none is zero

  void add(Edge bit, const Rational& amount) {
    if (bit == sat::kFalseEdge) return;
    const bool is_complement = bit.negated() && bit != sat::kTrueEdge;
    if (is_complement) add(sat::kTrueEdge, amount);
    const auto entry = coefficients.try_emplace(bit ^ is_complement).first;
    entry->second = (is_complement ? entry->second - amount : entry->second + amount).bits(0, width);
    if (entry->second.is_zero()) coefficients.erase(entry);
  }
  void add(const Wires& word, const Rational& factor) {
    for (size_t i = 0; i < word.size(); ++i) add(word[i], factor * Rational::power_of_two(i));
  }
  void add(const BitSum& other, const Rational& factor) {
    for (const auto& [bit, coefficient] : other.coefficients) add(bit, factor * coefficient);
  }
  // The one in which the first coefficient with the fewest factors of two has no others. The sum is not zero.
  [[nodiscard]] BitSum simplest_odd_multiple() const {
    const auto twos = [](const auto& entry) { return entry.second.trailing_zeros(); };
    const Rational& least = std::ranges::min_element(coefficients, {}, twos)->second;
    const Rational odd = least.bits(least.trailing_zeros(), width);
    Rational inverse = 1;
    for (uint32_t known = 1; known < width; known *= 2) inverse = (inverse * (2 - odd * inverse)).bits(0, width);
    BitSum multiple{width};
    multiple.add(*this, inverse);
    return multiple;
  }
  auto operator<=>(const BitSum&) const = default;
};

class Blaster {
 public:
  // Unless `is_exact`, the products and quotients of unknowns get free bits too.
  Blaster(Step& step, bool is_exact) : step_(step), terms_(step.terms), is_exact_(is_exact) {}

  // Gives free bits to the greatest subterms of both. A rewrite needs no more of them, however large they are.
  void free_common_subterms(Term a, Term b) {
    constexpr uint8_t kBothSides = 3;
    std::map<Term, uint8_t> sides{{a, 1}};
    for (sides[b] |= 2; !sides.empty();) {
      const auto youngest = sides.extract(std::prev(sides.end()));
      const Term term = youngest.key();
      step_.budget.charge(4);
      if (!has_circuit(term) || terms_.arity(term) == 0) continue;
      if (youngest.mapped() == kBothSides) {
        words_.emplace(term, free_bits(width(term)));
        has_left_out_ = true;
      } else {
        for (const Term arg : terms_.args(term)) sides[arg] |= youngest.mapped();
      }
    }
  }

  // Whether some bits make the premises true and the conclusion false.
  Truth find_counterexample() {
    facts_.push_back(~disjunction(step_.clause));
    for (const Terms premise : step_.premises) facts_.push_back(disjunction(premise));
    const Edge all = aig_.conjoin(facts_);
    if (all.is_constant()) return all == sat::kFalseEdge ? Truth::False : Truth::True;
    sat::PureSolver solver(step_.budget, sat::PureSolver::Use::FewCalls);
    sat::AigEncoder encoder(aig_, solver);
    for (const Edge fact : facts_) solver.add_clause({encoder.encode(fact)});
    return solver.solve_within(has_left_out_ ? std::min(kWorkOnOutline, step_.work_per_search) : step_.work_per_search);
  }
  [[nodiscard]] bool has_left_out() const { return has_left_out_; }

 private:
  static constexpr uint64_t kWorkOnOutline = 10'000'000;
  // Beyond these, sums and lists of factors would cost more than the circuits.
  static constexpr uint32_t kWidestSum = 512;
  static constexpr size_t kLongestSum = 4096;
  static constexpr size_t kMostFactors = 16;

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

  [[nodiscard]] bool has_circuit(Term term) const {
    const Kind kind = terms_.kind(term);
    const bool is_known = kind <= Kind::False || kind == Kind::Bits || (kind >= Kind::Not && kind <= Kind::Distinct) ||
                          kind == Kind::BitOp || is_written(terms_, term, Notation::Implies) ||
                          is_written(terms_, term, Notation::Xor);
    const auto is_blasted = [&](Term part) { return width(part) > 0; };
    return is_known && is_blasted(term) && std::ranges::all_of(terms_.args(term), is_blasted);
  }

  // Returns whether the term has a circuit that is still to be made. Any other gets free bits.
  bool enter(Term term) {
    if (words_.contains(term)) return false;
    if (has_circuit(term)) return true;
    words_.emplace(term, free_bits(width(term)));
    return false;
  }

  Wires free_bits(uint32_t count) {
    step_.budget.charge(count);
    Wires bits(count);
    for (Edge& bit : bits) bit = aig_.input(inputs_++);
    return bits;
  }

  Wires circuit(Term term) {
    const Terms args = terms_.args(term);
    const auto word = [&](size_t index) -> const Wires& { return words_.at(args[index]); };
    step_.budget.charge(4 * (args.size() + 1) * width(term));
    switch (terms_.kind(term)) {
      case Kind::True:
      case Kind::False: return {Edge::constant(term == kTrue)};
      case Kind::Bits: return Circuits::constant(terms_.value(term), width(term));
      case Kind::Not: return operation(BitOp::Not, term);
      case Kind::And: return operation(BitOp::And, term);
      case Kind::Or: return operation(BitOp::Or, term);
      case Kind::Ite: return circuits_.choose(word(0)[0], word(1), word(2));
      case Kind::Eq: return {equal(args[0], args[1])};
      case Kind::Distinct: {
        Edge all = sat::kTrueEdge;
        for (size_t i = 0; i < args.size(); ++i) {
          for (size_t j = 0; j < i; ++j) all = aig_.conjoin(all, ~equal(args[j], args[i]));
        }
        return {all};
      }
      case Kind::BitOp: return shared_operation(term);
      default:
        if (is_written(terms_, term, Notation::Xor)) return operation(BitOp::Xor, term);
        return {aig_.disjoin(~word(0)[0], word(1)[0])};
    }
  }

  Wires operation(BitOp op, Term term) {
    const Terms args = terms_.args(term);
    Wires result = words_.at(args[0]);
    const Edge sign = result.back();
    if (op == BitOp::Not) return Circuits::inverted(result);
    if (op == BitOp::Extract) result.erase(result.begin(), result.begin() + bit_index(terms_, term));
    if (op == BitOp::Extract || op == BitOp::SignExtend) result.resize(width(term), sign);
    for (const Term arg : args.subspan(1)) result = binary(op, result, words_.at(arg));
    return result;
  }

  Wires binary(BitOp op, const Wires& a, const Wires& b) {
    const auto is_value = [](const Wires& word) { return std::ranges::all_of(word, &Edge::is_constant); };
    if (is_exact_ || op < BitOp::Mul || op > BitOp::Urem || is_value(b) || (op == BitOp::Mul && is_value(a))) {
      return circuits_.binary(op, a, b);
    }
    has_left_out_ = true;
    Wires& result = left_out_[{op, a, b}];
    if (!result.empty()) return result;
    result = free_bits(a.size());
    if (op == BitOp::Mul) return result;
    // Bounds are often all that matters of a division.
    const auto less = [&](const Wires& x, const Wires& y) { return circuits_.binary(BitOp::Ult, x, y)[0]; };
    const Wires zero = Circuits::constant(0, a.size());
    const Edge is_small = aig_.conjoin(~less(a, result), op == BitOp::Urem ? less(result, b) : sat::kTrueEdge);
    const Edge is_default = circuits_.equal(result, op == BitOp::Urem ? a : Circuits::inverted(zero));
    facts_.push_back(aig_.ite(circuits_.equal(b, zero), is_default, is_small));
    return result;
  }

  Wires shared_operation(Term term) {
    const BitOp op = bit_op(terms_, term);
    const Terms args = terms_.args(term);
    if (width(term) > kWidestSum || width(args[0]) > kWidestSum) return operation(op, term);
    BitSum sum{width(term)};
    Wires word;
    if (op == BitOp::Mul) {
      word = product(term, sum);
    } else if (op == BitOp::Add) {
      for (const Term arg : args) sum.add(sum_of(arg), 1);
    } else if (op == BitOp::Not) {
      sum.add(sum_of(args[0]), -1);
      sum.add(sat::kTrueEdge, -1);
    } else if (op == BitOp::Extract && bit_index(terms_, term) == 0) {
      sum.add(sum_of(args[0]), 1);
    } else if (op == BitOp::Concat) {
      // Only the highest part overflows where the whole does.
      word = operation(op, term);
      const uint32_t low = width(term) - width(args[0]);
      sum.add(Wires(word.begin(), word.begin() + low), 1);
      sum.add(sum_of(args[0]), Rational::power_of_two(low));
    } else {
      return operation(op, term);
    }
    Wires& shared = words_by_sum_[sum];
    if (shared.empty()) shared = word.empty() ? operation(op, term) : word;
    if (sum.coefficients.size() <= kLongestSum) sums_.emplace(term, std::move(sum));
    return shared;
  }

  // The factors are put in one order, with those of inner products among them.
  Wires product(Term term, BitSum& sum) {
    Rational coefficient = 1;
    std::vector<Term> factors;
    // Those of a product that was given free bits may have none.
    const auto has_factors = [&](Term part) {
      const auto has_bits = [&](Term arg) { return words_.contains(arg); };
      return is_bit_op(terms_, part, BitOp::Mul) && std::ranges::all_of(terms_.args(part), has_bits);
    };
    for (std::vector<Term> pending{term}; !pending.empty();) {
      const Term part = pending.back();
      pending.pop_back();
      if (terms_.kind(part) == Kind::Bits) {
        coefficient = (coefficient * terms_.value(part)).bits(0, sum.width);
      } else if (has_factors(part) && pending.size() + factors.size() < kMostFactors) {
        pending.insert(pending.end(), terms_.args(part).begin(), terms_.args(part).end());
      } else {
        factors.push_back(part);
      }
      step_.budget.charge();
    }
    std::sort(factors.begin(), factors.end(), [&](Term a, Term b) { return words_.at(a) < words_.at(b); });
    Wires unknown = factors.empty() ? Circuits::constant(1, sum.width) : words_.at(factors[0]);
    for (size_t i = 1; i < factors.size(); ++i) unknown = binary(BitOp::Mul, unknown, words_.at(factors[i]));
    if (factors.size() == 1) {
      sum.add(sum_of(factors[0]), coefficient);
    } else {
      sum.add(unknown, coefficient);
    }
    return binary(BitOp::Mul, Circuits::constant(coefficient, sum.width), unknown);
  }

  const BitSum& sum_of(Term term) {
    const auto [entry, is_new] = sums_.try_emplace(term, BitSum{width(term)});
    if (is_new) {
      entry->second.add(words_.at(term), 1);
      words_by_sum_.try_emplace(entry->second, words_.at(term));
    }
    step_.budget.charge(8 * entry->second.coefficients.size());
    return entry->second;
  }

  Edge equal(Term a, Term b) {
    if (width(a) == 1 || width(a) > kWidestSum) return circuits_.equal(words_.at(a), words_.at(b));
    BitSum difference = sum_of(a);
    difference.add(sum_of(b), -1);
    if (difference.coefficients.size() == difference.coefficients.count(sat::kTrueEdge)) {
      return Edge::constant(difference.coefficients.empty());
    }
    Edge& is_zero = zero_tests_[difference.simplest_odd_multiple()];
    if (!is_zero) is_zero = circuits_.equal(words_.at(a), words_.at(b));
    return is_zero;
  }

  Step& step_;
  const TermStore& terms_;
  bool is_exact_;
  bool has_left_out_ = false;
  sat::Aig aig_;
  Circuits circuits_{aig_, step_.budget};
  uint32_t inputs_ = 0;
  std::vector<Edge> facts_;
  HashMap<Term, Wires> words_;
  std::map<Term, BitSum> sums_;
  std::map<BitSum, Wires> words_by_sum_;
  std::map<BitSum, Edge> zero_tests_;
  std::map<std::tuple<BitOp, Wires, Wires>, Wires> left_out_;
};

// Each attempt has more circuits than the one before. Free bits only add counterexamples.
bool bitblast(Step& step, Shape& shape) {
  const bool is_rewrite = step.premises.empty() && shape.fits("(= a b)", step.clause);
  for (int attempt = is_rewrite ? 0 : 2;; ++attempt) {
    Blaster blaster(step, attempt % 2 == 1);
    if (attempt < 2) blaster.free_common_subterms(shape['a'], shape['b']);
    const Truth is_wrong = blaster.find_counterexample();
    if (is_wrong == Truth::False) return true;
    if (blaster.has_left_out()) continue;
    step.is_undecided = is_wrong == Truth::Unknown;
    return step.is_undecided || step.reject("some bits make the premises true and the conclusion false");
  }
}

constexpr Rule kBitblastRules[] = {{"bitblast", "", bitblast, Rule::kAnyNumber}};

}  // namespace

Rules bitblast_rules() { return kBitblastRules; }

}  // namespace herbrand::check::alethe
