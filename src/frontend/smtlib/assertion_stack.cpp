#include "frontend/smtlib/assertion_stack.hpp"

#include "frontend/smtlib/lexer.hpp"
#include "term/traversal.hpp"

namespace herbrand::smtlib {

void AssertionStack::add(Assertion assertion) {
  outcome_.reset();
  solver_.add(assertion.formula, assertion.name != nullptr, assertion.written);
  assertions_.push_back(std::move(assertion));
}

void AssertionStack::define(std::vector<RecursiveFunction> group) {
  outcome_.reset();
  solver_.define_recursive(group);
  definitions_.push_back(std::move(group));
}

void AssertionStack::add_axioms() {
  const std::vector<Term>& axioms = symbols_.relations().axioms();
  for (; axioms_ < axioms.size(); ++axioms_) add({axioms[axioms_], nullptr, "true"});
}

void AssertionStack::push() {
  add_axioms();
  outcome_.reset();
  solver_.push();
  levels_.push_back({symbols_.mark(), assertions_.size(), definitions_.size(), axioms_});
}

void AssertionStack::pop(bool keep_declarations) {
  solver_.pop();
  return_to(levels_.back(), keep_declarations);
  levels_.pop_back();
}

void AssertionStack::clear(bool keep_declarations) {
  solver_.clear();
  return_to({}, keep_declarations);
  levels_.clear();
}

void AssertionStack::return_to(const Level& level, bool keep_declarations) {
  outcome_.reset();
  assertions_.resize(level.assertions);
  axioms_ = level.axioms;
  if (!keep_declarations) {
    symbols_.undo_to(level.declarations);
    definitions_.resize(level.definitions);
  }
  for (size_t i = level.definitions; i < definitions_.size(); ++i) solver_.define_recursive(definitions_[i]);
}

const AssertionStack::Outcome& AssertionStack::check(Terms assumptions, bool track_assumptions, Terms written) {
  const Answer answer = solver_.check(assumptions, track_assumptions, written);
  if (answer == Answer::Sat && may_bound_opaque_sort(assumptions)) {
    return outcome_.emplace(Outcome{Answer::Unknown, "(incomplete quantifiers)"});
  }
  return outcome_.emplace(Outcome{answer, solver_.reason_unknown()});
}

const proof::Certificate& AssertionStack::prove() const {
  return solver_.prove([&](uint32_t position) {
    return position < assertions_.size() ? on_one_line(assertions_[position].source) : std::string();
  });
}

// A model gives a sort such as String finitely many elements. That proves nothing if a formula can tell.
bool AssertionStack::may_bound_opaque_sort(Terms assumptions) const {
  if (!symbols_.types().has_opaque_sorts()) return false;
  const std::vector<bool> is_opaque = symbols_.types().sorts_with_opaque_parts();
  const TermStore& terms = symbols_.terms();
  bool found = false;
  HashSet<Term> seen;
  const auto search = [&](Term root) {
    for_each_subterm(terms, root, seen, [&](Term term) {
      const Sort sort = terms.sort(term);
      if (terms.kind(term) == Kind::ConstArray) found |= is_opaque[terms.index_sort(sort).id];
      if (terms.kind(term) == Kind::Var) found |= is_opaque[sort.id];
    });
  };
  for (const Assertion& assertion : assertions_) search(assertion.formula);
  for (const Term assumption : assumptions) search(assumption);
  for (const std::vector<RecursiveFunction>& group : definitions_) {
    for (const RecursiveFunction& function : group) search(function.body);
  }
  return found;
}

}  // namespace herbrand::smtlib
