#include "frontend/smtlib/evidence.hpp"

#include "frontend/smtlib/dialect.hpp"
#include "frontend/smtlib/error.hpp"
#include "frontend/smtlib/model_text.hpp"
#include "term/notation.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {
namespace {

std::string list_of(const std::vector<std::string>& items) {
  std::string text = "(";
  for (const std::string& item : items) text.append(text.size() > 1 ? " " : "").append(item);
  return text + ")";
}

bool is_idle_constant(const TermStore& terms, const Model& model, Term term) {
  return terms.kind(term) == Kind::Apply && terms.arity(term) == 0 && terms.sort(term) == kBool &&
         !model.interpretation().lookup(term, {}) && !model.interpretation().body(terms.symbol(term));
}

}  // namespace

const AssertionStack::Outcome& Evidence::outcome_for(std::string_view wanted) const {
  if (!stack_.outcome()) fail({wanted, " is not available: there was no check-sat since the assertions changed"});
  return *stack_.outcome();
}

Model& Evidence::available_model() {
  if (outcome_for("model").answer == Answer::Unsat) fail({"model is not available: the answer was unsat"});
  Model* found = solver_.model();
  if (found == nullptr) fail({"model is not available: the search found no candidate"});
  // Evaluation can run long, so it has the limits of a query, counted afresh.
  const Options& options = solver_.options();
  solver_.budget().start(options.time_limit, options.work_limit, options.memory_limit);
  return *found;
}

const Core& Evidence::available_core() const {
  if (outcome_for("unsat core").answer != Answer::Unsat)
    fail({"unsat core is not available: the answer was not unsat"});
  return solver_.core();
}

std::string Evidence::model() {
  return solver_.options().model_tables ? print_tables(symbols_, available_model()) : definitions();
}

std::string Evidence::definitions() {
  std::vector<Symbol> declared;
  for (const Function& function : symbols_.functions()) {
    if (function.role == Function::Role::Declared) declared.push_back(function.symbol);
  }
  return print_model(solver_.terms(), declared, available_model());
}

const proof::Certificate& Evidence::proof() {
  if (outcome_for("proof").answer != Answer::Unsat) fail({"proof is not available: the answer was not unsat"});
  return stack_.prove();
}

// As in Z3, a Boolean constant that did not matter stands for itself.
std::string Evidence::value(Term term, const std::string& text) {
  Model& found = available_model();
  const Term value = is_idle_constant(solver_.terms(), found, term) ? Term() : found.evaluate(term);
  return value ? to_string(solver_.terms(), found.without_symbols(value)) : text;
}

// Boogie joins a constant of its own to each labelled formula, and that tells whether the formula mattered.
std::string Evidence::labels() {
  Model& found = available_model();
  const TermStore& terms = solver_.terms();
  std::vector<std::string> names{"labels"};
  for (const auto& [name, formula, is_positive] : symbols_.labels()) {
    const bool is_joined = terms.kind(formula) == (is_positive ? Kind::And : Kind::Or);
    const Term marker = is_joined ? terms.arg(formula, 0) : formula;
    if (is_idle_constant(terms, found, marker) || found.evaluate(marker, {}, 0) != boolean(is_positive)) continue;
    if (found.evaluate(formula, {}, 0) != boolean(!is_positive)) names.push_back(quote_symbol(name->text));
  }
  return list_of(names);
}

std::string Evidence::values(const SpelledTerms& asked) {
  Model& found = available_model();
  std::vector<std::string> pairs;
  for (size_t i = 0; i < asked.terms.size(); ++i) {
    const Term value = found.evaluate(asked.terms[i]);
    if (!value) fail({"the model does not determine the value of ", asked.texts[i]});
    pairs.push_back(join({"(", asked.texts[i], " ", to_string(solver_.terms(), found.without_symbols(value)), ")"}));
  }
  return list_of(pairs);
}

std::string Evidence::assignment() {
  Model& found = available_model();
  Lowering lowered(solver_.terms());
  std::vector<std::string> pairs;
  for (const Function& function : symbols_.functions()) {
    if (function.role != Function::Role::Named || solver_.terms().sort(function.term) != kBool) continue;
    const Term formula = function.has_calls ? symbols_.macros().expand(function.term) : function.term;
    if (const Term value = found.evaluate(lowered(formula))) {
      pairs.push_back(join({"(", quote_symbol(function.name->text), value == kTrue ? " true)" : " false)"}));
    }
  }
  return list_of(pairs);
}

std::string Evidence::unsat_core() const {
  std::vector<std::string> names;
  for (const uint32_t position : available_core().assertions) {
    names.push_back(quote_symbol(stack_.assertions()[position].name->text));
  }
  return list_of(names);
}

std::string Evidence::unsat_assumptions(std::span<const std::string> assumptions) const {
  std::vector<std::string> texts;
  for (const uint32_t position : available_core().assumptions) texts.push_back(assumptions[position]);
  return list_of(texts);
}

}  // namespace herbrand::smtlib
