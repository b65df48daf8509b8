#include "engine/search.hpp"

#include <algorithm>

#include "engine/blasting_search.hpp"
#include "engine/boolean_search.hpp"
#include "engine/bounded_search.hpp"
#include "engine/covering_search.hpp"
#include "engine/diagram_search.hpp"
#include "engine/finite_search.hpp"
#include "engine/function_model_search.hpp"
#include "engine/game_search.hpp"
#include "engine/instantiation_search.hpp"
#include "engine/recfun/searches.hpp"
#include "engine/saturation_search.hpp"
#include "preprocess/higher_order/passes.hpp"
#include "util/options.hpp"

namespace herbrand {

std::vector<Step> all_tracked_facts(const SearchInput& input) {
  std::vector<Step> steps;
  for (size_t i = 0; i < input.problem.facts.size(); ++i) {
    if (input.tracked[i]) steps.push_back(input.problem.facts[i].reason);
  }
  return steps;
}

std::string_view unproved_kind(const Options& options) {
  if (options.recfun != "off") return options.recfun == "induct" || options.recfun == "unfold" ? "" : "recursion";
  if (options.as_qbf) return "qbf";
  if (options.method != "none") return options.method == "coverings" ? "nonlinear" : "bits";
  if (options.game) return "game";
  if (options.saturate) return "";
  return std::ranges::count(split(options.inst, ','), "finite") > 0 ? "finite" : "";
}

std::unique_ptr<Search> make_search(const SearchInput& input) {
  if (input.options.recfun != "off") return recfun::make_recursion_search(input);
  if (input.options.as_qbf) return make_boolean_search(input);
  if (input.options.method == "blasting") return make_blasting_search(input);
  if (input.options.method == "coverings") return make_covering_search(input);
  if (input.options.method == "diagrams") return make_diagram_search(input);
  if (input.options.method == "bounded") return make_bounded_search(input);
  if (input.options.game) return std::make_unique<GameSearch>(input);
  if (input.options.saturate) return make_saturation_search(input);
  if (std::ranges::count(split(input.options.inst, ','), "finite") > 0) {
    const bool has_functions = is_higher_order(input.environment.terms, input.problem.facts);
    return has_functions ? make_function_model_search(input) : make_finite_search(input);
  }
  return std::make_unique<InstantiationSearch>(input);
}

}  // namespace herbrand
