// Checks a model against assertions by evaluation, which shares no code with any search.
//
// Evaluation cannot decide a quantifier over an infinite or a huge domain. For those the caller supplies a fallback.
#pragma once

#include <functional>

#include "frontend/smtlib/model_text.hpp"
#include "term/model.hpp"
#include "util/truth.hpp"

namespace herbrand::check {

struct ModelVerdict {
  Truth truth = Truth::True;
  size_t assertion = 0;  // the first that is false, or else the first that is undecided
};

struct Fallback {
  // Whether evaluation would take so long that it had better not be tried.
  std::function<bool(Term)> is_needed;
  std::function<Truth(Term)> decide;
};

// Puts the text into a fresh model. Returns false if evaluation leaves an argument or value of an open point undecided.
bool load_model(TermStore& terms, const smtlib::ModelText& text, Model& model);

ModelVerdict check_model(Model& model, Terms assertions, const Fallback& fallback);

}  // namespace herbrand::check
