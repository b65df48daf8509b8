// The record of why each formula holds: a rule and its premises. When it is off, every step is none and costs nothing.
//
// Most steps conclude a closed formula. An *equation* concludes a term instead, which equals its subject; both may be
// open. Cores read only the premises. A proof also reads the subject and the hints, which say what cannot be guessed.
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
  Replace,      // the first premise, by the equation that is the second
  Consequence,  // of the premises, by ground reasoning
  Unify,        // an instance of the first premise, in which the second decides a subformula; hints: the box,
  // that subformula, the body without it, the new box, whether the unifier is strong, and its values
  Invert,       // hints: the two applications of an injective function, then what the inverses of the first equal
  Define,       // an axiom of the encoding of functions
  Instantiate,  // a special case of the premise; the hints are the values, whose variables are quantified anew
  Encode,       // the premise, with functions as first-order values

  // Equations. Rewriting takes each the last part of the way to its conclusion.
  Solve,       // an equality that the premise states, or its body if that is a universal
  Resolve,     // the premises: a Solve for a symbol, and an equation for the body of that symbol, which is the subject
  Unfold,      // as Congruence, with a Resolve for the symbol as the last premise
  Congruence,  // the premises are equations for arguments
  Chain,       // the premises are equations, each for the conclusion of the last
  Witness,     // the hints are the Skolem terms for a universal; the premise is an equation for its body
  Expand,      // the hints are an equivalent of the subject, then the values of its variables; a premise as before
  Reshape,     // the hint is an equivalent body for a universal
  Split,       // the conclusion is an And or Or of universals with the same variables
  Pull,        // the hints are a universal among the disjuncts of the body, then all of those
  Assign,      // the hints are a variable, the atom that fixes it, then the only values of it that matter
  Project,     // the hints are a variable, the body without it, then the disjuncts of the body
  Specialize,  // the hints are the value of a function variable, then that variable, or its one call, whose result
               // takes its place
  Choose,      // the hints are the negated universal that alone has a function variable, then the one call of that
  Unexplained,
};

// What the sorts and symbols stand for that encode functions as first-order values.
struct FunctionEncoding {
  // One of the three is given.
  struct Meaning {
    Symbol original{};
    Term code{};     // of a closure
    Sort applied{};  // it applies a function of this sort to one argument
  };

  HashMap<Sort, Sort> sorts;
  HashMap<Symbol, Meaning> symbols;
};

class Derivation {
 public:
  enum class Detail : uint8_t { None, Cores, Proofs };
  struct Entry {
    Rule rule;
    bool rests_on_tracked;
    uint32_t position;  // of an Input
    Term subject;
    Term conclusion;
    std::span<const Step> premises;
    Terms hints;
  };

  explicit Derivation(Detail detail = Detail::None) : detail_(detail) {}

  [[nodiscard]] bool serves_proofs() const { return detail_ == Detail::Proofs; }

  // The assertion at this position of the input.
  Step input(Term formula, uint32_t position, bool tracked = true);
  Step derive(Rule rule, Term conclusion, std::span<const Step> premises, Terms hints = {}) {
    return equate(rule, Term(), conclusion, premises, hints);
  }
  Step derive(Rule rule, Term conclusion, std::initializer_list<Step> premises, Terms hints = {}) {
    return derive(rule, conclusion, std::span<const Step>(premises), hints);
  }
  Step equate(Rule rule, Term subject, Term conclusion, std::span<const Step> premises, Terms hints = {});
  // The fact of `reason` says that the subject has this value.
  Step solve(Term subject, Term value, Step reason) { return equate(Rule::Solve, subject, value, {&reason, 1}); }

  const Entry& operator[](Step step) const { return entries_[step.id]; }
  [[nodiscard]] size_t size() const { return entries_.size(); }
  [[nodiscard]] bool rests_on_tracked(Step step) const { return step && entries_[step.id].rests_on_tracked; }
  // The positions of the tracked assertions on which the steps rest, in increasing order.
  [[nodiscard]] std::vector<uint32_t> inputs_of(std::span<const Step> steps) const;

  FunctionEncoding encoding;  // only for proofs

 private:
  Detail detail_;
  std::vector<Entry> entries_;
  Arena<Step> premises_;
  Arena<Term> hints_;
};

}  // namespace herbrand
