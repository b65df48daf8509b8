// Evaluates terms under an interpretation, with its own stack and without substituting into bodies.
//
// The logic has three values: Term() is "undecided", and spreads upwards unless a connective can do without it. A
// quantifier follows its QuantifierPlan through small sorts and bounded integer ranges, and leaves the other variables
// undecided. So a result other than Term() is always the true value. The value of a function is a closed Lambda, which
// is evaluated when it is called; two are compared at all arguments.
//
//   (or (forall ((x Int)) (p x)) true)  is  true        (forall ((b Bool)) (or b (not b)))  is  true
#pragma once

#include <memory>
#include <vector>

#include "term/interpretation.hpp"
#include "term/rewriter.hpp"
#include "term/values.hpp"

namespace herbrand {

class Evaluator {
 public:
  Evaluator(Rewriter& rewriter, Budget& budget, Values& values, const Interpretation& interpretation);
  ~Evaluator();

  // Var i stands for `variables[i]`. Quantified variables are given a value at most `most_bindings` times in all.
  Term evaluate(Term term, Terms variables, uint64_t most_bindings);
  // To be called when the interpretation has changed.
  void forget();

 private:
  struct Frame {
    Term term;
    uint32_t first_result;  // where the values of its operands start in `results_`
    uint32_t step = 0;
    bool undecided = false;
    Term cursor{};  // of a Store: how far down its chain of stores has been followed
  };
  struct Cached {
    Term value;
    uint64_t scope;  // for an open term, the bindings under which it holds
  };

  struct Enumeration;
  struct Quantifiers;

  [[nodiscard]] const Term* cached(Term term) const;
  void open(Term term);
  void close(Term value);
  Term pop_result();
  void enter_scope();
  void leave_scope(size_t variables);

  void step_connective(Frame& frame, Term absorbing);
  void step_ite(Frame& frame);
  void step_forall(Frame& frame);
  Term begin_forall(Term quantifier);
  void take_test(Enumeration& enumeration);
  void take_range(Enumeration& enumeration, Term quantifier);
  void bind_level(Enumeration& enumeration);
  void end_forall(Term quantifier, Term value);
  void step_store(Frame& frame);
  void step_operator(Frame& frame);
  Term close_over(Term lambda);
  void enter_function(Frame& frame, Terms operands);
  void call(Frame& frame, Terms args);
  Term apply_operator(Term term, Terms args);
  Term open_point(Term term, Terms args);

  Rewriter& rewriter_;
  TermStore& terms_;
  Budget& budget_;
  Values& values_;
  const Interpretation& interpretation_;

  HashMap<Term, Cached> cache_;
  std::vector<Frame> frames_;
  std::vector<Term> results_;
  std::vector<Term> bindings_;    // Var 0 is the last
  std::vector<uint64_t> scopes_;  // a number for each state of the bindings that is in use, the current one last
  uint64_t scope_count_ = 0;
  std::unique_ptr<Quantifiers> quantifiers_;
};

}  // namespace herbrand
