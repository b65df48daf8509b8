#include "quant/saturation/order.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <vector>

#include "util/sorting.hpp"

namespace herbrand::saturation {

void rank_symbols(Alphabet& alphabet, std::span<const InputClause> clauses, const Options& options) {
  std::vector<int64_t> counts(alphabet.size());
  std::vector<bool> is_in_goal(alphabet.size());
  for (const InputClause& clause : clauses) {
    for (const Cell cell : clause.cells) {
      if (cell.is_variable()) continue;
      ++counts[number_of(cell.head())];
      if (clause.is_from_goal) is_in_goal[number_of(cell.head())] = true;
    }
  }
  const bool by_arity = options.precedence == "arity";
  const bool by_frequency = options.precedence == "frequency";
  const bool by_goal = options.precedence == "goal";
  const auto key = [&](uint32_t number) {
    const Letter& letter = alphabet[number << 2];
    uint32_t group = letter.arity > 0 ? 2 : letter.meaning == Meaning::Constructor ? 0 : 1;
    if (by_arity && letter.arity > 0) group = letter.arity == 1 ? kMostCells : 1 + letter.arity;
    if (by_goal && group > 0 && !is_in_goal[number]) group += 2;
    return std::tuple(group, by_frequency ? counts[number] : -counts[number], letter.arity, number);
  };
  std::vector<uint32_t> numbers(alphabet.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::ranges::sort(numbers, {}, key);
  for (uint32_t rank = 0; rank < numbers.size(); ++rank) alphabet[numbers[rank] << 2].rank = rank + 1;

  if (options.term_order == "kbo-arity") {
    for (const uint32_t number : numbers) alphabet[number << 2].weight += alphabet[number << 2].arity;
  } else if (options.term_order == "kbo-rarity") {
    std::vector<int64_t> levels = counts;
    sort_distinct(levels);
    for (const uint32_t number : numbers) {
      Letter& letter = alphabet[number << 2];
      if (letter.arity > 0) letter.weight = levels.end() - std::ranges::lower_bound(levels, counts[number]);
    }
  }
  // The greatest symbol may weigh nothing if it is unary. Then it is pushed inwards, as a group's inverse should be.
  if (by_arity && !numbers.empty() && alphabet[numbers.back() << 2].arity == 1)
    alphabet[numbers.back() << 2].weight = 0;
}

bool Order::precedes(Head a, Head b) const {
  return std::pair(alphabet_[a].rank, number_of(a)) < std::pair(alphabet_[b].rank, number_of(b));
}

Relation Order::compare(Flat s, Flat t) {
  if (!is_path_order_) return weigh(s, t);
  if (s->is_variable() ? *s == *t
                       : (s->head() | kNegated) == (t->head() | kNegated) && !t->is_variable() &&
                             s->size() == t->size() && same_arguments(s, t)) {
    return Relation::Equal;
  }
  return is_above(s, t) ? Relation::Greater : is_above(t, s) ? Relation::Less : Relation::Incomparable;
}

// Follows the first difference downwards, for as long as weights and heads agree.
Relation Order::weigh(Flat s, Flat t) {
  bool may_be_greater = true;
  bool may_be_less = true;
  const auto verdict = [&](bool is_greater) {
    if (is_greater) return may_be_greater ? Relation::Greater : Relation::Incomparable;
    return may_be_less ? Relation::Less : Relation::Incomparable;
  };
  while (true) {
    if (*s == *t && s->size() == 1) return Relation::Equal;
    if (t->is_variable()) return occurs(*t, s) ? verdict(true) : Relation::Incomparable;
    if (s->is_variable()) return occurs(*s, t) ? verdict(false) : Relation::Incomparable;
    budget_.charge(1 + (s->size() + t->size()) / 6);
    int64_t excess = 0;
    uint32_t variables = 0;
    const auto count = [&](Flat term, int sign) {
      for (const Cell cell : cells_of(term)) {
        if (cell.is_variable()) {
          balance_[cell.index()] += sign;
          variables = std::max(variables, cell.index() + 1);
          excess += sign;
        } else {
          excess += sign * int64_t{alphabet_[cell.head()].weight};
        }
      }
    };
    count(s, 1);
    count(t, -1);
    for (int16_t& surplus : std::span(balance_).first(variables)) {
      may_be_greater &= surplus >= 0;
      may_be_less &= surplus <= 0;
      surplus = 0;
    }
    if (!may_be_greater && !may_be_less) return Relation::Incomparable;
    if (excess != 0) return verdict(excess > 0);
    if (number_of(s->head()) != number_of(t->head())) return verdict(precedes(t->head(), s->head()));
    const Flat end = after(s);
    for (++s, ++t; s != end && same(s, t); s = after(s)) t = after(t);
    if (s == end) return Relation::Equal;
  }
}

// Löchner's formulation, which makes no comparison twice.
bool Order::is_above(Flat s, Flat t) {
  budget_.charge();
  if (s->is_variable()) return false;
  if (t->is_variable()) return occurs(*t, s);
  if (number_of(s->head()) != number_of(t->head())) {
    return precedes(t->head(), s->head()) ? is_above_all(s, t + 1, after(t)) : has_argument_above(s + 1, after(s), t);
  }
  Flat left = s + 1;
  Flat right = t + 1;
  for (; left != after(s) && same(left, right); left = after(left)) right = after(right);
  if (left == after(s)) return false;
  return is_above(left, right) ? is_above_all(s, after(right), after(t)) : has_argument_above(after(left), after(s), t);
}

bool Order::is_above_all(Flat s, Flat first, Flat end) {
  for (; first != end; first = after(first)) {
    if (!is_above(s, first)) return false;
  }
  return true;
}

bool Order::has_argument_above(Flat first, Flat end, Flat t) {
  for (; first != end; first = after(first)) {
    if (same(first, t) || is_above(first, t)) return true;
  }
  return false;
}

Relation Order::compare_literals(Flat a, Flat b) {
  if (a->is_equation() != b->is_equation()) return a->is_equation() ? Relation::Less : Relation::Greater;
  if (ranks_predicates_ && !a->is_equation() && number_of(a->head()) != number_of(b->head())) {
    return precedes(b->head(), a->head()) ? Relation::Greater : Relation::Less;
  }
  const Relation relation = a->is_equation() ? compare_equations(a, b) : compare(a, b);
  if (relation != Relation::Equal || a->is_negative() == b->is_negative()) return relation;
  return a->is_negative() ? Relation::Greater : Relation::Less;
}

// As the multisets of their sides, in which those of a negative equation count twice.
Relation Order::compare_equations(Flat a, Flat b) {
  const std::array<Flat, 2> as{left_of(a), right_of(a)};
  const std::array<Flat, 2> bs{left_of(b), right_of(b)};
  if (a->is_negative() == b->is_negative()) {
    for (const size_t pair : {0, 1, 2, 3}) {
      if (same(as[pair / 2], bs[pair % 2])) return compare(as[1 - pair / 2], bs[1 - pair % 2]);
    }
  }
  std::array<bool, 2> is_a_beaten{};
  std::array<bool, 2> is_b_beaten{};
  for (const size_t pair : {0, 1, 2, 3}) {
    Relation relation = compare(as[pair / 2], bs[pair % 2]);
    if (relation == Relation::Equal) relation = a->is_negative() ? Relation::Greater : Relation::Less;
    is_a_beaten[pair / 2] |= relation == Relation::Less;
    is_b_beaten[pair % 2] |= relation == Relation::Greater;
  }
  if (is_b_beaten[0] && is_b_beaten[1]) return Relation::Greater;
  return is_a_beaten[0] && is_a_beaten[1] ? Relation::Less : Relation::Incomparable;
}

}  // namespace herbrand::saturation
