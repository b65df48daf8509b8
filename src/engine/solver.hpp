// The solver as a frontend sees it: a stack of assertions, and queries about it. It owns all that it uses.
#pragma once

#include <iosfwd>
#include <memory>
#include <string>
#include <vector>

#include "proof/certificate.hpp"
#include "quant/profile.hpp"
#include "term/model.hpp"
#include "term/term_store.hpp"
#include "util/budget.hpp"
#include "util/options.hpp"
#include "util/statistics.hpp"

namespace herbrand {

enum class Answer : uint8_t { Sat, Unsat, Unknown };

// What one unit of the option `rlimit` allows.
inline constexpr uint64_t kWorkPerResourceUnit = 16;

// What an unsat answer rests on, as positions in the order given.
struct Core {
  std::vector<uint32_t> assertions;   // among those on the stack; only tracked ones are listed
  std::vector<uint32_t> assumptions;  // among those of the query
};

// A function given by define-fun-rec. In the body, Var i is argument i.
struct RecursiveFunction {
  Symbol symbol;
  Term body;
};

// Says that the function equals its body, with the call as pattern.
Term defining_formula(TermStore& terms, const RecursiveFunction& function);

class Solver {
 public:
  explicit Solver(const Options& options);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  TermStore& terms();
  // May be changed between queries.
  Options& options();
  Budget& budget();

  // `formula` is closed and well sorted. A tracked one can appear in a core, which costs some speed.
  // A proof assumes it as `written`, if that is given; lowered, that must be the formula.
  void add(Term formula, bool tracked = false, Term written = {});
  // As `add`, for a negated conjecture: the search starts from its symbols. Without any, the goals are guessed.
  void add_goal(Term formula, bool tracked = false);
  // One group of mutually recursive functions. It lasts as an assertion does, but has no position among them.
  void define_recursive(std::span<const RecursiveFunction> group);
  void push();
  void pop();
  // Empties the stack, the outermost level too.
  void clear();

  // Assumptions are any closed formulas. They appear in the core only if `track_assumptions`.
  Answer check(Terms assumptions = {}, bool track_assumptions = false, Terms written = {});

  // These describe the last query.
  // After Sat the checked model; after Unknown perhaps a candidate; else null.
  Model* model();
  [[nodiscard]] const Core& core() const;
  // After Unsat, if the options wanted a proof and the stack is as it was. It is made at the first call, within limits
  // counted afresh; what they cut off is a hole. Positions go on from the assertions to the assumptions.
  const proof::Certificate& prove(const proof::Sources& sources = {});
  [[nodiscard]] const std::string& reason_unknown() const;
  // What each search did with the quantifiers; kept only under the option `explain`.
  [[nodiscard]] std::span<const quant::Profile> profiles() const;

  // Totals over all queries; it may be called during one, from `Budget::on_poll`.
  [[nodiscard]] Statistics statistics() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace herbrand
