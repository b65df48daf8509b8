// What the connectives mean: the clausification rules, with a premise and without.
#include <algorithm>

#include "check/alethe/rule.hpp"

namespace herbrand::check::alethe {
namespace {

// Whether b is the argument of a that the step's index names; without an index, any argument.
template <Kind kKind>
bool picks_argument(Step& step, Shape& shape) {
  if (!step.is(shape['a'], kKind)) return false;
  const Terms args = step.terms.args(shape['a']);
  if (step.args.empty()) {
    step.budget.charge(args.size());
    return std::ranges::count(args, shape['b']) > 0;
  }
  if (step.args.size() > 1) return step.reject("it takes one index");
  const size_t index = step.index(0);
  return (index < args.size() && args[index] == shape['b']) || step.reject("the index names another argument");
}

bool lists_disjuncts(const Step& step, Term formula, Terms literals) {
  return step.is(formula, Kind::Or) && std::ranges::equal(step.terms.args(formula), literals);
}

bool lists_negated_conjuncts(const Step& step, Term formula, Terms literals) {
  const auto is_negated = [&](Term conjunct, Term literal) {
    return step.is(literal, Kind::Not) && step.terms.arg(literal, 0) == conjunct;
  };
  return step.is(formula, Kind::And) && std::ranges::equal(step.terms.args(formula), literals, is_negated);
}

bool or_clause(Step& step, Shape& shape) { return lists_disjuncts(step, shape['a'], step.clause); }
bool not_and(Step& step, Shape& shape) { return lists_negated_conjuncts(step, shape['a'], step.clause); }

bool or_pos(Step& step, Shape& shape) {
  return !step.clause.empty() && shape.fits("(not a)", step.clause[0]) &&
         lists_disjuncts(step, shape['a'], step.clause.subspan(1));
}

bool and_neg(Step& step, Shape&) {
  return !step.clause.empty() && lists_negated_conjuncts(step, step.clause[0], step.clause.subspan(1));
}

bool and_intro(Step& step, Shape& shape) {
  const auto states = [](Term conjunct, Terms premise) { return premise.size() == 1 && premise[0] == conjunct; };
  return step.is(shape['a'], Kind::And) && std::ranges::equal(step.terms.args(shape['a']), step.premises, states);
}

constexpr Rule kConnectiveRules[] = {
    {"true", "true"},
    {"false", "(not false)"},
    {"not_not", "(not (not (not a))) a"},

    {"and_pos", "(not a) b", picks_argument<Kind::And>},
    {"and_neg", "", and_neg},
    {"or_pos", "", or_pos},
    {"or_neg", "a (not b)", picks_argument<Kind::Or>},
    {"xor_pos1", "(not (xor a b)) a b"},
    {"xor_pos2", "(not (xor a b)) (not a) (not b)"},
    {"xor_neg1", "(xor a b) a (not b)"},
    {"xor_neg2", "(xor a b) (not a) b"},
    {"implies_pos", "(not (=> a b)) (not a) b"},
    {"implies_neg1", "(=> a b) a"},
    {"implies_neg2", "(=> a b) (not b)"},
    {"equiv_pos1", "(not (= a b)) a (not b)"},
    {"equiv_pos2", "(not (= a b)) (not a) b"},
    {"equiv_neg1", "(= a b) (not a) (not b)"},
    {"equiv_neg2", "(= a b) a b"},
    {"ite_pos1", "(not (ite c a b)) c b"},
    {"ite_pos2", "(not (ite c a b)) (not c) a"},
    {"ite_neg1", "(ite c a b) c (not b)"},
    {"ite_neg2", "(ite c a b) (not c) (not a)"},

    {"and", "b", picks_argument<Kind::And>, 1, "a"},
    {"not_or", "(not b)", picks_argument<Kind::Or>, 1, "(not a)"},
    {"or", "", or_clause, 1, "a"},
    {"not_and", "", not_and, 1, "(not a)"},
    {"and_intro", "a", and_intro, Rule::kAnyNumber},
    {"xor1", "a b", nullptr, 1, "(xor a b)"},
    {"xor2", "(not a) (not b)", nullptr, 1, "(xor a b)"},
    {"not_xor1", "a (not b)", nullptr, 1, "(not (xor a b))"},
    {"not_xor2", "(not a) b", nullptr, 1, "(not (xor a b))"},
    {"implies", "(not a) b", nullptr, 1, "(=> a b)"},
    {"not_implies1", "a", nullptr, 1, "(not (=> a b))"},
    {"not_implies2", "(not b)", nullptr, 1, "(not (=> a b))"},
    {"equiv1", "(not a) b", nullptr, 1, "(= a b)"},
    {"equiv2", "a (not b)", nullptr, 1, "(= a b)"},
    {"not_equiv1", "a b", nullptr, 1, "(not (= a b))"},
    {"not_equiv2", "(not a) (not b)", nullptr, 1, "(not (= a b))"},
    {"ite1", "c b", nullptr, 1, "(ite c a b)"},
    {"ite2", "(not c) a", nullptr, 1, "(ite c a b)"},
    {"not_ite1", "c (not b)", nullptr, 1, "(not (ite c a b))"},
    {"not_ite2", "(not c) (not a)", nullptr, 1, "(not (ite c a b))"},

    {"connective_def", "(= (xor a b) (or (and (not a) b) (and a (not b))))"},
    {"connective_def", "(= (= a b) (and (=> a b) (=> b a)))"},
    {"connective_def", "(= (ite c a b) (and (=> c a) (=> (not c) b)))"},
    {"connective_def", "(= (exists a) (not (forall (not a))))"},
    {"connective_def", "(= (forall a) (not (exists (not a))))"},
};

}  // namespace

Rules connective_rules() { return kConnectiveRules; }

}  // namespace herbrand::check::alethe
