#include "term/quantifier_plan.hpp"

#include "term/linear_sum.hpp"
#include "term/variable_scan.hpp"

namespace herbrand {
namespace {

// A disjunct with quantifiers that is higher counts as using every variable, or nesting would take quadratic time.
constexpr uint32_t kHighestScannedDisjunct = 400;
constexpr size_t kMostInequalities = 64;

class QuantifierPlanner {
 public:
  QuantifierPlanner(Rewriter& rewriter, Budget& budget, Cardinalities& cardinalities, Term quantifier)
      : rewriter_(rewriter),
        terms_(rewriter.terms()),
        budget_(budget),
        scan_(terms_, budget),
        variables_(terms_.binder(quantifier).sorts.size()) {
    for (size_t i = 0; i < variables_.size(); ++i) {
      const Sort sort = terms_.binder(quantifier).sorts[i];
      variables_[i].is_listable = !cardinalities.is_infinite(sort);
      has_integers_ |= sort == kInt;
    }
    split(terms_.body(quantifier));
  }

  QuantifierPlan plan() {
    QuantifierPlan result;
    result.levels.emplace_back();
    while (result.levels.size() <= variables_.size()) {
      uint32_t next = best_variable();
      while (!is_ready(variables_[next]) && chain_bounds()) next = best_variable();
      result.is_finite &= is_ready(variables_[next]);
      result.levels.push_back(level_of(next));
      variables_[next].level = result.levels.size() - 1;
      for (const uint32_t disjunct : variables_[next].disjuncts) --disjuncts_[disjunct].unbound;
    }
    for (const Disjunct& disjunct : disjuncts_) {
      uint32_t level = 0;
      for (const uint32_t variable : disjunct.variables) level = std::max(level, variables_[variable].level);
      result.levels[level].tests.push_back({disjunct.formula, disjunct.satisfying, levels_of(disjunct.variables)});
    }
    const auto is_plain = [&](const QuantifierPlan::Test& test) { return !terms_.has_quantifier(test.formula); };
    for (QuantifierPlan::Level& level : result.levels) {
      std::stable_partition(level.tests.begin(), level.tests.end(), is_plain);
    }
    return result;
  }

 private:
  struct Disjunct {
    Term formula;
    Term satisfying;
    std::vector<uint32_t> variables;
    size_t unbound;
  };
  struct Bound {
    Term term;
    std::vector<uint32_t> variables;
  };
  struct Variable {
    uint32_t level = 0;  // until it has one
    bool is_listable = false;
    std::vector<uint32_t> disjuncts;
    std::vector<Bound> points;
    std::vector<Bound> lower;
    std::vector<Bound> upper;
  };

  void split(Term body) {
    HashSet<uint64_t> seen;
    for (std::vector<std::pair<Term, bool>> stack{{body, true}}; !stack.empty();) {
      const auto [formula, positive] = stack.back();
      stack.pop_back();
      budget_.charge(4);
      if (!seen.insert(pair_key(formula.id, positive ? 1 : 0)).second) continue;
      const Terms args = terms_.args(formula);
      if (terms_.kind(formula) == Kind::Not) {
        stack.emplace_back(args[0], !positive);
      } else if (terms_.kind(formula) == (positive ? Kind::Or : Kind::And)) {
        for (size_t i = args.size(); i-- > 0;) stack.emplace_back(args[i], positive);
      } else {
        add_disjunct(formula, positive);
      }
    }
  }

  std::vector<uint32_t> variables_of(Term term) {
    if (terms_.has_quantifier(term) && terms_.depth(term) > kHighestScannedDisjunct) {
      std::vector<uint32_t> all(variables_.size());
      for (uint32_t i = 0; i < all.size(); ++i) all[i] = i;
      return all;
    }
    scan_.start(variables_.size());
    scan_.add(term);
    return scan_.found();
  }

  void add_disjunct(Term formula, bool positive) {
    const std::vector<uint32_t> variables = variables_of(formula);
    for (const uint32_t variable : variables) variables_[variable].disjuncts.push_back(disjuncts_.size());
    disjuncts_.push_back({formula, boolean(positive), variables, variables.size()});
    if (variables.empty() || terms_.has_quantifier(formula)) return;
    const Terms sides = terms_.args(formula);
    if (terms_.kind(formula) == Kind::Eq && !positive) {
      for (const size_t side : {0, 1}) {
        if (is_own_variable(sides[side])) add_bound(sides[side], &Variable::points, sides[1 - side]);
      }
    } else if (terms_.kind(formula) == Kind::Le && has_integers_ && terms_.sort(sides[0]) == kInt) {
      const Term difference = rewriter_.subtract(rewriter_.rewrite(sides[0]), rewriter_.rewrite(sides[1]));
      add_inequality(positive ? rewriter_.subtract(terms_.numeral(1, kInt), difference) : difference);
    }
  }

  [[nodiscard]] bool is_own_variable(Term term) const {
    return terms_.kind(term) == Kind::Var && terms_.payload(term) < variables_.size();
  }

  void add_bound(Term variable, std::vector<Bound> Variable::*side, Term term) {
    Bound bound{term, variables_of(term)};
    const uint32_t index = terms_.payload(variable);
    if (std::ranges::find(bound.variables, index) != bound.variables.end()) return;
    (variables_[index].*side).push_back(std::move(bound));
  }

