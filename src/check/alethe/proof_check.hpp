// Checks an Alethe proof that a problem is unsatisfiable, in one pass over its text. See docs/proof-rules.md.
//
// It trusts the SMT-LIB frontend, the term store, and for `bitblast` a SAT solver. It shares nothing with the searches,
// the rewriter or the making of proofs.
//
//   (assume a p) (assume b (not p)) (step c (cl) :rule resolution :premises (a b))    is valid if p and (not p) are
//   asserted
#pragma once

#include <map>
#include <string>

#include "frontend/input.hpp"
#include "frontend/smtlib/assertion_stack.hpp"

namespace herbrand::check::alethe {

// Some seconds.
inline constexpr uint64_t kWorkPerSearch = 100'000'000;

struct Verdict {
  enum class Kind : uint8_t { Valid, Holey, Invalid, Unreadable };

  Kind kind = Kind::Valid;
  std::string step{};  // that is wrong; empty if the proof as a whole is
  std::string cause{};
  Position position{};  // of the fault
  std::map<std::string, uint64_t> holes{};

  // The lines that `herbrand check` prints. An unreadable proof is invalid here.
  [[nodiscard]] std::string text() const;
};

// Whether the text is a proof rather than a model.
bool is_proof(const std::string& text);

// The problem is all on the stack. A limit of the budget throws LimitReached. A step that needs a search, and is not
// decided within `work_per_search`, is a hole.
Verdict check_proof(smtlib::SymbolTable& symbols, const smtlib::AssertionStack& problem, const std::string& proof,
                    Budget& budget, uint64_t work_per_search = kWorkPerSearch);

}  // namespace herbrand::check::alethe
