// Puts a model into a term. What remains has no uninterpreted symbol, and means in every interpretation that has the
// model's elements what the term means in the model. Open points of selectors and divisions are put in too, and a
// quantifier over an uninterpreted sort is confined to the model's elements.
//
//   with c = 1, and f = 7 at 1 and else 0:    f(x) > c    becomes    x = 1
#pragma once

#include "term/model.hpp"
#include "term/traversal.hpp"
#include "theory/theory.hpp"

namespace herbrand::quant {

// The model must not change while this lives.
class Specializer {
 public:
  Specializer(Environment environment, Model& model) : environment_(environment), model_(model) {}

  // Any term, open or closed. The result is in normal form.
  Term specialize(Term term);
  // The formula that says that a term of an uninterpreted sort is one of the model's elements.
  Term membership(Term term);
  Model& model() { return model_; }

 private:
  Term combine(Term like, Terms args);
  Term confine(Term quantifier, Term body);
  Term open_points(Term like, Term argument);

  Environment environment_;
  Model& model_;
  TransformCache cache_;
  HashMap<Symbol, Term> definitions_;
};

// How much there is to the quantifiers of a term.
struct Extent {
  uint32_t nesting = 0;
  uint64_t tuples = 0;  // about how many bodies its evaluation visits
};

Extent extent_of(Environment environment, Model& model, Term term);

}  // namespace herbrand::quant
