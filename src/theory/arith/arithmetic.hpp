// Linear real and integer arithmetic, as the rest of the solver sees it.
#pragma once

#include <memory>
#include <span>

#include "theory/theory.hpp"

namespace herbrand {

class Arithmetic : public Theory {
 public:
  struct Summand {
    Rational coefficient;
    Node node;  // active and numeric
  };

  // Whether the bounds asserted so far decide `sum <= limit`. It changes nothing, and is cheap rather than complete.
  virtual Truth bounds_decide(std::span<const Summand> sum, const Rational& limit) = 0;

  // Fixes the model, after `final_check` and `combine` have both passed, for the calls of `model_value` that follow.
  virtual void build_model() = 0;
  // The value of an active numeric node: the same throughout a class, and different for different shared classes.
  virtual Rational model_value(Node node) = 0;
};

std::unique_ptr<Arithmetic> make_arithmetic(TheoryHost& host);

}  // namespace herbrand
