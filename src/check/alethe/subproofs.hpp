// The open subproofs, and the rules that close one or read its context.
//
// Free variables are constants. A subproof has hypotheses: its suppositions, and x = t for each (:= x t) of its anchor.
// Each line records the subproofs on whose hypotheses it rests, and is true in every model of the problem and of those.
// So a rule may generalise over a variable that none of them mentions, even if an anchor shadows it.
//
//   (anchor :step a) (assume h (p x)) (anchor :step b :args ((x U))) ... (step b (cl ...) :rule bind)
//   is refused if the last line within b rests on h
#pragma once

#include <vector>

#include "check/alethe/rule.hpp"

namespace herbrand::check::alethe {

// The depths of open subproofs, in increasing order; the outermost has 0.
using Reliance = std::vector<uint32_t>;
void unite(Reliance& reliance, const Reliance& more);

class Subproofs {
 public:
  // The step is the one being checked, and gets the cause of a rejection.
  explicit Subproofs(Step& step) : step_(step), formulas_(step.formulas) {}

  void open() { scopes_.emplace_back(); }
  void close();
  // These three add to the innermost.
  void add_variable(Term variable);
  void assign(Term variable, Term value);
  void suppose(Term formula);

  // Rules. `last` is the line before the step, and `reliance` comes as that line's. They add what the step rests on.
  bool refl(Reliance& reliance);
  // Without a list, all suppositions are discharged in their order.
  bool discharge(Terms last, const std::vector<Term>* list);
  bool bind(Terms last, const Reliance& reliance);
  bool skolemize(Binding quantifier, Terms last, Reliance& reliance);

 private:
  struct Assignment {
    Term value;  // none if the variable stands for itself
    uint32_t depth = 0;
  };
  struct Scope {
    std::vector<Term> suppositions;
    std::vector<Term> variables;  // those without a value
    std::vector<Term> assigned;
    std::vector<Term> values;
    std::vector<std::pair<Term, Assignment>> shadowed;
  };

  void shadow(Term variable, Term value);
  // With the variables replaced that are assigned in the first `depth` subproofs.
  Term in_context(Term term, size_t depth, Reliance& reliance);
  bool may_generalize(const Reliance& reliance);
  bool read_equalities(Terms last, Shape& shape);
  bool are_witnesses(Term quantified);

  Step& step_;
  Formulas& formulas_;
  std::vector<Scope> scopes_;
  TermMap<Assignment> context_;
};

}  // namespace herbrand::check::alethe
