// The variables that may need a decision, most active first (VSIDS). Among equals the older comes first, which keeps
// atoms born of instances behind those of the input until conflicts speak for them.
#pragma once

#include <vector>

#include "sat/literal.hpp"

namespace herbrand::sat {

class VariableOrder {
 public:
  // `priority` breaks ties among variables that no conflict has touched.
  void add_variable(uint32_t priority) {
    activity_.push_back(priority * 1e-12);
    position_.push_back(kOutside);
  }

  [[nodiscard]] bool empty() const { return heap_.empty(); }
  [[nodiscard]] BoolVar top() const { return heap_[0]; }

  void insert(BoolVar var) {
    if (position_[var] != kOutside) return;
    heap_.push_back(var);
    raise(var, heap_.size() - 1);
  }

  void pop() {
    position_[heap_[0]] = kOutside;
    const BoolVar last = heap_.back();
    heap_.pop_back();
    if (heap_.empty()) return;
    uint32_t at = 0;
    for (uint32_t child = 1; child < heap_.size(); child = 2 * at + 1) {
      if (child + 1 < heap_.size() && precedes(heap_[child + 1], heap_[child])) ++child;
      if (!precedes(heap_[child], last)) break;
      place(heap_[child], at);
      at = child;
    }
    place(last, at);
  }

  void bump(BoolVar var) {
    activity_[var] += increment_;
    if (position_[var] != kOutside) raise(var, position_[var]);
  }

  void decay() {
    increment_ /= kDecay;
    if (increment_ < kRescaleAt) return;
    for (double& activity : activity_) activity /= kRescaleAt;
    increment_ /= kRescaleAt;
  }

 private:
  static constexpr uint32_t kOutside = UINT32_MAX;
  static constexpr double kDecay = 0.95;
  static constexpr double kRescaleAt = 1e100;

  [[nodiscard]] bool precedes(BoolVar a, BoolVar b) const {
    return activity_[a] > activity_[b] || (activity_[a] == activity_[b] && a < b);
  }

  void place(BoolVar var, uint32_t at) {
    heap_[at] = var;
    position_[var] = at;
  }

  void raise(BoolVar var, uint32_t at) {
    for (; at > 0 && precedes(var, heap_[(at - 1) / 2]); at = (at - 1) / 2) place(heap_[(at - 1) / 2], at);
    place(var, at);
  }

  std::vector<double> activity_;
  std::vector<uint32_t> position_;
  std::vector<BoolVar> heap_;
  double increment_ = 1;
};

}  // namespace herbrand::sat
