// Decides which sizes to try next: those with the least maximum, and of these the least sum.
//
// If there is a model, finite or not, then one is at least as large in every dimension as some sizes in the frontier.
// An attempt that fails blames some dimensions, and every larger model must exceed the attempt in one of those. A
// monotone dimension can grow without losing a model, so only the others make the frontier branch.
//
//   (1, 1) fails, blaming both  ->  (2, 1), (1, 2);     (2, 1) fails, blaming the second  ->  (1, 2), (2, 2)
#pragma once

#include <vector>

#include "quant/finite/sort_inference.hpp"

namespace herbrand::quant {

// By dimension.
using Sizes = std::vector<uint32_t>;

bool is_within(const Sizes& smaller, const Sizes& larger);

class SizeFrontier {
 public:
  SizeFrontier(const std::vector<Dimension>& dimensions, Budget& budget, Sizes least);

  // Then there is no model.
  [[nodiscard]] bool is_empty() const { return waiting_.empty(); }
  [[nodiscard]] const Sizes& next() const { return waiting_.front().sizes; }
  // No model is at least as large as `next()` and yet no larger in the blamed dimensions.
  void refute(std::vector<uint32_t> blamed);

 private:
  struct Entry {
    uint32_t largest;
    uint64_t sum;
    Sizes sizes;
    auto operator<=>(const Entry&) const = default;
  };
  struct Failure {
    Sizes sizes;
    std::vector<uint32_t> blamed;
  };

  void add(Sizes sizes);
  void replace_next(const std::vector<uint32_t>& blamed);
  const Failure* failure_covering(const Sizes& sizes);

  const std::vector<Dimension>& dimensions_;
  Budget& budget_;
  std::vector<Entry> waiting_;  // a heap
  HashSet<Sizes> seen_;
  std::vector<Failure> failures_;
};

}  // namespace herbrand::quant
