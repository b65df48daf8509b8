// Builds a QBF or DQBF from a circuit over quantified variables and calls of unknown functions.
//
// A call's results are existentials that depend on one universal for each argument, and the circuit need hold only
// where these equal the arguments (Gitina et al., 2013). Further calls of a function must agree with the first.
//
//   forall x y. f(x and y) = x   is   forall x y a, r(a). (a = (x and y)) implies (r = x)
#pragma once

#include <map>
#include <vector>

#include "qbf/certificate.hpp"
#include "qbf/formula.hpp"
#include "sat/aig.hpp"
#include "util/budget.hpp"

namespace herbrand::qbf {

class CircuitBuilder {
 public:
  explicit CircuitBuilder(Budget& budget) : budget_(budget) {}

  // Level 0 is the outermost. Even levels are existential, and odd ones universal.
  sat::Edge new_variable(uint32_t level);
  // The caller numbers the functions. They are chosen before all variables.
  std::vector<sat::Edge> call(uint32_t function, sat::Edges arguments, size_t result_count);
  // Says that `root` is true. It is not yet normal.
  Formula finish(sat::Edge root);

  // From the closed Skolem functions of that formula: the results of a function, in `target`, where the input with
  // label i is argument i. There are none if it was never called.
  std::vector<sat::Edge> definition(uint32_t function, const Certificate& certificate, sat::Aig& target) const;

  // Its labels are variables.
  sat::Aig aig;

 private:
  // Of the variables of calls.
  static constexpr uint32_t kNoLevel = UINT32_MAX;

  struct Call {
    std::vector<BoolVar> parameters;
    std::vector<BoolVar> results;
  };

  BoolVar add_variable(uint32_t level);
  std::vector<BoolVar> choose_parameters(sat::Edges arguments, Vars taken);
  sat::Edge are_equal(Vars first, Vars second);
  [[nodiscard]] Prefix make_prefix() const;

  Budget& budget_;
  // By variable.
  std::vector<uint32_t> levels_{kNoLevel};
  std::vector<Call> calls_;
  std::map<uint32_t, size_t> first_calls_;
  std::map<std::pair<uint32_t, std::vector<sat::Edge>>, std::vector<sat::Edge>> results_;
  std::vector<sat::Edge> bindings_;
  std::vector<sat::Edge> agreements_;
};

}  // namespace herbrand::qbf
