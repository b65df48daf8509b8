#include "quant/trigger/inference.hpp"

#include <algorithm>
#include <bit>

#include "term/closure.hpp"
#include "term/substitution.hpp"
#include "term/traversal.hpp"
#include "util/options.hpp"

namespace herbrand::quant {
namespace {

// The matcher recurses over a trigger, and variable sets are one word.
constexpr uint32_t kLargestPattern = 120;
constexpr uint32_t kMostVariables = 64;
constexpr size_t kMostCandidates = 200;
// How many triggers of several terms to infer where no single term will do.
constexpr uint32_t kMultiTriggers = 2;

using VariableSet = uint64_t;

struct Shape {
  VariableSet variables = 0;
  uint32_t size = 1;
  bool is_matchable = true;
  bool has_arithmetic = false;
  bool has_skolem = false;
};

struct Candidate : Shape {
  Term term;
  bool loops = false;

  // How much to distrust it; 0 is best.
  [[nodiscard]] int flaw() const { return (has_skolem ? 4 : 0) + (has_arithmetic ? 2 : 0) + (loops ? 1 : 0); }
};

bool is_linear(Kind kind) { return kind == Kind::Add || kind == Kind::Scale; }

bool is_function(Kind kind) {
  switch (kind) {
    case Kind::Apply:
    case Kind::Closure:
    case Kind::Select:
    case Kind::Store:
    case Kind::ConstArray:
    case Kind::Construct:
    case Kind::Field:
    case Kind::Test:
    case Kind::Mul:
    case Kind::RealDiv:
    case Kind::IntDiv:
    case Kind::Mod:
    case Kind::BitOp:
    case Kind::FloatOp:
    case Kind::ToReal:
    case Kind::ToInt: return true;
    default: return false;
  }
}

class Inference {
 public:
  Inference(TermStore& terms, Budget& budget, const Options& options, Term quantifier)
      : terms_(terms),
        budget_(budget),
        options_(options),
        quantifier_(quantifier),
        variable_count_(terms.binder(quantifier).sorts.size()) {}

  Triggers run() {
    if (variable_count_ > kMostVariables) return {};
    all_variables_ = ~VariableSet{0} >> (kMostVariables - variable_count_);
    add_user_triggers();
    const bool has_own = !result_.primary.empty();
    if (has_own && options_.user_patterns == "only") return result_;
    collect_candidates();
    std::vector<Trigger>& best = has_own && options_.user_patterns == "first" ? result_.reserve : result_.primary;
    add_inferred_triggers(best);
    return result_;
  }

 private:
  Shape shape_of(Term root) {
    const auto enter = [&](Term term) { return !terms_.is_closed(term) && !shapes_.contains(term); };
    walk(terms_, root, enter, [&](Term term) { shapes_.emplace(term, combine_shapes(term)); });
    return terms_.is_closed(root) ? Shape() : shapes_.at(root);
  }

  Shape combine_shapes(Term term) {
    budget_.charge(10);
    const Kind kind = terms_.kind(term);
    if (kind == Kind::Var) return {VariableSet{1} << (terms_.payload(term) % kMostVariables)};
    Shape shape;
    shape.has_arithmetic = is_linear(kind);
    shape.has_skolem = kind == Kind::Apply && terms_.info(terms_.symbol(term)).kind == SymbolKind::Skolem;
    shape.is_matchable = is_function(kind) || is_linear(kind);
    for (const Term arg : terms_.args(term)) {
      const Shape part = terms_.is_closed(arg) ? Shape() : shapes_.at(arg);
      shape.variables |= part.variables;
      shape.size = std::min(shape.size + part.size, kLargestPattern + 1);
      shape.is_matchable &= part.is_matchable;
      shape.has_arithmetic |= part.has_arithmetic;
      shape.has_skolem |= part.has_skolem;
    }
    shape.is_matchable &= shape.size <= kLargestPattern;
    return shape;
  }

  void add_user_triggers() {
    for (const Term pattern : terms_.patterns(quantifier_)) {
      if (terms_.kind(pattern) == Kind::NoPattern) {
        banned_.insert(banned_.end(), terms_.args(pattern).begin(), terms_.args(pattern).end());
        continue;
      }
      Trigger trigger;
      VariableSet covered = 0;
      for (const Term part : terms_.args(pattern)) add_matchable_parts(part, trigger, covered);
      if (covered == all_variables_ && trigger.size() <= kMostVariables) add(result_.primary, std::move(trigger));
    }
  }

