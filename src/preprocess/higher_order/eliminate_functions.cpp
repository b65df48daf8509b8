#include "preprocess/higher_order/eliminate_functions.hpp"

#include <algorithm>

#include "quant/lambda/abstraction.hpp"
#include "quant/lambda/bounds.hpp"
#include "term/traversal.hpp"

namespace herbrand {
namespace {

constexpr uint32_t kLargestEliminationResult = 3000;

class FunctionEliminator {
 public:
  FunctionEliminator(Environment environment, Term quantifier, Terms literals, uint32_t variable)
      : environment_(environment),
        terms_(environment.terms),
        rewriter_(environment.rewriter),
        scan_(terms_, environment.budget),
        quantifier_(quantifier),
        binder_(terms_.binder(quantifier)),
        literals_(literals),
        variable_(variable),
        domain_(terms_.domain_of(binder_.sorts[variable])),
        range_(terms_.range_of(binder_.sorts[variable])) {}

  Term run() {
    for (const Term literal : literals_) {
      if (const Term value = solution_in(literal)) return assign(value);
    }
    if (is_passed_on()) return {};
    for (const bool forced : {true, false}) {
      if (range_ != kBool) break;
      const lambda::Bound bound = lambda::bound_of(environment_, quantifier_, variable_, forced);
      if (bound.is_exact) return assign(bound.whole);
    }
    if (const Term call = only_call(terms_.body(quantifier_), variable_)) return by_result(call);
    const auto is_involved = [&](Term literal) { return scan_.occurs(variable_, literal); };
    if (std::ranges::count_if(literals_, is_involved) != 1) return {};
    return by_choice(std::ranges::find_if(literals_, is_involved) - literals_.begin());
  }

  [[nodiscard]] Rule rule() const { return rule_; }
  [[nodiscard]] Terms hints() const { return hints_; }

 private:
  Term assign(Term value) {
    const Term result = lambda::assign_variable(rewriter_, quantifier_, variable_, value);
    hints_ = {value, terms_.var(variable_, binder_.sorts[variable_])};
    return result;
  }

  // Whether the variable is an argument somewhere, and not only applied.
  bool is_passed_on() {
    bool is_found = false;
    TransformCache cache;
    transform(
        terms_, terms_.body(quantifier_), variable_, cache,
        [&](Term part, uint32_t index) {
          return is_found || !terms_.is_higher_order(part) || terms_.free_limit(part) <= index ? part : Term();
        },
        count_binders(terms_),
        [&](Term part, uint32_t index, Terms args) {
          environment_.budget.charge(3);
          for (const Term arg : args.subspan(terms_.kind(part) == Kind::Call ? 1 : 0)) {
            is_found |= terms_.kind(arg) == Kind::Var && terms_.payload(arg) == index && !terms_.is_binder(part);
          }
          return part;
        });
    return is_found;
  }

  // The universal formula that the literal negates, or none.
  [[nodiscard]] Term premise_of(Term literal) const {
    const bool is_premise = terms_.kind(literal) == Kind::Not && terms_.kind(terms_.arg(literal, 0)) == Kind::Forall;
    return is_premise ? terms_.arg(literal, 0) : Term();
  }

  // The function that a premise `forall x, y. F(y, x) = t` defines.
  Term solution_in(Term literal) {
    const Term premise = premise_of(literal);
    if (!premise || terms_.kind(terms_.body(premise)) != Kind::Eq) return {};
    const size_t count = terms_.binder(premise).sorts.size();
    for (const size_t side : {0, 1}) {
      const Term call = terms_.arg(terms_.body(premise), side);
      const Term value = terms_.arg(terms_.body(premise), 1 - side);
      if (count != domain_.size() || !is_call(call, count + variable_) || scan_.occurs(count + variable_, value)) {
        continue;
      }
      std::vector<Term> parameters(count);
      for (uint32_t i = 0; i < count; ++i) {
        const Term arg = terms_.arg(call, i + 1);
        if (is_variable_below(arg, count)) parameters[terms_.payload(arg)] = terms_.var(i, domain_[i]);
      }
      if (std::ranges::count(parameters, Term()) > 0) continue;
      return rewriter_.lambda(domain_, rewriter_.substitute(value, parameters, count));
    }
    return {};
  }

  [[nodiscard]] bool is_call(Term term, uint32_t index) const {
    return terms_.kind(term) == Kind::Call && terms_.payload(terms_.arg(term, 0)) == index;
  }

  [[nodiscard]] bool is_variable_below(Term term, size_t count) const {
    return terms_.kind(term) == Kind::Var && terms_.payload(term) < count;
  }

