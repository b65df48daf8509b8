#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

namespace herbrand {

// Storage for small arrays that never move and are all freed together.
template <class T>
class Arena {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  std::span<T> copy(std::span<const T> items) {
    if (items.size() > free_.size()) {
      block_size_ = std::min(block_size_ * 2, kLargestBlock);
      const size_t size = std::max(block_size_, items.size());
      blocks_.push_back(std::make_unique<T[]>(size));
      free_ = {blocks_.back().get(), size};
    }
    const std::span<T> result = free_.first(items.size());
    free_ = free_.subspan(items.size());
    std::copy(items.begin(), items.end(), result.begin());
    return result;
  }

 private:
  static constexpr size_t kLargestBlock = 1 << 16;
  std::vector<std::unique_ptr<T[]>> blocks_;
  std::span<T> free_;
  size_t block_size_ = 256;
};

}  // namespace herbrand
