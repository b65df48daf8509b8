// The quantifiers of a QBF or DQBF: universals, and existentials that each may depend on a set of them.
//
// Variables are numbered from 1, as in DIMACS; variable 0 is the constant true. Equal dependency sets are stored once.
// If the sets form a chain under inclusion the prefix is linear, that of a QBF, and has blocks.
//
//   prefix.add_universal(1);  prefix.add_existential(3);                      // forall 1 exists 3
//   prefix.add_universal(2);  prefix.add_existential(4, prefix.add_set({2})); // 4 sees 2 and not 1: not linear
//   prefix.finish();
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sat/literal.hpp"

namespace herbrand::qbf {

using Vars = std::span<const BoolVar>;
using SetId = uint32_t;

struct Block {
  bool universal;
  std::vector<BoolVar> variables;
};

class Prefix {
 public:
  // Each variable is added at most once.
  void add_universal(BoolVar var);
  // It depends on all universals so far.
  void add_existential(BoolVar var);
  void add_existential(BoolVar var, SetId set);
  // Of universals that were added, in any order. The result is for `add_existential`, until `finish`.
  SetId add_set(std::vector<BoolVar> universals);
  // The same with the next free variable.
  BoolVar new_universal();
  BoolVar new_existential();
  BoolVar new_existential(SetId set);
  // Call it after additions, before asking about sets or blocks. It renumbers the sets and may reorder the universals.
  void finish();

  // One more than the greatest variable. Some below it may be neither universal nor existential.
  [[nodiscard]] uint32_t variable_count() const { return variables_.size(); }
  [[nodiscard]] bool is_universal(BoolVar var) const { return variables_[var].kind == Kind::Universal; }
  [[nodiscard]] bool is_existential(BoolVar var) const { return variables_[var].kind == Kind::Existential; }
  // Outermost first, if the prefix is linear.
  [[nodiscard]] const std::vector<BoolVar>& universals() const { return universals_; }
  // In the order of their sets.
  [[nodiscard]] const std::vector<BoolVar>& existentials() const { return existentials_; }
  // The position in `universals()`.
  [[nodiscard]] uint32_t rank(BoolVar universal) const { return variables_[universal].index; }

  // Sets are numbered from 0 by increasing size, and each is that of some existential.
  [[nodiscard]] uint32_t set_count() const { return sets_.size(); }
  [[nodiscard]] SetId set_of(BoolVar existential) const { return variables_[existential].index; }
  // By increasing rank.
  [[nodiscard]] Vars members(SetId set) const {
    return sets_[set].listed.empty() ? Vars(universals_.data(), sets_[set].size) : Vars(sets_[set].listed);
  }
  [[nodiscard]] bool contains(SetId set, BoolVar universal) const {
    const Set& entry = sets_[set];
    return entry.listed.empty() ? rank(universal) < entry.size : lists(entry, universal);
  }
  [[nodiscard]] bool is_subset(SetId inner, SetId outer) const;

  [[nodiscard]] Vars dependencies(BoolVar existential) const { return members(set_of(existential)); }
  [[nodiscard]] bool depends(BoolVar existential, BoolVar universal) const {
    return contains(set_of(existential), universal);
  }
  // Whether the function of `existential` may read `other`: a dependency, or an existential that has no others.
  [[nodiscard]] bool sees(BoolVar existential, BoolVar other) const {
    return is_universal(other) ? depends(existential, other) : is_subset(set_of(other), set_of(existential));
  }

  [[nodiscard]] bool is_linear() const { return linear_; }
  // For a linear prefix: outermost first, alternating, and none empty.
  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
  // For a linear prefix: the position of the variable's block.
  [[nodiscard]] uint32_t level(BoolVar var) const { return variables_[var].level; }

 private:
  enum class Kind : uint8_t { Absent, Universal, Existential };
  struct Variable {
    Kind kind = Kind::Absent;
    uint32_t index = 0;
    uint32_t level = 0;
  };
  // The first `size` universals, unless they are listed. So a QBF takes linear space however often it alternates.
  struct Set {
    uint32_t size;
    std::vector<BoolVar> listed;
    auto operator<=>(const Set&) const = default;
  };

  [[nodiscard]] bool lists(const Set& set, BoolVar universal) const;
  void declare(BoolVar var, Kind kind, uint32_t index);
  void merge_equal_sets();
  void order_universals_along_chain();
  void make_blocks();

  std::vector<Variable> variables_{Variable{}};
  std::vector<BoolVar> universals_;
  std::vector<BoolVar> existentials_;
  std::vector<Set> sets_;
  std::vector<Block> blocks_;
  bool linear_ = true;
};

}  // namespace herbrand::qbf
