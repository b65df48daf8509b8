// Model-based projection: from formulas that a model satisfies, literals without the variables that the model also
// satisfies, and that imply that the formulas hold for some values of the variables.
//
// Linear arithmetic is projected with finitely many results. A variable in any other place, such as a product, an
// index or an argument, is *trapped*: it is first replaced by a term that has its value, at worst by the value itself.
//
//   f(x) < y and y < z and x = a + 1,  with variables x and y
//   gives  f(a + 1) < z,  with the witnesses  a + 1  and  (f(a + 1) + z) / 2
#pragma once

#include <vector>

#include "quant/projection/dependence.hpp"
#include "term/model.hpp"
#include "theory/theory.hpp"

namespace herbrand::projection {

// Bool, numbers, bits, and arrays from numbers or bits to these. Variables must be of such a sort: its values mean the
// same in every model.
bool is_plain(const TermStore& terms, Sort sort);

// The formulas have no quantifiers. The model may gain values for fresh constants.
std::vector<Term> project(Environment environment, Model& model, Dependence& dependence, Terms formulas);

// Terms without variables, one for each of `variables`, that keep the formulas true in the model.
std::vector<Term> find_witnesses(Environment environment, Model& model, Dependence& dependence, Terms formulas,
                                 Terms variables);

}  // namespace herbrand::projection
