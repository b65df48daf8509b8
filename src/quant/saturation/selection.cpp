#include "quant/saturation/selection.hpp"

#include <algorithm>
#include <cstdlib>
#include <tuple>

namespace herbrand::saturation {
namespace {

constexpr std::array<std::string_view, 6> kPolicyNames{"none", "negative", "maximal", "specific", "fewest", "eager"};

bool is_negative(const Literal& literal) { return literal.cells->is_negative(); }

// Symbols count twice, as they restrict what a term unifies with.
int bulk_of(Flat term) { return 2 * term->size() - count_variables(cells_of(term)); }

std::tuple<bool, int> narrowness_of(const Literal& literal) {
  const Flat atom = literal.cells;
  if (count_variables(cells_of(atom)) == 0) return {true, -bulk_of(atom)};
  return {false, atom->is_equation() ? std::abs(bulk_of(left_of(atom)) - bulk_of(right_of(atom))) : bulk_of(atom)};
}

std::tuple<int, bool> specificity_of(const Literal& literal) { return {bulk_of(literal.cells), is_negative(literal)}; }

// The first of the best, or null if none is allowed.
template <class Allowed, class Score>
const Literal* best_of(const std::vector<Literal>& literals, Allowed allowed, Score score) {
  const Literal* best = nullptr;
  for (const Literal& literal : literals) {
    if (allowed(literal) && (best == nullptr || score(literal) > score(*best))) best = &literal;
  }
  return best;
}

}  // namespace

Selection::Selection(std::string_view name, Order& order, Generator& generator)
    : policy_(static_cast<Policy>(std::ranges::find(kPolicyNames, name) - kPolicyNames.begin())),
      order_(order),
      generator_(generator) {}

void Selection::apply(ActiveClause& clause) {
  for (const Flat atom : Row(clause.cells)) {
    const Relation sides = atom->is_equation() ? order_.compare(left_of(atom), right_of(atom)) : Relation::Incomparable;
    clause.literals.push_back({atom, sides, true});
  }
  if (clause.literals.size() == 1 || clause.is_background) return;
  const size_t maximal = mark_maximal(clause.literals);
  if (const Literal* chosen = choose(clause.literals, maximal)) {
    for (Literal& literal : clause.literals) literal.is_eligible = &literal == chosen;
  } else {
    clause.has_rivals = maximal > 1;
  }
}

size_t Selection::mark_maximal(std::vector<Literal>& literals) {
  for (auto first = literals.begin(); first != literals.end(); ++first) {
    for (auto second = first + 1; second != literals.end() && first->is_eligible; ++second) {
      if (!second->is_eligible) continue;
      const Relation relation = order_.compare_literals(first->cells, second->cells);
      if (relation == Relation::Greater) second->is_eligible = false;
      if (relation == Relation::Less) first->is_eligible = false;
    }
  }
  return std::ranges::count(literals, true, &Literal::is_eligible);
}

// Null stands for the maximal literals.
const Literal* Selection::choose(const std::vector<Literal>& literals, size_t maximal) {
  const auto any = [](const Literal&) { return true; };
  switch (policy_) {
    case Policy::None: return nullptr;
    case Policy::Negative: return best_of(literals, is_negative, narrowness_of);
    case Policy::Maximal: {
      const auto score = [](const Literal& literal) { return std::pair(literal.is_eligible, narrowness_of(literal)); };
      return maximal == 1 ? nullptr : best_of(literals, is_negative, score);
    }
    case Policy::Specific: {
      const Literal* best = best_of(literals, any, specificity_of);
      const auto is_allowed = [&](const Literal& literal) {
        return is_negative(literal) && (literal.is_eligible || is_negative(*best) || !best->is_eligible);
      };
      return best_of(literals, is_allowed, specificity_of);
    }
    case Policy::Fewest: return with_fewest_partners(literals);
    case Policy::Eager: return best_of(literals, any, specificity_of);
  }
  return nullptr;
}

// The literals come most specific first, which settles ties.
const Literal* Selection::with_fewest_partners(const std::vector<Literal>& literals) {
  if (std::ranges::none_of(literals, is_negative)) return nullptr;
  const Literal* best = nullptr;
  size_t least = SIZE_MAX;
  size_t of_maximal = 0;
  size_t maximal = 0;
  for (const Literal& literal : literals) {
    if (!is_negative(literal) && !literal.is_eligible) continue;
    const size_t count = generator_.count_partners(literal);
    if (literal.is_eligible) {
      of_maximal += count;
      ++maximal;
    }
    if (is_negative(literal) && count < least) {
      least = count;
      best = &literal;
    }
  }
  const bool is_lone_and_first = maximal == 1 && literals.front().is_eligible;
  return of_maximal < least || (of_maximal == least && is_lone_and_first) ? nullptr : best;
}

}  // namespace herbrand::saturation
