// The record of why each formula holds: a rule and its premises. When it is off, every step is none and costs nothing.
#pragma once

#include <initializer_list>
#include <span>
#include <vector>

#include "term/term_store.hpp"

namespace herbrand {

using Step = Handle<struct StepTag>;

enum class Rule : uint8_t {
  Input,
  Rewrite,
  Conjunct,
  Skolemize,
  Miniscope,    // moves quantifiers or removes their variables
  CaseSplit,    // holds in every branch of the premise
  Congruence,   // concludes no formula but a term, which the premises make equal to the one it replaces
  Substitute,   // by an equality or a macro among the premises
  Unify,        // an instance of the first premise, in which the second decides a subformula
  Define,       // introduces a fresh symbol
  Instantiate,  // a special case of the premise
  Encode,       // the premise, with functions as first-order values
};

class Derivation {
 public:
  explicit Derivation(bool enabled) : enabled_(enabled) {}

  [[nodiscard]] bool enabled() const { return enabled_; }

  // The assertion at this position of the input.
  Step input(Term formula, uint32_t position);
  Step derive(Rule rule, Term conclusion, std::span<const Step> premises);
  Step derive(Rule rule, Term conclusion, std::initializer_list<Step> premises) {
    return derive(rule, conclusion, std::span<const Step>(premises));
  }

  [[nodiscard]] bool rests_on_input(Step step) const { return step && entries_[step.id].rests_on_input; }
  // The positions of the assertions on which the steps rest, in increasing order.
  [[nodiscard]] std::vector<uint32_t> inputs_of(std::span<const Step> steps) const;

 private:
  struct Entry {
    Rule rule;
    bool rests_on_input;
    Term conclusion;
    uint32_t position;
    std::span<const Step> premises;
  };

  bool enabled_;
  std::vector<Entry> entries_;
  Arena<Step> premises_;
};

}  // namespace herbrand
