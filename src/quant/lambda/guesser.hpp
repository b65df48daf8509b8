// Guesses terms for the function variables of quantifiers, the most promising first.
//
// A guess gives a *special case*: the other variables stay quantified, for triggers and conflicts to find. Its sources
// are the bounds of a predicate, unification of parts of the body with the problem, the problem's own functions, and a
// grammar. Each is a task with a price, which rises as it goes on and as its quantifier gets special cases. So no
// source and no quantifier starves.
//
//   forall P. P(0) and (forall x. P(x) -> P(s(x))) -> forall n. P(n),  with  not q(c, c)    gives    P = lambda x. q(x,
//   x)
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <queue>
#include <vector>

#include "quant/lambda/targets.hpp"
#include "quant/lambda/unifier.hpp"
#include "quant/syntax/grammar.hpp"

namespace herbrand::lambda {

struct Guess {
  Term quantifier;
  Term special_case;
  Terms values;  // of the quantifier's variables, if a proof is wanted; they last as long as the guesser
};

class Guesser {
 public:
  // The sources are those of the option `function-terms`.
  Guesser(Environment environment, const Options& options, const EGraph* egraph);

  Targets& targets() { return targets_; }
  // It must bind a function.
  void add_quantifier(Term quantifier, uint32_t generation);
  // Resumes the tasks that had run out of targets.
  void wake();
  // A new one, or none if that takes until the budget's work is `work_end`, or there is none.
  std::optional<Guess> next(uint64_t work_end);

 private:
  enum class Source : uint8_t { Study, Unification, Functions, Grammar, Ready };
  struct Subject {
    Term quantifier;
    uint32_t price;
    std::vector<Term> parameters{};  // for its variables
    Term body{};                     // with them
    uint32_t taken = 0;
  };
  struct Task {
    Source source;
    Subject* subject;
    uint32_t base_price;
    Term term{};  // a part of the body to unify, or a special case that is ready
    uint32_t variable = 0;
    uint32_t position = 0;  // among the targets, or in the grammar
    quant::Grammar* grammar = nullptr;
    uint32_t price = 0;
    uint64_t arrival = 0;

    bool operator<(const Task& other) const {
      return std::pair(price, arrival) > std::pair(other.price, other.arrival);
    }
  };

  [[nodiscard]] bool uses(std::string_view source) const;
  [[nodiscard]] static uint32_t price_of(const Task& task);
  void schedule(Task task);
  void study(Subject& subject);
  std::vector<uint32_t> study_body(Subject& subject);
  void add_bounds(Subject& subject, uint32_t variable, uint32_t price);
  void advance(Task task);
  void unify(Subject& subject, Term pattern, Term target, uint32_t price);
  void propose(Subject& subject, uint32_t variable, Term value, uint32_t price);
  void propose(Subject& subject, std::vector<Term> values, uint32_t price);
  void add_ready(Subject& subject, Term special_case, Terms values, uint32_t price);

  Environment environment_;
  TermStore& terms_;
  const Options& options_;
  Parameters parameters_;
  Targets targets_;
  Unification unification_;
  std::deque<Subject> subjects_;
  std::deque<quant::Grammar> grammars_;
  std::priority_queue<Task> agenda_;
  std::vector<Task> sleeping_;
  HashSet<Term> given_;
  HashMap<uint64_t, Terms> values_;  // by quantifier and special case
  Arena<Term> value_lists_;
  uint64_t arrivals_ = 0;
};

}  // namespace herbrand::lambda
