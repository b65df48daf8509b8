// Decides formulas of real arithmetic by cylindrical algebraic coverings (Ábrahám, Davenport, England and Kremer,
// 2021), with quantifiers (Kremer and Nalbach, 2022).
//
// Variables get values one by one. A value that loses for its quantifier is widened to an interval in which the
// reasons for that keep their signs. Once such intervals cover the line, their polynomials are projected, and become
// the reasons against the value of the variable before.
//
//   x^2 + y^2 < 1 and y > 2:   at x = 0, intervals cover all y; so they do for all x in (-1, 1); and so on
#pragma once

#include <optional>
#include <vector>

#include "term/algebraic/real_number.hpp"
#include "theory/nonlinear/projections.hpp"
#include "theory/nonlinear/real_formula.hpp"
#include "util/truth.hpp"

namespace herbrand::nonlinear {

class Covering {
 public:
  Covering(RealFormula formula, Budget& budget) : formula_(std::move(formula)), budget_(budget), projections_(budget) {}

  // Unknown if the slice is over; the next call starts again, with the projections so far. May throw Intractable.
  Truth decide();
  // After True: values for the outermost variables, if those are existential. Any values will do for missing ones.
  [[nodiscard]] const std::vector<algebraic::RealNumber>& witness() const { return witness_; }
  // After False: the atoms that were needed.
  [[nodiscard]] const std::vector<uint32_t>& blamed() const { return blamed_; }

 private:
  using Id = Projections::Id;
  using RealNumber = algebraic::RealNumber;

  // The formula has this value wherever the polynomials behave as they do at the point.
  struct Reasons {
    bool holds = false;
    std::vector<Id> polynomials{};
    std::vector<uint32_t> atoms{};
  };
  struct End {
    RealNumber number;
    Id polynomial;
  };
  // An open interval, or with `is_point` one root.
  struct Interval {
    Reasons reasons;
    std::optional<End> low{};
    std::optional<End> high{};
    bool is_point = false;
    std::vector<Id> below{};  // the polynomials with a root up to `low`
    std::vector<Id> above{};
  };
  using Roots = HashMap<Id, std::vector<RealNumber>>;
  struct Paused {};

  Reasons search();
  Truth evaluate();
  Reasons justify();
  Interval widen(Reasons reasons, Roots& roots);
  std::optional<RealNumber> find_gap(const std::vector<Interval>& intervals, std::vector<const Interval*>& chain);
  Reasons project(const std::vector<const Interval*>& chain, bool must_stay_open);
  std::strong_ordering compare(const RealNumber& a, const RealNumber& b) { return algebraic::compare(a, b, budget_); }

  RealFormula formula_;
  Budget& budget_;
  Projections projections_;
  std::vector<RealNumber> point_;
  // These three are by part. The cost is that of the dearest polynomial that its value needs.
  std::vector<Truth> values_;
  std::vector<uint64_t> costs_;
  std::vector<std::optional<Projections::Ids>> factors_;
  std::vector<RealNumber> witness_;
  std::vector<uint32_t> blamed_;
};

}  // namespace herbrand::nonlinear
