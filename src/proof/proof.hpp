// An Alethe proof while it is being made: lines that conclude clauses of closed terms, each from earlier lines.
//
// Lines that lead nowhere cost nothing, since only those below the last are printed. Nothing is checked here.
// A literal is any formula. Its negation is a Not on top of it, which resolution reads modulo double negations.
//
//   const Line both = proof.assume(and(p, not p));
//   const Line first = proof.add("and", {p}, {both}, {0}),  second = proof.add("and", {not p}, {both}, {1});
//   proof.resolve({}, {first, second});
#pragma once

#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "term/notation.hpp"

namespace herbrand::proof {

using Line = Handle<struct LineTag>;

// A span that can also be written in braces, as an argument.
template <class T>
struct List : std::span<const T> {
  using std::span<const T>::span;  // NOLINT(modernize-use-equals-default): it takes an inherited one for ours
  List(std::span<const T> items) : std::span<const T>(items) {}
  List(std::initializer_list<T> items) : std::span<const T>(items.begin(), items.size()) {}
};
using Lines = List<Line>;
using Clause = List<Term>;

class Proof {
 public:
  enum class Form : uint8_t {
    Assumption,
    Supposition,
    Step,
    Hole,       // its rule is its kind
    Discharge,  // these three close a subproof, whose last line is their last premise
    Binding,    // its arguments are the variables
    Witnesses,  // its arguments are the variables, and then the value of each
  };
  struct Entry {
    Form form;
    std::string_view rule;
    Terms clause;
    std::span<const Line> premises;
    Terms args;
  };

  explicit Proof(TermStore& terms) : terms_(terms) {}

  // A formula of the problem.
  Line assume(Term formula);
  // Names of rules and kinds are string literals.
  Line add(std::string_view rule, Clause clause, Lines premises = {}, List<Term> args = {});
  // The premises refute the negated clause by unit propagation; best in the order of a chain of resolutions.
  Line resolve(Clause clause, Lines premises) { return add("resolution", clause, premises); }
  // A line that nothing justifies.
  Line hole(std::string_view kind, Clause clause, Lines premises = {});

  // A formula that holds until `discharge` concludes: one of the suppositions fails, or the one literal of `last`
  // holds.
  Line suppose(Term formula);
  Line discharge(Lines suppositions, Line last);
  // Concludes an equality of two binders from that of their bodies at these variables.
  Line bind(Term equality, List<Term> variables, Line last);
  // Concludes that a universal equals its body at the witnesses; `last` says so of the body at the variables.
  Line witness(Term equality, List<Term> variables, List<Term> witnesses, Line last);

  // Says what a symbol that the solver made stands for; Var i is argument i. One that is never defined is arbitrary.
  void define(Symbol symbol, Term body) { definitions_.emplace(symbol, body); }
  [[nodiscard]] Term definition(Symbol symbol) const;

  // Has all that cites `line` cite `better`, which has the same clause.
  void replace(Line line, Line better) { entries_[line.id] = entries_[better.id]; }

  [[nodiscard]] const Entry& operator[](Line line) const { return entries_[line.id]; }
  [[nodiscard]] Terms clause(Line line) const { return entries_[line.id].clause; }
  // Of a line with one literal.
  [[nodiscard]] Term formula(Line line) const { return clause(line)[0]; }
  [[nodiscard]] size_t size() const { return entries_.size(); }
  // The lines on which `last` rests, itself too, each after its premises.
  [[nodiscard]] std::vector<Line> lines_below(Line last) const;

  // These two simplify nothing.
  Term negation(Term formula) { return terms_.make(Kind::Not, {formula}); }
  Term equality(Term a, Term b) { return terms_.make(Kind::Eq, {a, b}); }
  TermStore& terms() { return terms_; }

 private:
  Line append(Form form, std::string_view rule, Clause clause, Lines premises, List<Term> args);

  TermStore& terms_;
  std::vector<Entry> entries_;
  Arena<Term> term_lists_;
  Arena<Line> line_lists_;
  TermMap<Line> assumptions_;
  HashMap<Symbol, Term> definitions_;
};

}  // namespace herbrand::proof
