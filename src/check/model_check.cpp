#include "check/model_check.hpp"

#include <algorithm>

namespace herbrand::check {

bool load_model(TermStore& terms, const smtlib::ModelText& text, Model& model) {
  for (const auto [sort, size] : text.universes) model.values().set_universe_size(sort, size);
  for (const auto [symbol, body] : text.definitions) model.define(symbol, body);
  for (const Term equation : text.open_points) {
    std::vector<Term> args;
    for (const Term arg : terms.args(terms.arg(equation, 0))) args.push_back(model.evaluate(arg));
    const Term value = model.evaluate(terms.arg(equation, 1));
    if (!value || std::ranges::find(args, Term()) != args.end()) return false;
    model.set(terms.with_args(terms.arg(equation, 0), args), value);
  }
  return true;
}

ModelVerdict check_model(Model& model, Terms assertions, const Fallback& fallback) {
  ModelVerdict verdict;
  for (size_t i = 0; i < assertions.size(); ++i) {
    const Term value = fallback.is_needed(assertions[i]) ? Term() : model.evaluate(assertions[i]);
    const Truth truth = value ? truth_of(value == kTrue) : fallback.decide(assertions[i]);
    if (truth == Truth::False) return {truth, i};
    if (truth == Truth::Unknown && verdict.truth == Truth::True) verdict = {truth, i};
  }
  return verdict;
}

}  // namespace herbrand::check
