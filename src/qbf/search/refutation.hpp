// The record of a derivation by long-distance Q-resolution, and the strategy that it gives the opponent (Balabanov,
// Jiang, Janota and Widl, 2015).
//
// Where a resolution merges u and -u, the literal gets a phase: a function of the pivots that says which of the two
// is meant. Each reduction of u is then a rule "if the reduced clause is false, falsify u", and the first rule that
// fires decides. The first false clause of the derivation can then only be an axiom.
//
//   (x u t) and (-x -u t) give (u* t), with the phase -x; once t is resolved away, the opponent plays u = x.
#pragma once

#include <cstdint>
#include <vector>

#include "qbf/certificate.hpp"
#include "qbf/search/dual_encoding.hpp"

namespace herbrand::qbf::search {

using StepId = uint32_t;

// A premise, and the variable on which it is resolved; the first of a chain has none.
struct Link {
  StepId premise;
  BoolVar pivot;
};

class Refutation {
 public:
  // The clause, reduced.
  StepId axiom(Lits clause);
  // The premises resolved in order, reducing after each. One whose pivot is not there is skipped.
  StepId chain(std::span<const Link> links);

  // Gives functions to the opponent of `loser`, from the step that is the loser's empty clause. They read the loser's
  // variables, copies of gates among them.
  void extract(StepId empty, Player loser, const DualEncoding& encoding, Certificate& certificate,
               Budget& budget) const;

 private:
  struct Step {
    size_t start;
    uint32_t size;
    bool is_axiom;
  };

  [[nodiscard]] std::span<const Link> links_of(const Step& step) const {
    return step.is_axiom ? std::span<const Link>() : std::span(links_).subspan(step.start, step.size);
  }

  std::vector<Step> steps_;
  std::vector<Lit> literals_;
  std::vector<Link> links_;
};

}  // namespace herbrand::qbf::search
