// The game with projection, for problems whose quantifiers range over numbers, bits, Booleans and arrays of these.
#pragma once

#include "engine/search.hpp"
#include "quant/game/game.hpp"

namespace herbrand {

class GameSearch final : public Search {
 public:
  explicit GameSearch(const SearchInput& input);

  Progress run() override;
  [[nodiscard]] std::vector<Step> refuted_facts() const override { return refuted_facts_; }
  void build_model(Model& model) override { game_.root().build_model(model); }
  bool vouches_for(Model& model) override { return game_.is_won_in(model); }
  void report(Statistics& statistics) const override { game_.report(statistics); }

 private:
  game::Game game_;
  bool applies_;
  HashMap<Term, Step> tracked_;
  std::vector<Step> refuted_facts_;
};

}  // namespace herbrand
