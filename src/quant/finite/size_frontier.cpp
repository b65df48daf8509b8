#include "quant/finite/size_frontier.hpp"

#include <algorithm>
#include <numeric>

namespace herbrand::quant {

bool is_within(const Sizes& smaller, const Sizes& larger) {
  return std::ranges::equal(smaller, larger, std::less_equal());
}

SizeFrontier::SizeFrontier(const std::vector<Dimension>& dimensions, Budget& budget, Sizes least)
    : dimensions_(dimensions), budget_(budget) {
  add(std::move(least));
}

void SizeFrontier::add(Sizes sizes) {
  budget_.charge(20 + sizes.size());
  if (!seen_.insert(sizes).second) return;
  const uint32_t largest = std::ranges::max(sizes);
  const uint64_t sum = std::accumulate(sizes.begin(), sizes.end(), uint64_t{0});
  waiting_.push_back({largest, sum, std::move(sizes)});
  std::ranges::push_heap(waiting_, std::greater());
}

void SizeFrontier::refute(std::vector<uint32_t> blamed) {
  failures_.push_back({next(), std::move(blamed)});
  for (const Failure* failure = &failures_.back(); failure != nullptr;) {
    replace_next(failure->blamed);
    failure = is_empty() || budget_.slice_over() ? nullptr : failure_covering(next());
  }
}

const SizeFrontier::Failure* SizeFrontier::failure_covering(const Sizes& sizes) {
  budget_.charge(2 * failures_.size());
  const auto found = std::ranges::find_if(failures_, [&](const Failure& failure) {
    const auto is_same = [&](uint32_t dimension) { return failure.sizes[dimension] == sizes[dimension]; };
    return std::ranges::all_of(failure.blamed, is_same) && is_within(failure.sizes, sizes);
  });
  return found == failures_.end() ? nullptr : &*found;
}

// The smallest of the monotone dimensions grow together. The others get a branch each once they have fallen behind.
void SizeFrontier::replace_next(const std::vector<uint32_t>& blamed) {
  std::ranges::pop_heap(waiting_, std::greater());
  const Sizes failed = std::move(waiting_.back().sizes);
  waiting_.pop_back();
  uint32_t least_monotone = UINT32_MAX;
  uint32_t least_other = UINT32_MAX;
  for (const uint32_t dimension : blamed) {
    uint32_t& least = dimensions_[dimension].is_monotone ? least_monotone : least_other;
    least = std::min(least, failed[dimension]);
  }
  Sizes together = failed;
  for (const uint32_t dimension : blamed) {
    if (dimensions_[dimension].is_monotone) {
      if (failed[dimension] == least_monotone) ++together[dimension];
    } else if (least_other < least_monotone) {
      Sizes branch = failed;
      ++branch[dimension];
      add(std::move(branch));
    }
  }
  if (together != failed) add(std::move(together));
}

}  // namespace herbrand::quant
