#include "preprocess/propagate_values.hpp"

#include "preprocess/formulas.hpp"
#include "preprocess/replacer.hpp"

namespace herbrand {

namespace {

struct Assignment {
  Term term;
  Term value;
};

Assignment assignment_of(const TermStore& terms, Term formula) {
  if (terms.kind(formula) == Kind::Eq) {
    for (const size_t side : {0, 1}) {
      const Term value = terms.arg(formula, side);
      if (terms.is_atomic_value(value) || (terms.kind(value) == Kind::Construct && terms.arity(value) == 0)) {
        return {terms.arg(formula, 1 - side), value};
      }
    }
  }
  return {atom_of(terms, formula), boolean(terms.kind(formula) != Kind::Not)};
}

}  // namespace

bool propagate_values(Workspace& workspace) {
  const std::vector<Fact> facts = workspace.take_facts();
  Replacer replacer(workspace);
  std::vector<Assignment> sources(facts.size());
  for (size_t i = 0; i < facts.size(); ++i) {
    const Assignment assignment = assignment_of(workspace.terms, facts[i].formula);
    if (replacer.assume(assignment.term, assignment.value, facts[i].reason)) sources[i] = assignment;
  }
  bool changed = false;
  for (size_t i = 0; i < facts.size(); ++i) {
    Fact fact = facts[i];
    if (!sources[i].term) {
      fact = replacer.replace(fact);
    } else if (const Replacer::Image image = replacer.replace_arguments(sources[i].term);
               image.term != sources[i].term) {
      fact.formula = workspace.rewriter.equal(image.term, sources[i].value);
      fact.reason = workspace.derivation.derive(Rule::Consequence, fact.formula, {fact.reason, image.reason});
    }
    changed = changed || (fact.formula != facts[i].formula && fact.formula != kTrue);
    workspace.add(fact);
  }
  return changed;
}

}  // namespace herbrand
