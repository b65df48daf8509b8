// Symbolic evaluation: rewrites a term by the definitions, the lemmas and some assumed facts.
//
// The result equals the term wherever those hold. A recursive call is unfolded only if its arguments decide how it goes
// on; otherwise it has an obstacle, the condition on which it waits.
//
//   len(append(cons(x, l), m))  becomes  1 + len(append(l, m)),  and is-nil(l) is the obstacle of that append
#pragma once

#include <array>
#include <vector>

#include "engine/recfun/path_order.hpp"

namespace herbrand::recfun {

class Simplifier {
 public:
  explicit Simplifier(Vocabulary& vocabulary);

  // Vars stay as they are. Throws TooDeep and OutOfWork.
  Term simplify(Term term);
  // Of a simplified term; none if it is no call that waits.
  Term obstacle(Term term);

  // `fact` is simplified.
  void assume(Term fact);
  void retract(Term fact);
  void retract_all();

  // Makes rules of a true clause whose Vars are below `variables`. Returns whether they are all that it is good for.
  bool add_rules(Term clause, size_t variables);

 private:
  // Conditions of rules are simplified with rules in turn, this many levels deep.
  static constexpr uint32_t kLevels = 3;

  struct Rule {
    Term from;
    Term to;
    std::vector<Term> unless;  // each must simplify to false
    size_t variables;
    bool is_oriented;  // or else each use must be checked to go down
    Term clause;
  };
  struct Assumption {
    Term fact;
    Term from;
    Term to;
  };
  struct Cached {
    Term result;
    uint32_t epoch;
  };
  struct Unfolding {
    Term obstacle;  // the first condition that is undecided
    bool has_decided = false;
    bool has_matched = false;  // whether it has decided a test on an argument
  };

  void begin();
  Term visit(Term term);
  Term visit_arguments(Term term);
  Term reduce(Term term);
  Term unfold(Term call, Unfolding& unfolding);
  Term select_branch(Term body, Terms args, Unfolding& unfolding, bool is_guarded);
  Term apply_rule(const Rule& rule, Term term);
  bool is_inside_constructors(Term part, Term whole);
  std::pair<Term, Term> sides(Term equation);
  bool add_rule(Rule rule);
  [[nodiscard]] uint64_t head(Term term) const {
    return pair_key(static_cast<uint32_t>(terms_.kind(term)), terms_.payload(term));
  }

  Vocabulary& vocabulary_;
  TermStore& terms_;
  UseLog* log_;  // null unless a proof is wanted
  PathOrder order_;
  HashMap<uint64_t, std::vector<Rule>> rules_;  // by head
  std::vector<Assumption> assumptions_;
  std::array<TermMap<Cached>, kLevels> caches_;
  uint32_t epoch_ = 1;
  uint32_t level_ = 0;
  uint32_t depth_ = 0;
  uint32_t open_conditions_ = 0;
};

}  // namespace herbrand::recfun
