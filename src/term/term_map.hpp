// Tables indexed by term. They are nearly as fast as a vector, but allocate by the page, so that a short-lived one
// costs little even when the store holds millions of terms.
#pragma once

#include <memory>
#include <vector>

#include "term/term_store.hpp"

namespace herbrand {

// Every term starts with `T()`. References stay valid.
template <class T>
class TermMap {
 public:
  [[nodiscard]] T get(Term term) const {
    const size_t page = term.id / kPageSize;
    return page < pages_.size() && pages_[page] ? pages_[page][term.id % kPageSize] : T();
  }

  T& operator[](Term term) {
    const size_t page = term.id / kPageSize;
    if (page >= pages_.size()) pages_.resize(page + 1);
    if (!pages_[page]) pages_[page] = std::make_unique<T[]>(kPageSize);
    return pages_[page][term.id % kPageSize];
  }

 private:
  static constexpr size_t kPageSize = 512;
  std::vector<std::unique_ptr<T[]>> pages_;
};

// A set of terms that is emptied in constant time.
class TermSet {
 public:
  // Returns false if the term was there already.
  bool insert(Term term) {
    uint32_t& stamp = stamps_[term];
    if (stamp == round_) return false;
    stamp = round_;
    return true;
  }
  [[nodiscard]] bool contains(Term term) const { return stamps_.get(term) == round_; }
  void clear() {
    if (++round_ == 0) *this = TermSet();
  }

 private:
  TermMap<uint32_t> stamps_;
  uint32_t round_ = 1;
};

}  // namespace herbrand
