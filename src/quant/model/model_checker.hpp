// Decides closed formulas in a model, quantifiers over infinite or large domains included.
//
// Evaluation comes first. A quantifier that it leaves open is true if a sub-search refutes the negated body with the
// model put in, and false if the instance at the values found is false. So True and False are always right.
//
//   with f(x) = x + 1:    forall x. f(x) > x    is True;    forall x. f(x) != 5    is False, by x = 4
#pragma once

#include "quant/model/sub_search.hpp"
#include "util/truth.hpp"

namespace herbrand::quant {

// The model must not change while this lives.
class ModelChecker {
 public:
  ModelChecker(Environment environment, const Options& options, Model& model)
      : environment_(environment), model_(model), specializer_(environment, model), search_(environment, options) {}

  // Gives up after about `work`. With none, it only evaluates what is quick to evaluate.
  Truth decide(Term formula, uint64_t work);
  // Whether the model's universes have all the Elements that these formulas name. If not, it is no model of them.
  bool has_elements_of(Terms formulas);

 private:
  Term settle(Term formula, uint64_t effort, uint64_t end);
  Term settle_quantifier(Term quantifier, uint64_t effort);

  Environment environment_;
  Model& model_;
  Specializer specializer_;
  SubSearch search_;
  HashMap<Term, Term> settled_;  // a quantifier's value, or itself if more work would not help
  bool wants_more_work_ = false;
};

}  // namespace herbrand::quant
