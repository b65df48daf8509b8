#include "preprocess/unification/simplify_by_unification.hpp"

#include <array>
#include <chrono>
#include <deque>
#include <optional>

#include "preprocess/formulas.hpp"
#include "preprocess/unification/discrimination_tree.hpp"
#include "preprocess/unification/unifier.hpp"
#include "term/traversal.hpp"

namespace herbrand::unification {
namespace {

// A substitution can bring new subformulas into a box, so the queue need not empty by itself.
constexpr uint32_t kMostSimplificationsOfAFact = 16;
constexpr size_t kMostUnitsTried = 32;

enum Sign : uint32_t { kPositive, kNegative, kBoth };

class Simplifier {
 public:
  explicit Simplifier(Workspace& workspace)
      : workspace_(workspace),
        rewriter_(workspace.rewriter),
        terms_(workspace.terms),
        is_eager_(workspace.options.sub != "normal"),
        wants_solitary_(workspace.options.sub == "solitary"),
        index_(terms_, workspace.budget),
        unifier_(rewriter_, workspace.budget),
        scan_(terms_, workspace.budget) {}

  // Returns how often the rule applied.
  uint64_t run() {
    if (std::ranges::none_of(workspace_.facts(), [&](const Fact& fact) { return has_host(fact.formula); })) return 0;
    std::deque<std::pair<Fact, uint32_t>> queue;
    for (const Fact& fact : workspace_.take_facts()) {
      queue.emplace_back(fact, 0);
      if (terms_.kind(fact.formula) != Kind::Forall) continue;
      index_.insert(atom_of(terms_, terms_.body(fact.formula)), units_.size());
      units_.push_back(fact);
    }
    uint64_t applications = 0;
    for (; !queue.empty(); queue.pop_front()) {
      const auto [fact, ancestors] = queue.front();
      const std::optional<Fact> simplified = ancestors < kMostSimplificationsOfAFact ? simplify(fact) : std::nullopt;
      if (simplified) {
        ++applications;
        queue.emplace_back(*simplified, ancestors + 1);
      }
      if (simplified && workspace_.options.sub_delete) {
        workspace_.note_loss(Loss::SimplifiedFormulas);
      } else {
        workspace_.add(fact);
      }
    }
    return applications;
  }

 private:
  struct Occurrence {
    Term formula;
    Sign sign;
  };

  [[nodiscard]] bool is_host(Term box) const {
    return terms_.kind(box) == Kind::Forall && terms_.depth(box) <= kHighestSimplifiedQuantifier &&
           (is_eager_ || terms_.has_quantifier(terms_.body(box)));
  }

  bool has_host(Term formula) {
    if (terms_.kind(formula) == Kind::Forall || !terms_.has_quantifier(formula)) return is_host(formula);
    return std::ranges::any_of(disjuncts(terms_, formula), [&](Term literal) { return is_host(literal); });
  }

