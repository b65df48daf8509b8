// The rules that need nothing but a step's own clause, premises and arguments. Each family has a file and a table.
//
// A rule may have several rows, and a step is accepted if any of them accepts it. A row accepts only a conclusion that
// is true in every model of the premises, whatever the free variables stand for.
#pragma once

#include <span>
#include <string_view>

#include "check/alethe/shape.hpp"

namespace herbrand::check::alethe {

// All terms are closed and well sorted, and all literals are formulas.
struct Step {
  TermStore& terms;
  Formulas& formulas;
  Budget& budget;
  uint64_t work_per_search = 0;
  Terms clause{};
  std::span<const Terms> premises{};
  Terms args{};
  std::string_view cause{};          // of a rejection, if there is more to say than that the rule does not fit
  bool is_undecided = false;         // set by a rule that accepts the step only as a hole
  std::array<TermSet, 2> scratch{};  // for any use within one rule
  TermMap<Term> converted{};         // the normal forms that the rule `beta` has found

  bool reject(std::string_view why) {
    cause = why;
    return false;
  }
  [[nodiscard]] Shape shape() const { return {formulas, terms}; }
  // The argument as a position in a list; beyond any list if it is no natural number.
  [[nodiscard]] size_t index(size_t arg) const {
    return is(args[arg], Kind::Numeral) ? terms.value(args[arg]).to_int64().value_or(-1) : -1;
  }
  [[nodiscard]] bool is(Term term, Kind kind) const { return terms.kind(term) == kind; }
};

struct Rule {
  static constexpr int kAnyNumber = -1;

  std::string_view name;
  std::string_view conclusion;  // the shapes of its literals; empty for any
  // Further conditions. The shape has the letters of the conclusion and of the premise.
  bool (*check)(Step&, Shape&) = nullptr;
  int premises = 0;
  std::string_view premise{};  // the shapes of the literals of the first; empty for any
};

using Rules = std::span<const Rule>;

Rules clause_rules();
Rules connective_rules();
Rules equality_rules();
Rules quantifier_rules();
Rules arithmetic_rules();
Rules simplification_rules();
Rules theory_rules();
Rules bitblast_rules();
Rules function_rules();
Rules induction_rules();

// A formula without its leading negations.
struct Literal {
  Term atom;
  bool is_positive = true;
  auto operator<=>(const Literal&) const = default;
};

inline Literal literal_of(const TermStore& terms, Term formula) {
  Literal literal{formula};
  while (terms.kind(literal.atom) == Kind::Not) literal = {terms.arg(literal.atom, 0), !literal.is_positive};
  return literal;
}

}  // namespace herbrand::check::alethe
