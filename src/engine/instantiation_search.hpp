// The ground solver, with the instantiation strategies of the option `inst`.
#pragma once

#include "engine/search.hpp"
#include "ground/solver.hpp"
#include "quant/rounds.hpp"

namespace herbrand {

class InstantiationSearch final : public Search {
 public:
  explicit InstantiationSearch(const SearchInput& input);

  Progress run() override;
  [[nodiscard]] std::vector<Step> refuted_facts() const override;
  proof::Line prove(proving::Elaborator& elaborator) override;
  void build_model(Model& model) override;
  std::vector<Term> new_units() override;
  void learn_units(Terms literals) override;
  [[nodiscard]] std::string reason_unknown() const override;
  quant::Profile profile() override;
  void report(Statistics& statistics) const override;

 private:
  const std::vector<Fact>& facts_;
  ground::Solver ground_;
  quant::Rounds rounds_;
  HashMap<uint64_t, Step> guarded_;  // by the variable of the guard
  ground::Outcome outcome_ = ground::Outcome::Paused;
  size_t units_given_ = 0;
  uint64_t units_learned_ = 0;
};

}  // namespace herbrand