  std::optional<Fact> simplify(const Fact& fact) {
    if (!has_host(fact.formula)) return std::nullopt;
    std::vector<Term> literals = disjuncts(terms_, fact.formula);
    for (Term& literal : literals) {
      if (!is_host(literal)) continue;
      for (const Occurrence occurrence : subformulas(terms_.body(literal))) {
        const auto [conclusion, reason] = apply_rule(literal, occurrence);
        if (!conclusion) continue;
        literal = conclusion;
        const Term clause = literals.size() == 1 ? conclusion : rewriter_.make(Kind::Or, literals);
        return Fact{clause, workspace_.derivation.derive(Rule::Unify, clause, {fact.reason, reason}, hints_),
                    fact.is_goal};
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Sign sign_below(Term term, Sign sign, uint32_t index) const {
    const Kind kind = terms_.kind(term);
    if (kind == Kind::Not && sign != kBoth) return sign == kPositive ? kNegative : kPositive;
    return kind == Kind::And || kind == Kind::Or || (kind == Kind::Ite && index > 0) ? sign : kBoth;
  }

  // Those below no further binder that the variant may simplify, outermost first.
  std::vector<Occurrence> subformulas(Term matrix) {
    std::vector<Occurrence> found;
    for (TermSet& seen : seen_) seen.clear();
    for (std::vector<Occurrence> pending{{matrix, kPositive}}; !pending.empty();) {
      const auto [term, sign] = pending.back();
      pending.pop_back();
      if (!(is_eager_ || terms_.has_quantifier(term)) || !seen_[sign].insert(term)) continue;
      workspace_.budget.charge(2);
      const Kind kind = terms_.kind(term);
      const bool is_plain_formula = terms_.sort(term) == kBool && kind != Kind::Not && kind != Kind::Var;
      if (kind == Kind::Forall || (is_eager_ && is_plain_formula && term != atom_of(terms_, matrix))) {
        found.push_back({term, sign});
      }
      if (terms_.is_binder(term)) continue;
      for (uint32_t i = terms_.arity(term); i-- > 0;)
        pending.push_back({terms_.arg(term, i), sign_below(term, sign, i)});
    }
    return found;
  }

  // The conclusion with the first unit that gives one other than True, and the reason of that unit.
  std::pair<Term, Step> apply_rule(Term box, Occurrence occurrence) {
    const bool is_quantified = terms_.kind(occurrence.formula) == Kind::Forall;
    const Term matrix = is_quantified ? terms_.body(occurrence.formula) : occurrence.formula;
    Matrix inner{atom_of(terms_, matrix), {}};
    if (is_quantified) inner.sorts = terms_.binder(occurrence.formula).sorts;
    const Binder& host = terms_.binder(box);

    const std::vector<uint32_t>& candidates =
        index_.find_unifiable(inner.formula, occurrence.sign == kNegative ? inner.sorts.size() : 0);
    if (candidates.empty() || (wants_solitary_ && !is_quantified && !has_solitary_variable(box, occurrence))) return {};
    for (const uint32_t candidate : std::span(candidates).first(std::min(candidates.size(), kMostUnitsTried))) {
      const Fact& unit = units_[candidate];
      const Term body = terms_.body(unit.formula);
      const bool agrees = (terms_.kind(body) == Kind::Not) == (terms_.kind(matrix) == Kind::Not);
      // In both polarities the constant must be equivalent: true for all of the variables, or false for some.
      const bool is_strong = occurrence.sign == kBoth ? agrees : occurrence.sign == kNegative;
      if (!unifier_.unify({atom_of(terms_, body), terms_.binder(unit.formula).sorts}, inner, host.sorts, is_strong)) {
        continue;
      }
      const Term decided = replace(terms_.body(box), occurrence, boolean(agrees));
      const Term conclusion = unifier_.conclude(decided, host.weight);
      if (conclusion == kTrue) continue;
      if (workspace_.derivation.serves_proofs()) {
        hints_ = {box, occurrence.formula, decided, conclusion, boolean(is_strong)};
        unifier_.append_values(hints_);
      }
      return {conclusion, unit.reason};
    }
    return {};
  }

  bool has_solitary_variable(Term box, Occurrence occurrence) {
    const uint32_t variables = terms_.binder(box).sorts.size();
    // The rewriter would drop more than the subformula.
    scan_.start(variables);
    scan_.add(map_occurrence(terms_.body(box), occurrence, kTrue,
                             [&](Term like, Terms args) { return terms_.with_args(like, args); }));
    const size_t elsewhere = scan_.found().size();
    scan_.add(occurrence.formula);
    return scan_.found().size() > elsewhere;
  }

  Term replace(Term matrix, Occurrence occurrence, Term constant) {
    return map_occurrence(matrix, occurrence, constant,
                          [&](Term like, Terms args) { return rewriter_.with_args(like, args); });
  }

  template <class Build>
  Term map_occurrence(Term matrix, Occurrence occurrence, Term constant, Build&& build) {
    TransformCache cache;
    return transform(
        terms_, matrix, kPositive, cache,
        [&](Term term, uint32_t sign) {
          if (term == occurrence.formula && sign == occurrence.sign) return constant;
          return terms_.is_binder(term) || terms_.depth(term) <= terms_.depth(occurrence.formula) ? term : Term();
        },
        [&](Term term, uint32_t sign, uint32_t index) { return sign_below(term, static_cast<Sign>(sign), index); },
        [&](Term term, uint32_t, Terms args) {
          workspace_.budget.charge(4);
          return std::ranges::equal(args, terms_.args(term)) ? term : build(term, args);
        });
  }

  Workspace& workspace_;
  Rewriter& rewriter_;
  TermStore& terms_;
  const bool is_eager_;
  const bool wants_solitary_;
  std::vector<Fact> units_;
  std::vector<Term> hints_;
  DiscriminationTree index_;
  Unifier unifier_;
  VariableScan scan_;
  std::array<TermSet, 3> seen_;  // by sign
};

}  // namespace
}  // namespace herbrand::unification

void herbrand::simplify_by_unification(Workspace& workspace) {
  const auto start = std::chrono::steady_clock::now();
  const uint64_t applications = unification::Simplifier(workspace).run();
  Statistics& statistics = workspace.statistics();
  statistics["sub.applications"] += applications;
  statistics["time.sub_microseconds"] += (std::chrono::steady_clock::now() - start) / std::chrono::microseconds(1);
}
