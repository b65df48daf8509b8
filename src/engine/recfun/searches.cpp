#include "engine/recfun/searches.hpp"

#include "engine/recfun/admissibility.hpp"
#include "util/options.hpp"

namespace herbrand::recfun {

RecursionSearch::RecursionSearch(const SearchInput& input)
    : input_(input),
      environment_(input.environment),
      program_(input),
      defining_facts_(program_.defining_facts().begin(), program_.defining_facts().end()) {}

Progress RecursionSearch::run() {
  const Progress progress = program_.has_recursion() ? resume() : Progress::Failed;
  return progress == Progress::Candidate && !has_admissible_definitions() ? Progress::Failed : progress;
}

bool RecursionSearch::has_admissible_definitions() {
  if (!is_admissible_) is_admissible_ = is_admissible(environment_, input_.options, program_);
  return *is_admissible_;
}

std::vector<Step> RecursionSearch::refuted_facts() const { return all_tracked_facts(input_); }

void RecursionSearch::build_model(Model& model) {
  for (const Function& function : program_.functions()) model.define_recursive(function.symbol, function.body);
  build_open_part(model);
}

bool RecursionSearch::is_admitted_definition(Term formula) const {
  return is_admissible_.value_or(false) && defining_facts_.contains(formula);
}

std::string RecursionSearch::reason_unknown() const {
  return is_admissible_.value_or(true) ? Search::reason_unknown() : "(incomplete (recursion not shown admissible))";
}

std::unique_ptr<Search> make_recursion_search(const SearchInput& input) {
  if (input.options.recfun == "evaluate") return make_evaluation_search(input);
  if (input.options.recfun == "unfold") return make_unfolding_search(input);
  if (input.options.recfun == "abstract") return make_abstraction_search(input);
  return make_induction_search(input);
}

}  // namespace herbrand::recfun
