// Which variable to decide next, and how: the most active one that may be decided, with the value that it had last.
//
// In the order of the prefix, that is one of the outermost. With dependency learning (Peitl, Slivovsky and Szeider,
// 2017) any may be, until a conflict shows that it must wait for a variable of the opponent.
#pragma once

#include <vector>

#include "qbf/search/board.hpp"
#include "qbf/search/dual_encoding.hpp"

namespace herbrand::qbf::search {

enum class Order : uint8_t { Prefix, LearnedDependencies };

class Decisions {
 public:
  Decisions(const DualEncoding& encoding, Order order, uint64_t seed, Budget& budget);

  // Some input must be open.
  Lit choose(const Board& board);
  void undo(Lit lit) {
    phases_[lit.var()] = lit;
    insert(lit.var());
  }
  void add_dependency(BoolVar var, BoolVar outer) { dependencies_[var].push_back(outer); }

  void bump(BoolVar var);
  void decay();

 private:
  static constexpr uint32_t kOutside = UINT32_MAX;
  static constexpr uint32_t kNeverDecided = UINT32_MAX - 1;

  struct Entry {
    double activity = 0;
    uint32_t rank = 0;
    uint32_t position = kNeverDecided;
  };

  [[nodiscard]] bool precedes(BoolVar a, BoolVar b) const {
    const Entry& x = entries_[a];
    const Entry& y = entries_[b];
    return x.rank != y.rank ? x.rank < y.rank : x.activity > y.activity;
  }
  void insert(BoolVar var) {
    if (entries_[var].position != kOutside) return;
    heap_.push_back(var);
    raise(var, heap_.size() - 1);
  }
  void raise(BoolVar var, uint32_t at);
  BoolVar pop();

  Budget& budget_;
  std::vector<Entry> entries_;
  std::vector<BoolVar> heap_;
  std::vector<Lit> phases_;
  std::vector<std::vector<BoolVar>> dependencies_;
  // Variables that left the heap open, and the dependency for which each waits.
  std::vector<std::pair<BoolVar, BoolVar>> waiting_;
  double increment_ = 1;
};

}  // namespace herbrand::qbf::search
