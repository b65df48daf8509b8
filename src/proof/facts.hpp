// Proves the facts that preprocessing has derived, by following their record back to the assertions.
//
// Closed steps are proved oldest first, so a long chain of substitutions takes no recursion. An open equation is proved
// where it is used, in the scope of the binders around that place.
#pragma once

#include <functional>

#include "proof/functions.hpp"
#include "proof/quantifier_moves.hpp"

namespace herbrand::proof {

class Facts {
 public:
  // `written` gives an assertion as the problem has it, by its position; none if that is the formula itself.
  Facts(Calculus& calculus, Rewriting& rewriting, Functions& functions, const Derivation& derivation,
        std::function<Term(uint32_t)> written)
      : calculus_(calculus),
        rewriting_(rewriting),
        functions_(functions),
        proof_(calculus.proof),
        terms_(calculus.terms),
        derivation_(derivation),
        written_(std::move(written)),
        moves_(calculus, rewriting) {}

  // The line whose one literal is the step's conclusion.
  Line prove(Step step);
  // The position of the assertion that a line assumes.
  [[nodiscard]] uint32_t position_of(Line assumption) const { return positions_.at(assumption); }

 private:
  using Entry = Derivation::Entry;

  Line conclude(const Entry& entry);
  Line assume(const Entry& input, Term wanted);
  Line conjunct(Term formula, Line conjunction);
  [[nodiscard]] bool can_be_named(Term formula);

  // `subject` is that of the step, but for what Skolemization has put in place of its variables.
  Line equation(Step step, Term subject, Scope& scope);
  Line new_equation(const Entry& entry, Term subject, Scope& scope);
  Line equation_or_rewriting(Step step, Term subject, Term conclusion, Scope& scope);
  Rewriting::Image arguments(const Entry& entry, Term subject, Scope& scope);
  Line unfold(const Entry& entry, Scope& scope);
  Line solved(Term equality, Line fact);
  Line definition(const Entry& resolution, Terms args);

  Calculus& calculus_;
  Rewriting& rewriting_;
  Functions& functions_;
  Proof& proof_;
  TermStore& terms_;
  const Derivation& derivation_;
  std::function<Term(uint32_t)> written_;
  QuantifierMoves moves_;
  HashMap<Step, Line> lines_;
  HashSet<Step> reached_;
  HashMap<Line, uint32_t> positions_;
  HashSet<Term> nameable_;
  uint32_t depth_ = 0;
};

}  // namespace herbrand::proof
