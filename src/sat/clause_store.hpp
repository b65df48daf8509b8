// All clauses in one array: two header words, then the literals. A clause is named by its offset.
#pragma once

#include <algorithm>
#include <vector>

#include "sat/literal.hpp"

namespace herbrand::sat {

using ClauseRef = uint32_t;

class ClauseStore {
 public:
  enum class Role : uint8_t {
    Kept,
    Learned,
    Reason,  // an explanation from the theory, or a forgotten clause: not watched, and dropped once it is no reason
  };

  ClauseRef add(Lits literals, Role role, uint32_t glue = 0) {
    const ClauseRef clause = words_.size();
    words_.push_back(Lit::from_code(literals.size()));
    words_.push_back(Lit::from_code(static_cast<uint32_t>(role) | glue << kGlueShift));
    words_.insert(words_.end(), literals.begin(), literals.end());
    return clause;
  }

  // Copies a clause of `other`, whose header then holds the new offset.
  ClauseRef take(ClauseStore& other, ClauseRef clause) {
    const ClauseRef moved = words_.size();
    words_.insert(words_.end(), other.words_.begin() + clause, other.words_.begin() + other.next(clause));
    other.flags(clause) = moved;
    return moved;
  }
  ClauseRef moved_to(ClauseRef clause) { return flags(clause); }

  std::span<Lit> literals(ClauseRef clause) { return {words_.data() + clause + 2, words_[clause].code}; }
  [[nodiscard]] ClauseRef next(ClauseRef clause) const { return clause + 2 + words_[clause].code; }
  [[nodiscard]] ClauseRef end() const { return words_.size(); }

  Role role(ClauseRef clause) { return static_cast<Role>(flags(clause) & kRoleMask); }
  void forget(ClauseRef clause) { flags(clause) = static_cast<uint32_t>(Role::Reason); }
  uint32_t glue(ClauseRef clause) { return flags(clause) >> kGlueShift; }
  // Returns whether it is the first use of a kept clause that has a tag.
  bool mark_used(ClauseRef clause) {
    const bool is_news = (flags(clause) & (kUsed | kRoleMask)) == 0 && tag(clause) != 0;
    flags(clause) |= kUsed;
    return is_news;
  }
  // A kept clause has no glue, and holds its owner's tag in that place.
  uint32_t tag(ClauseRef clause) { return glue(clause); }
  // Whether it took part in a conflict since this was last asked.
  bool take_used(ClauseRef clause) {
    const bool used = (flags(clause) & kUsed) != 0;
    flags(clause) &= ~kUsed;
    return used;
  }

 private:
  static constexpr uint32_t kRoleMask = 3;
  static constexpr uint32_t kUsed = 4;
  static constexpr uint32_t kGlueShift = 3;

  uint32_t& flags(ClauseRef clause) { return words_[clause + 1].code; }

  std::vector<Lit> words_;
};

}  // namespace herbrand::sat
