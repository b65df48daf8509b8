// One side of a game: a ground solver that looks for values under which its goals hold.
//
// It may *claim* that a quantifier in a goal is true, as far as its lemmas allow. To have one false it must find the
// counterexample itself, so the variables of that quantifier become its own. Its lemmas are valid, and so a player
// that has no move could not reach its goals with the true values of the quantifiers either.
//
//   goal: x > a and (x < 0 or forall y. y < x or y > 5),  with a fixed at 1
//   move();  // x = 2, and it claims the quantifier
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ground/solver.hpp"
#include "quant/game/blocks.hpp"
#include "quant/projection/implicant.hpp"

namespace herbrand::game {

enum class Move : uint8_t {
  Made,
  None,
  Paused,
  Failed,  // the theories gave a model in which the goals do not hold
};

class Player {
 public:
  Player(Environment environment, const Options& options, Blocks& blocks);

  // One of these two sets it up. A tracked goal is supposed rather than asserted, and so can be blamed.
  void add_goal(Term formula, bool is_tracked = false);
  void attack(Block& block);

  // The parameters are the closed terms of the attacked quantifier through which it depends on a model.
  // This adds those of another term, and returns whether there is a new one.
  bool add_parameters(Term root);
  [[nodiscard]] const std::vector<Term>& parameters() const { return parameters_; }
  // Each of these replaces what was supposed before.
  void fix_parameters(Model& model);
  void suppose(Terms formulas);
  // The quantifier is false wherever all these literals hold.
  void learn(const Block& block, Terms literals);

  Move move();
  // After None: suppositions and tracked goals that cannot hold together.
  [[nodiscard]] std::vector<Term> blamed() const;

  // The rest is for after Made.
  Model& model() { return *model_; }
  void build_model(Model& model);
  [[nodiscard]] const std::vector<Block*>& claims() const { return claims_; }
  // Literals that the move makes true, and that imply the goals if the claims are true.
  [[nodiscard]] const std::vector<Term>& literals() const { return implicant_->literals(); }
  // Literals over the parameters under which it reaches its goals, given `reasons` that imply its claims.
  std::vector<Term> project_win(std::vector<Term> reasons);
  // Literals over the parameters under which it has a move at all. None if the model is not one of its lemmas.
  std::optional<std::vector<Term>> project_move();
  // The move as terms over the parameters, for these variables.
  std::vector<Term> witnesses(Terms variables);

  void report(Statistics& statistics) const { solver_.report(statistics); }

 private:
  struct Knowledge {
    Term counterexample;  // with proxies; none until the player has needed the quantifier to be false
    std::vector<Term> lemmas;
  };

  Term adopt(Term formula);
  Term adopt_counterexample(Block& block);
  void assert_formula(Term formula);
  void restart();
  bool justify(Terms formulas);
  bool follow_proxies(std::vector<Block*>& unopened);

  Environment environment_;
  TermStore& terms_;
  Blocks& blocks_;
  ground::Solver solver_;
  projection::Dependence dependence_;
  std::vector<Term> goals_;
  std::vector<Term> parameters_;
  HashSet<Term> scanned_;
  HashMap<Term, Knowledge> knowledge_;  // by proxy
  std::vector<Term> openings_;          // for each opened quantifier: it is true, or this is its counterexample
  std::vector<Lit> assumptions_;
  std::vector<Term> supposed_;  // the formula of each assumption
  bool is_assuming_ = false;

  std::unique_ptr<Model> model_;
  std::unique_ptr<projection::Implicant> implicant_;
  size_t followed_ = 0;  // literals of the implicant
  std::vector<Block*> claims_;
};

}  // namespace herbrand::game
