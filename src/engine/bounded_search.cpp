#include "engine/bounded_search.hpp"

#include <algorithm>
#include <bit>

#include "ground/eager_solver.hpp"
#include "term/rewriter.hpp"
#include "term/traversal.hpp"

namespace herbrand {
namespace {

constexpr uint32_t kWidestUnknown = 72;
constexpr uint32_t kWidestResult = 600;

// An integer term becomes a signed bit-vector.
class WordTranslation {
 public:
  struct Unfit {};

  WordTranslation(Environment environment, uint32_t width)
      : terms_(environment.terms), rewriter_(environment.rewriter), bits_(rewriter_.bits()), width_(width) {}

  Term translate(Term formula) {
    const auto refuse = [&](Term term, uint32_t) {
      if (terms_.has_quantifier(term) || (terms_.sort(term) != kBool && terms_.sort(term) != kInt)) throw Unfit();
      return Term();
    };
    return transform(terms_, formula, 0, cache_, refuse, count_binders(terms_),
                     [&](Term term, uint32_t, Terms args) { return image(term, args); });
  }

  std::vector<std::pair<Term, Term>> unknowns;  // and their words
  std::vector<Term> conditions;

 private:
  [[nodiscard]] uint32_t width(Term word) const { return width_of(terms_, word); }

  std::vector<Term> widened(Terms words, uint32_t to) {
    if (to > kWidestResult) throw Unfit();
    std::vector<Term> result;
    for (const Term word : words) result.push_back(bits_.sign_extend(word, to));
    return result;
  }

  [[nodiscard]] uint32_t widest(Terms words) const {
    uint32_t most = 0;
    for (const Term word : words) most = std::max(most, width(word));
    return most;
  }

  Term fresh_word(uint32_t bits) {
    return terms_.fresh_constant(SymbolKind::Internal, "word", terms_.bit_vector_sort(bits));
  }
  Term sum(Terms words) {
    return bits_.apply(BitOp::Add, widened(words, widest(words) + std::bit_width(words.size() - 1)));
  }
  Term product(Term a, Term b) { return bits_.apply(BitOp::Mul, widened(std::array{a, b}, width(a) + width(b))); }
  Term equal(Terms words) { return rewriter_.make(Kind::Eq, widened(words, widest(words))); }
  Term less(Term a, Term b) { return bits_.apply(BitOp::Slt, widened(std::array{a, b}, std::max(width(a), width(b)))); }

  // A model in which a divisor is zero is not looked for.
  Term divide(Kind kind, Term dividend, Term divisor) {
    if (terms_.kind(divisor) == Kind::Bits && is_power_of_two(as_signed(terms_.value(divisor), width(divisor)))) {
      const uint32_t exponent = terms_.value(divisor).trailing_zeros();
      const Term wide = bits_.sign_extend(dividend, std::max(width(dividend), exponent + 1));
      if (kind == Kind::IntDiv) return bits_.extract(wide, exponent, width(wide) - exponent);
      if (exponent > 0) return bits_.resize(bits_.extract(wide, 0, exponent), exponent + 1);
    }
    auto& [quotient, remainder] = divisions_[pair_key(dividend.id, divisor.id)];
    if (!quotient) {
      quotient = fresh_word(width(dividend) + 1);
      remainder = bits_.resize(fresh_word(width(divisor)), width(divisor) + 1);
      conditions.push_back(equal(std::array{dividend, sum(std::array{product(quotient, divisor), remainder})}));
      conditions.push_back(rewriter_.make(
          Kind::Or, {less(remainder, divisor), less(sum(std::array{remainder, divisor}), bits_.value(0, 1))}));
    }
    return kind == Kind::IntDiv ? quotient : remainder;
  }

  Term image(Term term, Terms args) {
    switch (const Kind kind = terms_.kind(term)) {
      case Kind::Numeral: return bits_.value(terms_.value(term), terms_.value(term).abs().bit_length() + 1);
      case Kind::Apply:
        if (!args.empty()) throw Unfit();
        return unknowns.emplace_back(term, terms_.sort(term) == kBool ? term : fresh_word(width_)).second;
      case Kind::Add: return sum(args);
      case Kind::Scale:
      case Kind::Mul: {
        Term result = args[0];
        for (const Term arg : args.subspan(1)) result = product(result, arg);
        return result;
      }
      case Kind::IntDiv:
      case Kind::Mod: return divide(kind, args[0], args[1]);
      case Kind::Le: return terms_.negate(less(args[1], args[0]));
      default: break;
    }
    if (args.empty() || terms_.sort(args.back()) == kBool) return rewriter_.with_args(term, args);
    if (terms_.kind(term) != Kind::Ite) return rewriter_.make(terms_.kind(term), widened(args, widest(args)));
    const std::vector<Term> branches = widened(args.subspan(1), widest(args.subspan(1)));
    return rewriter_.make(Kind::Ite, {args[0], branches[0], branches[1]});
  }

  TermStore& terms_;
  Rewriter& rewriter_;
  BitRewriter& bits_;
  uint32_t width_;
  TransformCache cache_;
  HashMap<uint64_t, std::pair<Term, Term>> divisions_;
};

class BoundedSearch final : public Search {
 public:
  explicit BoundedSearch(const SearchInput& input) : input_(input) {}

  Progress run() override {
    while (width_ <= kWidestUnknown && (solver_ || encode())) {
      const Truth truth = solver_->solve();
      if (truth != Truth::False) return truth == Truth::True ? Progress::Candidate : Progress::Paused;
      solver_.reset();
      width_ += width_ / 2;
      if (input_.environment.budget.slice_over()) return Progress::Paused;
    }
    return Progress::Failed;
  }

  void build_model(Model& model) override {
    TermStore& terms = input_.environment.terms;
    Model words(input_.environment.rewriter, input_.environment.budget);
    solver_->build_model(words);
    for (const auto& [unknown, word] : unknowns_) {
      const Term value = words.evaluate(word);
      model.set(unknown, unknown == word ? value : terms.numeral(as_signed(terms.value(value), width_), kInt));
    }
  }

  [[nodiscard]] std::vector<Step> refuted_facts() const override { return {}; }
  [[nodiscard]] std::string reason_unknown() const override { return "(incomplete (theory arithmetic))"; }
  void report(Statistics& statistics) const override { statistics["bounded.width"] += width_; }

 private:
  bool encode() {
    WordTranslation translation(input_.environment, width_);
    std::vector<Term> formulas;
    try {
      for (const Fact& fact : input_.problem.facts) formulas.push_back(translation.translate(fact.formula));
    } catch (const WordTranslation::Unfit&) {
      return false;
    }
    formulas.insert(formulas.end(), translation.conditions.begin(), translation.conditions.end());
    unknowns_ = std::move(translation.unknowns);
    solver_ = std::make_unique<ground::EagerSolver>(input_.environment, input_.options);
    for (const Term formula : formulas) solver_->assert_formula(formula, false);
    return true;
  }

  SearchInput input_;
  uint32_t width_ = 2;
  std::unique_ptr<ground::EagerSolver> solver_;
  std::vector<std::pair<Term, Term>> unknowns_;
};

}  // namespace

std::unique_ptr<Search> make_bounded_search(const SearchInput& input) { return std::make_unique<BoundedSearch>(input); }

}  // namespace herbrand
