// Evaluates a quantifier, or a lift of some, on finite sets and relations. The meanings are those of the symbols
// `gq.*`.
#pragma once

#include <optional>

#include "gq/clique.hpp"
#include "gq/database.hpp"
#include "gq/quantifier.hpp"

namespace herbrand::gq {

// How one quantifier fared on its restriction.
struct Tally {
  size_t inside = 0;
  size_t total = 0;
  Individuals witness{};         // those in the scope, if the outcome rests on them
  Individuals counterexample{};  // likewise those outside it
};

struct Evaluation {
  bool holds = false;
  std::vector<Tally> tallies{};  // none if no clique was found
  std::optional<CliqueMethod> method{};
};

// A quantifier with its restriction, which has no repeats.
struct Phrase {
  const Quantifier& quantifier;
  Individuals restriction;
};

class DataEvaluator {
 public:
  // All individuals are below `universe`.
  DataEvaluator(Budget& budget, size_t universe) : budget_(budget), universe_(universe) {}

  // These three take linear time.
  Evaluation monadic(const Phrase& phrase, const Individuals& scope) const;
  Evaluation iteration(const Phrase& outer, const Phrase& inner, const Pairs& relation) const;
  Evaluation cumulative(const Phrase& left, const Phrase& right, const Pairs& relation) const;
  // These throw LimitReached.
  Evaluation ramsey(const Phrase& phrase, const Pairs& relation) const;
  Evaluation branching(const Phrase& left, const Phrase& right, const Pairs& relation) const;

 private:
  [[nodiscard]] std::vector<Vertices> successors(const Individuals& left, const Individuals& right,
                                                 const Pairs& relation) const;
  Evaluation with_clique(CliqueProblem problem, std::span<const Phrase* const> phrases) const;

  Budget& budget_;
  size_t universe_;
};

}  // namespace herbrand::gq
