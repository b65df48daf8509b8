// Finds a Venn region in which the weights of the sets that contain it have a positive sum, or shows that there is
// none.
//
// It is a branch and bound over the atoms of the sets' bodies. The bound is the weight of the sets that are known to
// contain the region, and the positive weight of those still open, less what each atom loses with either value.
//
//   with  p: 1,  q: 1,  p and q: -1,  true: -1    no region is positive, so  |p| + |q| <= |p and q| + |true|
#pragma once

#include <optional>
#include <vector>

#include "engine/counting/abstraction.hpp"
#include "util/truth.hpp"

namespace herbrand::counting {

// The sets of all families are numbered in one row.
using SetIndices = std::vector<uint32_t>;

// The unnamed members of a family's domain that are in these sets and in no other.
struct Region {
  uint32_t family = 0;
  SetIndices sets;               // increasing
  std::vector<Term> true_atoms;  // of one way to be in the region
};

class RegionFinder {
 public:
  RegionFinder(Environment environment, const Family& family, uint32_t family_index, uint32_t first_set);

  // `weights` is by set. The result is heavy, but perhaps not the heaviest. If the slice is over afterwards, finding
  // none proves nothing.
  std::optional<Region> find(std::span<const Rational> weights, const HashSet<SetIndices>& excluded);

 private:
  struct Gate {
    Term term;
    std::vector<uint32_t> inputs{};  // none of an atom or a constant
    std::vector<uint32_t> outputs{};
    Truth value = Truth::Unknown;
    Rational weight{};
    Rational unclaimed{};
    uint64_t visit = 0;
  };
  struct Decision {
    uint32_t atom;
    bool value;
    bool is_last = false;
    size_t trail_size = 0;
  };

  struct Outlook {
    Rational bound;
    std::optional<Decision> decision;  // none if all sets are decided
  };

  void assign(uint32_t gate, bool value);
  void undo(size_t trail_size);
  [[nodiscard]] Truth evaluate(const Gate& gate) const;
  std::vector<uint32_t> open_atoms(bool weighted_only);
  std::vector<uint32_t> losses_with(uint32_t atom, bool value);
  [[nodiscard]] Rational total(std::span<const uint32_t> losses, Rational Gate::*amount) const;
  Rational claim_lesser(const std::vector<uint32_t>& first, std::vector<uint32_t> second);
  Outlook look_ahead(const Rational& to_beat);
  [[nodiscard]] Region current_region() const;

  const TermStore& terms_;
  Budget& budget_;
  uint32_t family_;
  uint32_t first_set_;
  std::vector<Gate> gates_;
  std::vector<uint32_t> roots_;  // by set
  std::vector<uint32_t> trail_;
  size_t fixed_ = 0;  // how much of the trail holds in every region
  Rational bound_;
  uint64_t visits_ = 0;
};

}  // namespace herbrand::counting
