// The irreducible polynomials of a covering, numbered, and what Lazard's projection makes of them. All is cached.
#pragma once

#include <deque>
#include <vector>

#include "term/algebraic/polynomial.hpp"
#include "util/budget.hpp"
#include "util/hash.hpp"
#include "util/index_table.hpp"

namespace herbrand::nonlinear {

class Projections {
 public:
  using Id = uint32_t;
  using Ids = std::vector<Id>;

  explicit Projections(Budget& budget) : budget_(budget) {}

  const algebraic::Polynomial& operator[](Id id) const { return polynomials_[id]; }
  Ids factors(const algebraic::Polynomial& polynomial);
  // These give the factors of the result. They stay in place.
  const Ids& leading_coefficient(Id id);
  const Ids& trailing_coefficient(Id id);
  const Ids& discriminant(Id id);
  const Ids& resultant(Id a, Id b);

 private:
  template <class Compute>
  const Ids& cached(Id a, Id b, Compute&& compute);

  Budget& budget_;
  std::deque<algebraic::Polynomial> polynomials_;
  IndexTable table_;
  std::deque<Ids> results_;
  HashMap<uint64_t, const Ids*> known_;
};

}  // namespace herbrand::nonlinear
