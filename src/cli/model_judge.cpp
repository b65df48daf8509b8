#include "cli/model_judge.hpp"

#include <utility>

#include "check/model_check.hpp"
#include "engine/recfun/recursive_model.hpp"
#include "quant/model/model_checker.hpp"

namespace herbrand {
namespace {

// A few seconds.
constexpr uint64_t kWorkPerOpenAssertion = 300'000'000;
constexpr uint64_t kMostEvaluatedTuples = 100'000;

ModelJudgement give_up(std::string cause) { return {Truth::Unknown, std::move(cause)}; }

}  // namespace

ModelJudgement judge_model(smtlib::Session& session, const smtlib::ModelText& text) {
  const smtlib::AssertionStack& stack = session.stack();

  TermStore& terms = session.solver().terms();
  Budget& budget = session.solver().budget();
  const Options& options = session.options();
  std::vector<Term> formulas;
  for (const smtlib::AssertionStack::Assertion& assertion : stack.assertions()) formulas.push_back(assertion.formula);
  budget.start(options.time_limit, options.work_limit, options.memory_limit);
  try {
    Rewriter rewriter(terms, budget);
    Model model(rewriter, budget);
    if (!check::load_model(terms, text, model)) return give_up("cannot evaluate an equation of the model");
    const Environment environment{terms, rewriter, budget};
    recfun::RecursiveModel recursion(environment, options, text.definitions);
    for (const RecursiveFunction& function : text.recursive_definitions) recursion.add(function);
    for (const std::vector<RecursiveFunction>& group : stack.recursive_groups()) {
      for (const RecursiveFunction& function : group) recursion.add(function);
    }
    if (!recursion.load(model)) return give_up("cannot decide if the recursive definitions have a solution");
    quant::ModelChecker checker(environment, options, model);
    if (!checker.has_elements_of(formulas)) {
      return {Truth::False, "the problem names an element that the model does not have"};
    }
    const check::Fallback fallback{
        [&](Term formula) { return quant::extent_of(environment, model, formula).tuples > kMostEvaluatedTuples; },
        [&](Term formula) {
          const Term instance = recursion.witnessed(formula);
          const bool is_witnessed =
              instance && checker.has_elements_of({&instance, 1}) && model.evaluate(instance) == kTrue;
          return is_witnessed || recursion.implies(formula) ? Truth::True
                                                            : checker.decide(formula, kWorkPerOpenAssertion);
        }};
    const check::ModelVerdict verdict = check::check_model(model, formulas, fallback);
    if (verdict.truth == Truth::True) {
      if (stack.may_bound_opaque_sort({})) return give_up("cannot decide formulas over a sort whose theory is missing");
      return {Truth::True};
    }
    const std::string name = "assertion " + std::to_string(verdict.assertion + 1);
    const std::string& source = stack.assertions()[verdict.assertion].text;
    if (verdict.truth == Truth::Unknown) return give_up("cannot decide " + name + ": " + source);
    return {Truth::False, name + " is false: " + source};
  } catch (const LimitReached& limit) {
    return give_up(std::string("cannot decide within the limit: ") + limit.what());
  }
}

}  // namespace herbrand
