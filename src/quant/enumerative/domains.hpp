// The relevant domain of each variable: the ground terms that stand where the variable stands.
//
// A variable used as an argument shares its domain with that argument position, and through it with the variables of
// other quantifiers. A variable compared with a closed term gets that term, and its neighbour if the order is strict.
//
//   forall x. p(x) -> x <= n,  with p(a):   the domain of x is {a, n, n + 1}
#pragma once

#include <vector>

#include "quant/representatives.hpp"
#include "util/union_find.hpp"

namespace herbrand::quant {

class Domains {
 public:
  Domains(const Context& context, Representatives& representatives)
      : context_(context), representatives_(representatives) {}

  // Once per quantifier, in the order of their ids.
  void add(const Quantifier& quantifier);
  void refresh() { ++round_; }
  // The simplest first; never empty.
  Nodes of(const Quantifier& quantifier, uint32_t variable);

 private:
  struct Position {
    Label label;
    uint32_t index;
  };
  struct Domain {
    std::vector<Position> positions{};
    std::vector<Term> terms{};
    std::vector<Node> nodes{};
    uint64_t round = 0;

    [[nodiscard]] size_t size() const { return positions.size() + terms.size(); }
  };

  uint32_t make_domain();
  uint32_t at_position(Position position);
  void unite(uint32_t a, uint32_t b);
  void add_comparison(uint32_t first_domain, uint32_t bound, Term atom);

  const Context& context_;
  Representatives& representatives_;
  std::vector<Domain> domains_;
  UnionFind shared_;                    // only the domain at a root counts
  std::vector<uint32_t> first_domain_;  // by quantifier
  HashMap<uint64_t, uint32_t> by_position_;
  uint64_t round_ = 1;
};

}  // namespace herbrand::quant