  // Simplification can leave a pattern with a connective in it; its largest applications then stand in for it.
  void add_matchable_parts(Term root, Trigger& trigger, VariableSet& covered) {
    HashSet<Term> seen;
    const auto enter = [&](Term term) {
      if (terms_.is_closed(term) || terms_.is_binder(term) || terms_.arity(term) == 0) return false;
      const Shape shape = shape_of(term);
      if (!shape.is_matchable) return seen.insert(term).second;
      if (std::ranges::find(trigger, term) == trigger.end()) trigger.push_back(term);
      covered |= shape.variables;
      return false;
    };
    walk(terms_, root, enter, [](Term) {});
  }

  // Applications under a nested binder count if they use none of its variables.
  void collect_candidates() {
    TransformCache cache;
    transform(
        terms_, terms_.body(quantifier_), 0, cache,
        [&](Term term, uint32_t bound) {
          return terms_.free_limit(term) <= bound || terms_.kind(term) == Kind::NoPattern ? term : Term();
        },
        count_binders(terms_),
        [&](Term term, uint32_t bound, Terms args) {
          budget_.charge(10);
          // The result is the term as seen from outside the nested binders, or kTrue if it cannot be.
          if (terms_.kind(term) == Kind::Var) return terms_.var(terms_.payload(term) - bound, terms_.sort(term));
          if (!is_function(terms_.kind(term)) && !is_linear(terms_.kind(term))) return kTrue;
          for (size_t i = 0; i < args.size(); ++i) {
            const Term arg = terms_.arg(term, i);
            if (!terms_.is_closed(arg) && (args[i] == kTrue || terms_.free_limit(arg) <= bound)) return kTrue;
          }
          const Term outside = bound == 0 ? term : terms_.with_args(term, args);
          add_candidate(outside);
          return outside;
        });
    for (Candidate& candidate : candidates_) {
      candidate.loops =
          std::ranges::any_of(candidates_, [&](const Candidate& other) { return feeds(other, candidate); });
    }
  }

  void add_candidate(Term term) {
    const Kind kind = terms_.kind(term);
    if (is_linear(kind) || kind == Kind::ToReal || candidates_.size() == kMostCandidates) return;
    if (std::ranges::find(banned_, term) != banned_.end()) return;
    if (std::ranges::find(candidates_, term, &Candidate::term) != candidates_.end()) return;
    if (const Shape shape = shape_of(term); shape.is_matchable) candidates_.push_back({shape, term});
  }

  // Whether `produced` matches `pattern` with some variable bound to a larger open term.
  bool feeds(const Candidate& produced, const Candidate& pattern) {
    budget_.charge();
    if (produced.size <= pattern.size || !same_operator(produced.term, pattern.term)) return false;
    matched_.assign(variable_count_, Term());
    return matches(pattern.term, produced.term) && std::ranges::any_of(matched_, [&](Term value) {
             return value && !terms_.is_closed(value) && terms_.kind(value) != Kind::Var;
           });
  }

  [[nodiscard]] bool same_operator(Term a, Term b) const {
    return terms_.kind(a) == terms_.kind(b) && terms_.payload(a) == terms_.payload(b) &&
           terms_.sort(a) == terms_.sort(b) && terms_.arity(a) == terms_.arity(b);
  }

  bool matches(Term pattern, Term term) {
    if (terms_.is_closed(pattern)) return pattern == term;
    if (terms_.kind(pattern) == Kind::Var) {
      Term& value = matched_[terms_.payload(pattern)];
      if (!value && terms_.sort(term) == terms_.sort(pattern)) value = term;
      return value == term;
    }
    return same_operator(pattern, term) &&
           std::ranges::equal(terms_.args(pattern), terms_.args(term), [&](Term a, Term b) { return matches(a, b); });
  }

  bool contains(Term outer, Term inner) {
    if (terms_.depth(outer) <= terms_.depth(inner) || terms_.is_closed(outer)) return false;
    budget_.charge();
    return std::ranges::any_of(terms_.args(outer), [&](Term arg) { return arg == inner || contains(arg, inner); });
  }

  // Of the candidates with at most this flaw, those that the option `trigger-size` selects.
  std::vector<Candidate> select(int flaw, bool smallest) {
    std::vector<Candidate> pool;
    std::ranges::copy_if(candidates_, std::back_inserter(pool), [&](const Candidate& c) { return c.flaw() <= flaw; });
    std::vector<Candidate> selected;
    std::ranges::copy_if(pool, std::back_inserter(selected), [&](const Candidate& own) {
      return std::ranges::none_of(pool, [&](const Candidate& other) {
        return smallest ? other.variables == own.variables && contains(own.term, other.term)
                        : contains(other.term, own.term);
      });
    });
    return selected;
  }

