// The searches that the option `recfun` names. Each takes a problem from `open_goals`.
#pragma once

#include <memory>
#include <optional>

#include "engine/recfun/program.hpp"

namespace herbrand::recfun {

// What they share: the definitions, and the rule that only admissible ones have a model.
class RecursionSearch : public Search {
 public:
  explicit RecursionSearch(const SearchInput& input);

  Progress run() final;
  [[nodiscard]] std::vector<Step> refuted_facts() const final;
  void build_model(Model& model) final;
  [[nodiscard]] bool is_admitted_definition(Term formula) const final;
  [[nodiscard]] std::string reason_unknown() const final;

 protected:
  // It is never called on a problem without recursion.
  virtual Progress resume() = 0;
  // After Candidate: the values of the symbols that have no definition.
  virtual void build_open_part(Model&) {}
  bool has_admissible_definitions();

  SearchInput input_;
  Environment environment_;
  Program program_;

 private:
  HashSet<Term> defining_facts_;
  std::optional<bool> is_admissible_;
};

// Evaluates the assertions on ever more values.
std::unique_ptr<Search> make_evaluation_search(const SearchInput& input);
// Unfolds the calls that keep the ground solver from a model.
std::unique_ptr<Search> make_unfolding_search(const SearchInput& input);
// Makes each definition range over a finite sort of the arguments that matter.
std::unique_ptr<Search> make_abstraction_search(const SearchInput& input);
// Refutes the assertions by induction.
std::unique_ptr<Search> make_induction_search(const SearchInput& input);

std::unique_ptr<Search> make_recursion_search(const SearchInput& input);

}  // namespace herbrand::recfun
