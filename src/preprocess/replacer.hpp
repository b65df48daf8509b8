// Replaces symbols by their definitions, or terms by their known values, in many formulas at once.
//
// Definitions may use each other in any order. Each is resolved when its symbol is first met, in the same walk; a
// symbol that is met again while it is being resolved is on a cycle, and stays. So all takes about linear time.
//
//   propose x := f(y), propose y := g(x)
//   replace p(x, y)  // p(x, g(x)): x is refused, y is accepted
#pragma once

#include <functional>
#include <vector>

#include "preprocess/workspace.hpp"

namespace herbrand {

class Replacer {
 public:
  // The last word on a proposal, given its body with the other definitions put in.
  using Judge = std::function<bool(Symbol symbol, Term resolved)>;

  explicit Replacer(Workspace& workspace, Judge judge = {}) : workspace_(workspace), judge_(std::move(judge)) {}

  // These two come before any replacement.
  // Takes a closed term to be equal to `value`. Returns false, changing nothing, if it has a value already.
  bool assume(Term term, Term value, Step reason);
  // In the body, Var i is argument i. There is at most one proposal for a symbol. The reason is a Solve.
  void propose(Symbol symbol, Term body, Step reason);
  [[nodiscard]] bool is_proposed(Symbol symbol) const { return position(symbol) != 0; }

  // A result, and the step that says that it equals the original; that is none if nothing changed.
  struct Image {
    Term term;
    Step reason;
  };
  Image replace(Term term);
  // Ignores what is assumed about the term itself.
  Image replace_arguments(Term term);
  Fact replace(Fact fact);
  // The resolved body, with a reason that includes the proposal's; its term is none if the proposal is refused.
  // `head` is any application of the symbol.
  Image resolve(Term head);

 private:
  enum class State : uint8_t { Proposed, Resolving, Accepted, Refused };
  struct Proposal {
    Term body;
    Step reason;
    State state;
  };
  struct Frame {
    Term term;
    uint32_t next;
    bool is_resolving;
  };

  [[nodiscard]] uint32_t position(Symbol symbol) const {
    return symbol.id < positions_.size() ? positions_[symbol.id] : 0;
  }
  Proposal* proposal_for(Term term);
  void settle(Symbol symbol, Proposal& proposal);
  Image rebuild(Term term, const Proposal* definition);

  Workspace& workspace_;
  Judge judge_;
  std::vector<Proposal> proposals_;
  std::vector<uint32_t> positions_;  // by symbol, counted from one
  TermMap<Image> images_;
  std::vector<Frame> stack_;
  std::vector<Term> args_;
  std::vector<Step> premises_;
};

}  // namespace herbrand