  void add_inferred_triggers(std::vector<Trigger>& best) {
    const bool smallest = options_.trigger_size == "min";
    const size_t before = best.size();
    bool is_found = false;
    for (const int flaw : {0, 1, 3, 7}) {
      const bool adds_candidates =
          std::ranges::any_of(candidates_, [&](const Candidate& c) { return c.flaw() <= flaw && c.flaw() > flaw / 2; });
      if (flaw > 0 && !adds_candidates) continue;
      const std::vector<Candidate> pool = select(flaw, smallest);
      is_found = add_single(pool, best) || add_multiple(pool, best, kMultiTriggers);
      if (is_found) break;
    }
    if (options_.reserve_price == 0 || (!is_found && best.size() == before)) return;
    const std::vector<Candidate> pool = select(3, true);
    add_single(pool, result_.reserve);
    add_multiple(pool, result_.reserve, kMultiTriggers + 2);
  }

  bool add_single(const std::vector<Candidate>& pool, std::vector<Trigger>& out) {
    bool is_found = false;
    for (const Candidate& candidate : pool) {
      if (candidate.variables != all_variables_) continue;
      add(out, {candidate.term});
      is_found = true;
    }
    return is_found;
  }

  // Each starts from another candidate and is completed greedily, by parts that join with what is there.
  bool add_multiple(std::vector<Candidate> pool, std::vector<Trigger>& out, size_t most) {
    std::erase_if(pool, [&](const Candidate& c) { return c.variables == all_variables_; });
    std::ranges::stable_sort(pool, std::greater{}, [](const Candidate& c) { return std::popcount(c.variables); });
    size_t count = 0;
    for (size_t start = 0; start < pool.size() && count < most; ++start) {
      std::vector<const Candidate*> parts{&pool[start]};
      for (VariableSet covered = pool[start].variables; covered != all_variables_; covered |= parts.back()->variables) {
        budget_.charge(pool.size());
        const auto merit = [&](const Candidate& c) {
          const int gain = std::popcount(c.variables & ~covered);
          return gain == 0 ? 0 : 4 * gain + ((c.variables & covered) != 0 ? 5 : 0);
        };
        parts.push_back(&*std::ranges::max_element(pool, {}, merit));
        if (merit(*parts.back()) == 0) return false;
      }
      if (add(out, without_redundant(parts))) ++count;
    }
    return count > 0;
  }

  [[nodiscard]] Trigger without_redundant(std::vector<const Candidate*> parts) const {
    Trigger trigger;
    VariableSet kept = 0;
    for (size_t i = 0; i < parts.size(); ++i) {
      VariableSet others = kept;
      for (size_t j = i + 1; j < parts.size(); ++j) others |= parts[j]->variables;
      if (others == all_variables_) continue;
      trigger.push_back(parts[i]->term);
      kept |= parts[i]->variables;
    }
    return trigger;
  }

  bool add(std::vector<Trigger>& out, Trigger trigger) {
    const auto is_same = [&](const Trigger& other) { return std::ranges::is_permutation(other, trigger); };
    if (std::ranges::any_of(result_.primary, is_same) || std::ranges::any_of(result_.reserve, is_same)) return false;
    out.push_back(std::move(trigger));
    return true;
  }

  TermStore& terms_;
  Budget& budget_;
  const Options& options_;
  const Term quantifier_;
  const uint32_t variable_count_;
  VariableSet all_variables_ = 0;
  HashMap<Term, Shape> shapes_;
  std::vector<Candidate> candidates_;
  std::vector<Term> banned_;
  std::vector<Term> matched_;
  Triggers result_;
};

}  // namespace

Triggers choose_triggers(Rewriter& rewriter, Budget& budget, const Options& options, Term quantifier) {
  TermStore& terms = rewriter.terms();
  if (terms.is_higher_order(quantifier)) {
    std::vector<Term> parts;
    for (const Term part : terms.args(quantifier)) parts.push_back(with_closures(rewriter, budget, part));
    quantifier = terms.with_args(quantifier, parts);
  }
  return Inference(terms, budget, options, quantifier).run();
}

}  // namespace herbrand::quant
