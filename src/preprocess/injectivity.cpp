#include "preprocess/injectivity.hpp"

#include <algorithm>

#include "preprocess/formulas.hpp"

namespace herbrand {

namespace {

// The facts that say that `left` determines the variables which `conclusion` equates with those of `right`; none
// unless the two applications agree in closed terms and variables, and elsewhere have variables that occur once.
Term inverses(Workspace& workspace, const Binder& binder, Term left, Term right, Term conclusion,
              std::vector<Term>& hints) {
  TermStore& terms = workspace.terms;
  Rewriter& rewriter = workspace.rewriter;
  if (terms.kind(left) != Kind::Apply || terms.kind(right) != Kind::Apply ||
      terms.symbol(left) != terms.symbol(right)) {
    return {};
  }
  HashSet<Term> variables;
  const auto is_new_variable = [&](Term term) {
    return terms.kind(term) == Kind::Var && variables.insert(term).second;
  };
  std::vector<Term> known{left};
  HashMap<Term, Term> variable_by_equality;
  for (size_t i = 0; i < terms.arity(left); ++i) {
    const Term a = terms.arg(left, i);
    const Term b = terms.arg(right, i);
    if (a == b && terms.is_closed(a)) continue;
    if (!is_new_variable(a) || (a != b && !is_new_variable(b))) return {};
    if (a == b) {
      known.push_back(a);
    } else {
      variable_by_equality.emplace(rewriter.equal(a, b), a);
    }
  }
  std::vector<Term> parts = conjuncts(terms, conclusion);
  if (!std::ranges::all_of(parts, [&](Term part) { return variable_by_equality.contains(part); })) return {};

  std::vector<Sort> domain;
  domain.reserve(known.size());
  for (const Term term : known) domain.push_back(terms.sort(term));
  for (Term& part : parts) {
    const Term variable = variable_by_equality.at(part);
    const Symbol inverse = terms.fresh_symbol(SymbolKind::Skolem, "inverse", domain, terms.sort(variable));
    part = rewriter.equal(rewriter.apply(inverse, known), variable);
  }
  hints = {left, right};
  hints.insert(hints.end(), parts.begin(), parts.end());
  const Term pattern = terms.make(Kind::Pattern, {left});
  return rewriter.forall(binder, rewriter.make(Kind::And, parts), {&pattern, 1});
}

}  // namespace

void introduce_inverses(Workspace& workspace) {
  const TermStore& terms = workspace.terms;
  std::vector<Term> hints;
  const auto invert = [&](Term formula) {
    if (terms.kind(formula) != Kind::Forall) return formula;
    const Term body = terms.body(formula);
    if (terms.kind(body) != Kind::Or || terms.arity(body) != 2) return formula;
    for (const size_t side : {0, 1}) {
      const Term premise = atom_of(terms, terms.arg(body, side));
      if (premise == terms.arg(body, side) || terms.kind(premise) != Kind::Eq) continue;
      const Term result = inverses(workspace, terms.binder(formula), terms.arg(premise, 0), terms.arg(premise, 1),
                                   terms.arg(body, 1 - side), hints);
      if (result) return result;
    }
    return formula;
  };
  workspace.replace_facts(invert, [&](const Fact& fact, Term image) {
    return workspace.derivation.derive(Rule::Invert, image, {fact.reason}, hints);
  });
}

}  // namespace herbrand
