#include "preprocess/higher_order/extensionality.hpp"

#include <algorithm>

#include "term/traversal.hpp"

namespace herbrand {
namespace {

constexpr uint32_t kAsserted = 0;
constexpr uint32_t kDenied = 1;
constexpr uint32_t kEitherWay = 2;

uint32_t polarity_of_argument(const TermStore& terms, Term term, uint32_t polarity, uint32_t index) {
  const Kind kind = terms.kind(term);
  if (kind == Kind::Not && polarity != kEitherWay) return polarity == kAsserted ? kDenied : kAsserted;
  return kind == Kind::And || kind == Kind::Or || (kind == Kind::Forall && index == 0) ? polarity : kEitherWay;
}

}  // namespace

std::vector<Sort> function_argument_sorts(Workspace& workspace) {
  const TermStore& terms = workspace.terms;
  std::vector<Sort> sorts;
  HashSet<Sort> is_listed;
  TermSet seen;
  for (const Fact& fact : workspace.facts()) {
    walk(
        terms, fact.formula, [&](Term term) { return terms.is_higher_order(term) && seen.insert(term); },
        [&](Term term) {
          workspace.budget.charge(3);
          if (terms.kind(term) != Kind::Apply) return;
          for (const Sort sort : terms.info(terms.symbol(term)).domain) {
            if (terms.is_function(sort) && is_listed.insert(sort).second) sorts.push_back(sort);
          }
        });
  }
  return sorts;
}

void expand_function_equalities(Workspace& workspace) {
  TermStore& terms = workspace.terms;
  Rewriter& rewriter = workspace.rewriter;
  const std::vector<Sort> argument_sorts = function_argument_sorts(workspace);
  const auto expand = [&](Term term, uint32_t polarity, Terms args) {
    workspace.budget.charge(4);
    const Term rebuilt = std::ranges::equal(args, terms.args(term)) ? term : rewriter.with_args(term, args);
    if (terms.kind(term) != Kind::Eq || !terms.is_function(terms.sort(args[0]))) return rebuilt;
    const bool is_needed = std::ranges::count(argument_sorts, terms.sort(args[0])) > 0;
    // Matching binds a variable through the equality, which it could not do through the variable's applications.
    const bool has_variable = terms.kind(args[0]) == Kind::Var || terms.kind(args[1]) == Kind::Var;
    if (is_needed && (polarity == kEitherWay || has_variable)) return rebuilt;
    const Term pointwise = rewriter.pointwise_equal(args[0], args[1]);
    return is_needed && polarity == kAsserted ? rewriter.make(Kind::And, {rebuilt, pointwise}) : pointwise;
  };
  Equations equations(terms, workspace.derivation);
  const auto combine = [&](Term term, uint32_t polarity, Terms args) {
    return equations.note_congruence(term, args, expand(term, polarity, args));
  };
  TransformCache cache;
  workspace.map_facts(equations, [&](Term formula) {
    return transform(
        terms, formula, kAsserted, cache,
        [&](Term term, uint32_t) { return terms.is_higher_order(term) ? Term() : term; },
        [&](Term term, uint32_t polarity, uint32_t index) {
          return polarity_of_argument(terms, term, polarity, index);
        },
        combine);
  });
}

}  // namespace herbrand
