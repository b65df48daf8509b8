// Decides which literals of a clause are eligible for inferences: one negative literal, or all maximal ones.
//
//   none      always the maximal ones
//   negative  a negative literal if there is one: the smallest ground one, else the most lopsided or the largest
//   maximal   a lone maximal literal; else as `negative`, with maximal literals first
//   specific  the maximal ones if they are positive and one of them is the most specific literal; else the most
//             specific negative one
//   fewest    whichever of these choices has the fewest partners among the active clauses
//   eager     the most specific literal, whatever its sign; this may miss a refutation
#pragma once

#include <string_view>

#include "quant/saturation/generator.hpp"

namespace herbrand::saturation {

class Selection {
 public:
  Selection(std::string_view name, Order& order, Generator& generator);

  // Fills in the literals of the clause.
  void apply(ActiveClause& clause);

 private:
  enum class Policy : uint8_t { None, Negative, Maximal, Specific, Fewest, Eager };

  size_t mark_maximal(std::vector<Literal>& literals);
  const Literal* choose(const std::vector<Literal>& literals, size_t maximal);
  const Literal* with_fewest_partners(const std::vector<Literal>& literals);

  Policy policy_;
  Order& order_;
  Generator& generator_;
};

}  // namespace herbrand::saturation
