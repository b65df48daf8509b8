// The round loop: keeps the quantifiers of the branch, Skolemizes the false ones, and gives the strategies their turns.
//
// A round stops at the first strategy that adds an instance. But a strategy that has been passed over for
// `fairness` rounds runs regardless, and so does theory combination: nothing starves behind a matching loop.
//
//   conflict finds nothing -> trigger adds 12 instances -> the round ends, unless enum is due
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "quant/strategy.hpp"

namespace herbrand::quant {

class Rounds final : public ground::Extension {
 public:
  // The strategies are those of the solver's option `inst`.
  explicit Rounds(ground::Solver& ground);

  [[nodiscard]] const Gate& gate() const { return gate_; }
  Gate& gate() { return gate_; }
  ground::Solver& ground() { return ground_; }
  // For each quantifier that has been false: it holds, or its Skolem constants are a counterexample.
  [[nodiscard]] Terms skolem_lemmas() const { return skolem_lemmas_; }
  [[nodiscard]] Terms witnesses_of(Term quantifier) const { return skolemizations_.at(quantifier).witnesses; }
  // The universal formulas that the branch relies on.
  [[nodiscard]] const std::vector<Quantifier*>& asserted() const { return asserted_; }
  // After the search has ended: a strategy's candidate, with completed functions. Returns false if none has one.
  bool write_model(Model& model);
  void report(Statistics& statistics) const;

 private:
  struct Skolemization {
    ground::ClauseId clause;
    std::vector<Term> witnesses;
  };
  struct Player {
    std::unique_ptr<Strategy> strategy;
    ground::Stage stage;
    uint64_t last_round = 0;
  };

  void quantifier_assigned(Term formula, Lit lit) override;
  void before_merge(Node root, Node absorbed) override;
  void propagate() override;
  bool check(ground::Stage stage) override;
  void skolemize(Term formula, Lit negation);

  ground::Solver& ground_;
  Environment& environment_;
  Gate gate_;
  std::vector<Player> players_;
  std::deque<Quantifier> quantifiers_;
  HashMap<Term, Quantifier*> by_formula_;
  HashMap<Term, Skolemization> skolemizations_;
  std::vector<Term> skolem_lemmas_;
  std::vector<Quantifier*> asserted_;
  uint64_t rounds_ = 0;
  uint64_t last_combined_round_ = 0;
};

}  // namespace herbrand::quant
