// The Knuth-Bendix order or the lexicographic path order on terms, and its extension to literals.
//
// Both are stable under substitution and total on ground terms. A predicate's literal is greater than any equation, so
// that a clause is resolved before it is used to paramodulate.
//
//   with all weights 1:   f(f(X)) > g(X),   but f(X) and g(Y) are incomparable
#pragma once

#include <array>
#include <span>

#include "quant/saturation/alphabet.hpp"
#include "quant/saturation/clause.hpp"
#include "util/budget.hpp"
#include "util/options.hpp"

namespace herbrand::saturation {

enum class Relation : uint8_t { Equal, Greater, Less, Incomparable };

// Sets the ranks and weights of the symbols, as the options say.
void rank_symbols(Alphabet& alphabet, std::span<const InputClause> clauses, const Options& options);

class Order {
 public:
  Order(const Alphabet& alphabet, Budget& budget, std::string_view kind)
      : alphabet_(alphabet),
        budget_(budget),
        is_path_order_(kind == "lpo"),
        ranks_predicates_(kind == "kbo-predicates") {}

  // Of terms, or of the atoms of two literals.
  Relation compare(Flat s, Flat t);
  bool is_greater(Flat s, Flat t) { return is_path_order_ ? is_above(s, t) : weigh(s, t) == Relation::Greater; }
  Relation compare_literals(Flat a, Flat b);

 private:
  [[nodiscard]] bool precedes(Head a, Head b) const;
  Relation weigh(Flat s, Flat t);
  bool is_above(Flat s, Flat t);
  bool is_above_all(Flat s, Flat first, Flat end);
  bool has_argument_above(Flat first, Flat end, Flat t);
  Relation compare_equations(Flat a, Flat b);

  const Alphabet& alphabet_;
  Budget& budget_;
  bool is_path_order_;
  bool ranks_predicates_;  // literals go by the precedence of their predicates first
  std::array<int16_t, kMostVariables> balance_{};
};

}  // namespace herbrand::saturation
