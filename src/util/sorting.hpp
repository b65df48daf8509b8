// Vectors as ordered sets.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace herbrand {

// Sorts, and keeps one of each run of equal items.
template <class T, class Less = std::less<>>
void sort_distinct(std::vector<T>& items, Less less = {}) {
  std::sort(items.begin(), items.end(), less);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace herbrand