  // The sum is at most zero wherever the body is false. Returns whether that is news.
  bool add_inequality(Term sum) {
    if (inequalities_.size() == kMostInequalities || !inequalities_.insert(sum).second) return false;
    const LinearSum parts(terms_, sum);
    for (const auto& [coefficient, factor] : parts.monomials) {
      if (!is_own_variable(factor)) continue;
      Term room = rewriter_.subtract(rewriter_.scale(coefficient, factor), sum);
      if (!coefficient.abs().is_one()) {
        room = rewriter_.make(Kind::IntDiv, {room, terms_.numeral(coefficient.abs(), kInt)});
      }
      if (coefficient.sign() > 0) {
        add_bound(factor, &Variable::upper, room);
      } else {
        add_bound(factor, &Variable::lower, rewriter_.scale(-1, room));
      }
    }
    return true;
  }

  // From i < j and j < n, that i < n - 1.
  bool chain_bounds() {
    std::vector<Term> sums;
    for (const Variable& variable : variables_) {
      if (variable.level != 0 || inequalities_.size() == kMostInequalities) continue;
      for (const Bound& low : variable.lower) {
        for (const Bound& high : variable.upper) sums.push_back(rewriter_.subtract(low.term, high.term));
      }
    }
    bool is_news = false;
    for (const Term sum : sums) is_news |= add_inequality(sum);
    return is_news;
  }

  [[nodiscard]] bool is_known(const Bound& bound) const {
    return std::ranges::all_of(bound.variables, [&](uint32_t variable) { return variables_[variable].level != 0; });
  }

  [[nodiscard]] const Bound* first_known(const std::vector<Bound>& bounds) const {
    const auto found = std::ranges::find_if(bounds, [&](const Bound& bound) { return is_known(bound); });
    return found == bounds.end() ? nullptr : &*found;
  }

  [[nodiscard]] bool is_ready(const Variable& variable) const {
    return variable.is_listable || first_known(variable.points) != nullptr ||
           (first_known(variable.lower) != nullptr && first_known(variable.upper) != nullptr);
  }

  // A variable is the better the nearer it brings disjuncts to their test, above all those already begun.
  [[nodiscard]] uint64_t merit(const Variable& variable) const {
    if (!is_ready(variable)) return 1;
    if (first_known(variable.points) != nullptr) return UINT64_MAX;
    uint64_t sum = 2;
    for (const uint32_t index : variable.disjuncts) {
      const Disjunct& disjunct = disjuncts_[index];
      const uint64_t nearness = uint64_t{1024} >> (2 * std::min<size_t>(disjunct.unbound, 5));
      sum += disjunct.unbound < disjunct.variables.size() ? 4 * nearness : nearness;
    }
    return sum;
  }

  uint32_t best_variable() {
    uint32_t best = 0;
    uint64_t best_merit = 0;
    for (uint32_t i = 0; i < variables_.size(); ++i) {
      budget_.charge(1 + variables_[i].disjuncts.size() / 2);
      if (const uint64_t own = variables_[i].level == 0 ? merit(variables_[i]) : 0; own > best_merit) {
        best = i;
        best_merit = own;
      }
    }
    return best;
  }

  [[nodiscard]] LevelSet levels_of(const std::vector<uint32_t>& variables) const {
    LevelSet levels = 0;
    for (const uint32_t index : variables) levels |= LevelSet{1} << std::min(variables_[index].level, kLastLevelBit);
    return levels;
  }

  Term tightest(const std::vector<Bound>& bounds, bool is_upper, LevelSet& levels) {
    Term result;
    for (const Bound& bound : bounds) {
      if (!is_known(bound)) continue;
      levels |= levels_of(bound.variables);
      if (!result) result = bound.term;
      const Term stays = is_upper ? rewriter_.at_most(result, bound.term) : rewriter_.at_most(bound.term, result);
      result = rewriter_.make(Kind::Ite, {stays, result, bound.term});
    }
    return result;
  }

  QuantifierPlan::Level level_of(uint32_t index) {
    const Variable& variable = variables_[index];
    QuantifierPlan::Level level{index};
    if (const Bound* point = first_known(variable.points)) {
      level.range = QuantifierPlan::Range::Point;
      level.low = point->term;
      level.range_levels = levels_of(point->variables);
    } else if (!variable.is_listable && is_ready(variable)) {
      level.range = QuantifierPlan::Range::Interval;
      level.low = tightest(variable.lower, false, level.range_levels);
      level.high = tightest(variable.upper, true, level.range_levels);
    }
    return level;
  }

  Rewriter& rewriter_;
  TermStore& terms_;
  Budget& budget_;
  VariableScan scan_;
  std::vector<Variable> variables_;
  std::vector<Disjunct> disjuncts_;
  HashSet<Term> inequalities_;
  bool has_integers_ = false;
};

}  // namespace

QuantifierPlan plan_quantifier(Rewriter& rewriter, Budget& budget, Cardinalities& cardinalities, Term quantifier) {
  budget.charge(40 + 20 * rewriter.terms().binder(quantifier).sorts.size());
  return QuantifierPlanner(rewriter, budget, cardinalities, quantifier).plan();
}

uint64_t count_between(const Rational& low, const Rational& high) {
  if (high < low) return 0;
  const std::optional<int64_t> width = (high - low).to_int64();
  return width ? static_cast<uint64_t>(*width) + 1 : UINT64_MAX;
}

}  // namespace herbrand