  bool uses_variable_below(Term term, uint32_t count) {
    scan_.start(count);
    scan_.add(term);
    return !scan_.found().empty();
  }

  // The one call in which Var `index` occurs in the formula, as seen from outside that; else none.
  Term only_call(Term formula, uint32_t index) {
    Term found;
    bool is_only = true;
    TransformCache cache;
    const auto shortcut = [&](Term part, uint32_t bound) {
      environment_.budget.charge(3);
      if (!is_only || terms_.free_limit(part) <= index + bound) return part;
      if (terms_.kind(part) == Kind::Var) is_only = terms_.payload(part) != index + bound;
      if (!is_call(part, index + bound)) return Term();
      const auto recurs = [&](Term arg) { return scan_.occurs(index + bound, arg); };
      is_only = !uses_variable_below(part, bound) && std::ranges::none_of(terms_.args(part).subspan(1), recurs);
      if (!is_only) return part;
      const Term call = rewriter_.substitute(part, std::vector<Term>(bound));
      is_only = !found || found == call;
      found = call;
      return part;
    };
    transform(terms_, formula, 0, cache, shortcut, count_binders(terms_),
              [](Term part, uint32_t, Terms) { return part; });
    return is_only ? found : Term();
  }

  Term constant_function(uint32_t index) {
    return rewriter_.lambda(domain_, terms_.var(index + domain_.size(), range_));
  }

  Term by_result(Term call) {
    Binder binder = binder_;
    binder.sorts[variable_] = range_;
    std::vector<Term> values = terms_.variables(binder.sorts);
    values[variable_] = constant_function(variable_);
    hints_ = {values[variable_], call};
    return rewriter_.forall(binder, rewriter_.substitute(terms_.body(quantifier_), values, values.size()));
  }

  // The premise's variables are bound twice, outside and inside the result, and the rewriter drops the unused ones.
  Term by_choice(size_t position) {
    const Term premise = premise_of(literals_[position]);
    if (!premise) return {};
    const std::vector<Sort>& sorts = terms_.binder(premise).sorts;
    const auto count = static_cast<uint32_t>(sorts.size());
    const Term call = only_call(terms_.body(premise), count + variable_);
    if (!call) return {};
    rule_ = Rule::Choose;
    hints_ = {premise, call};
    std::vector<Term> values = terms_.variables(sorts);
    for (const Term arg : terms_.args(call).subspan(1)) {
      if (is_variable_below(arg, count)) {
        values[terms_.payload(arg)] = terms_.var(count + 1 + terms_.payload(arg), terms_.sort(arg));
      } else if (uses_variable_below(arg, count)) {
        return {};
      }
    }
    for (const Sort sort : binder_.sorts) values.push_back(terms_.var(values.size() + count + 1, sort));
    values[count + variable_] = constant_function(count);
    const Term body = rewriter_.substitute(terms_.body(premise), values, values.size() + count + 1);
    const Term has_no_result = rewriter_.forall({{range_}}, terms_.negate(rewriter_.forall({sorts}, body)));
    std::vector<Term> clause(literals_.begin(), literals_.end());
    clause[position] = terms_.negate(rewriter_.forall({sorts}, terms_.negate(has_no_result)));
    return rewriter_.forall(binder_, rewriter_.make(Kind::Or, clause));
  }

  Environment environment_;
  TermStore& terms_;
  Rewriter& rewriter_;
  VariableScan scan_;
  const Term quantifier_;
  const Binder& binder_;
  const Terms literals_;
  const uint32_t variable_;
  const std::span<const Sort> domain_;
  const Sort range_;
  Rule rule_ = Rule::Specialize;
  std::vector<Term> hints_;
};

}  // namespace

Term eliminate_function(Environment environment, Equations& equations, Term quantifier, Terms literals) {
  const TermStore& terms = environment.terms;
  const std::vector<Sort>& sorts = terms.binder(quantifier).sorts;
  if (terms.depth(quantifier) > lambda::kHighestFormula) return {};
  for (uint32_t variable = 0; variable < sorts.size(); ++variable) {
    if (!terms.is_function(sorts[variable])) continue;
    FunctionEliminator eliminator(environment, quantifier, literals, variable);
    const Term result = eliminator.run();
    if (result && lambda::size_of(environment, result, kLargestEliminationResult) < kLargestEliminationResult) {
      return equations.note(eliminator.rule(), quantifier, result, eliminator.hints());
    }
  }
  return {};
}

}  // namespace herbrand
