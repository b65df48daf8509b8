#include "quant/saturation/relevance.hpp"

#include <algorithm>

namespace herbrand::saturation {
namespace {

constexpr size_t kMostGoalTerms = 200;

template <class Visit>
void for_each_symbol(const InputClause& clause, Visit visit) {
  for (const Cell cell : clause.cells) {
    if (!cell.is_variable() && !cell.is_equation()) visit(number_of(cell.head()));
  }
}

}  // namespace

std::vector<uint32_t> distances_from_goal(const Alphabet& alphabet, std::span<const InputClause> clauses) {
  std::vector<uint32_t> counts(alphabet.size());
  for (const InputClause& clause : clauses) for_each_symbol(clause, [&](uint32_t symbol) { ++counts[symbol]; });
  std::vector<uint32_t> distances(alphabet.size(), UINT32_MAX);
  std::vector<uint32_t> reached;
  const auto reach = [&](const InputClause& clause, uint32_t distance) {
    for_each_symbol(clause, [&](uint32_t symbol) {
      if (distances[symbol] != UINT32_MAX) return;
      distances[symbol] = distance;
      reached.push_back(symbol);
    });
  };
  std::vector<std::vector<const InputClause*>> triggered(alphabet.size());
  for (const InputClause& clause : clauses) {
    if (clause.is_from_goal) reach(clause, 0);
    uint32_t least = UINT32_MAX;
    for_each_symbol(clause, [&](uint32_t symbol) { least = std::min(least, counts[symbol]); });
    for_each_symbol(clause, [&](uint32_t symbol) {
      if (counts[symbol] <= 2 * least) triggered[symbol].push_back(&clause);
    });
  }
  for (size_t next = 0; next < reached.size(); ++next) {
    for (const InputClause* clause : triggered[reached[next]]) reach(*clause, distances[reached[next]] + 1);
  }
  return distances;
}

void ensure_goal(std::vector<InputClause>& clauses) {
  if (std::ranges::any_of(clauses, &InputClause::is_from_goal)) return;
  for (InputClause& clause : clauses) {
    clause.is_from_goal = true;
    for (const Flat literal : Row(clause.cells)) clause.is_from_goal &= literal->is_negative();
  }
}

void remove_pure_clauses(const Alphabet& alphabet, std::vector<InputClause>& clauses) {
  // By head: the clauses that hold it, and how many of these occurrences are left.
  std::vector<std::vector<uint32_t>> holders(4 * alphabet.size());
  std::vector<uint32_t> counts(holders.size());
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    for (const Flat literal : Row(clauses[i].cells)) {
      holders[literal->head()].push_back(i);
      ++counts[literal->head()];
    }
  }
  std::vector<Head> absent;
  for (Head head = 0; head < counts.size(); ++head) {
    if (counts[head] == 0) absent.push_back(head);
  }
  std::vector<bool> is_removed(clauses.size());
  while (!absent.empty()) {
    const Head pure = absent.back() ^ kNegated;
    absent.pop_back();
    if (alphabet[pure].meaning != Meaning::Predicate) continue;
    for (const uint32_t i : holders[pure]) {
      if (is_removed[i]) continue;
      is_removed[i] = true;
      for (const Flat literal : Row(clauses[i].cells)) {
        if (--counts[literal->head()] == 0) absent.push_back(literal->head());
      }
    }
  }
  std::vector<InputClause> rest;
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    if (!is_removed[i]) rest.push_back(std::move(clauses[i]));
  }
  clauses = std::move(rest);
}

void name_goal_terms(Alphabet& alphabet, std::vector<InputClause>& clauses) {
  std::vector<InputClause> definitions;
  HashSet<uint64_t> named;
  for (const InputClause& clause : clauses) {
    if (!clause.is_from_goal) continue;
    for (const Flat literal : Row(clause.cells)) {
      for (Flat term = after(literal) - 1; term != literal && named.size() < kMostGoalTerms; --term) {
        const Cells cells = cells_of(term);
        if (cells.size() == 1 || cells.size() + 2 > kMostCells || count_variables(cells) > 0) continue;
        if (alphabet.is_full() || !named.insert(hash_of(cells)).second) continue;
        const Head equality = alphabet[term->head()].equality;
        std::vector<Cell> equation{Cell::symbol(equality, cells.size() + 2)};
        equation.insert(equation.end(), cells.begin(), cells.end());
        equation.push_back(Cell::symbol(alphabet.add({Meaning::Function, 0, equality}), 1));
        definitions.push_back({std::move(equation), Inference::GoalName, 0, true});
      }
    }
  }
  clauses.insert(clauses.begin(), definitions.begin(), definitions.end());
}

}  // namespace herbrand::saturation
