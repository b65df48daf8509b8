// Decision diagrams of whole circuits, with the inputs in the order in which they are played.
//
// A strategy for a game decides move by move, so its diagram is small in that order even where SAT finds it hard.
// All roots share one table, which pays when many of them read the same functions.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sat/aig.hpp"
#include "sat/bdd.hpp"
#include "util/budget.hpp"

namespace herbrand::check {

class PlayDiagrams {
 public:
  // `ranks` gives, by label, the place of each input in the play.
  PlayDiagrams(const sat::Aig& aig, sat::Edges roots, std::span<const uint32_t> ranks, Budget& budget);

  // Goes on for about this much work.
  void run(uint64_t work);
  // Of a root. False also while its diagram is not ready.
  [[nodiscard]] bool is_never_true(sat::Edge root) const;

 private:
  void translate(uint32_t node);

  const sat::Aig& aig_;
  Budget& budget_;
  sat::Bdds bdds_;
  // The nodes still to translate, the next one last.
  std::vector<uint32_t> waiting_;
  // These two are by node. An image is dropped after its last reader.
  std::vector<sat::Bdd> images_;
  std::vector<uint32_t> readers_;
};

}  // namespace herbrand::check
