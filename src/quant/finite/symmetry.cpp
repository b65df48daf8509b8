#include "quant/finite/symmetry.hpp"

#include <algorithm>

namespace herbrand::quant {
namespace {

// Later terms seldom are the first to take an element, and their clauses are long.
constexpr uint32_t kOrderedTermsPerElement = 3;

}  // namespace

Term is_element(TermStore& terms, Term term, uint32_t index) {
  const Term element = terms.element(index, terms.sort(term));
  return term == element ? kTrue : terms.make(Kind::Eq, {std::min(term, element), std::max(term, element)});
}

Symmetry::Symmetry(TermStore& terms, Budget& budget, const SortInference& sorts, Terms certain)
    : terms_(terms), budget_(budget), sorts_(sorts), cliques_(sorts.subsorts().size()) {
  find_cliques(certain);
}

// Greedily, from the terms with the most disequalities down.
void Symmetry::find_cliques(Terms certain) {
  const auto is_vertex = [&](Term term) {
    return terms_.kind(term) == Kind::Apply && sorts_.is_bounded(terms_.sort(term));
  };
  HashSet<uint64_t> edges;
  HashMap<Term, uint32_t> degrees;
  std::vector<Term> vertices;
  std::vector<Terms> given;
  for (const Term formula : certain) {
    const bool negated = terms_.kind(formula) == Kind::Not;
    const Term atom = negated ? terms_.arg(formula, 0) : formula;
    const Terms sides = terms_.args(atom);
    if (terms_.kind(atom) != (negated ? Kind::Eq : Kind::Distinct) || !std::ranges::all_of(sides, is_vertex)) continue;
    budget_.charge(5 * sides.size());
    if (!negated) {
      given.push_back(sides);
      continue;
    }
    for (const size_t i : {0, 1}) {
      edges.insert(pair_key(sides[i].id, sides[1 - i].id));
      if (degrees[sides[i]]++ == 0) vertices.push_back(sides[i]);
    }
  }
  std::ranges::stable_sort(vertices, std::greater(), [&](Term vertex) { return degrees.at(vertex); });
  for (const Term vertex : vertices) {
    std::vector<Term>& clique = cliques_[sorts_.subsort_of(vertex)];
    const auto is_neighbour = [&](Term member) { return edges.contains(pair_key(vertex.id, member.id)); };
    if (std::ranges::all_of(clique, is_neighbour)) clique.push_back(vertex);
  }
  for (const Terms members : given) {
    std::vector<Term>& clique = cliques_[sorts_.subsort_of(members[0])];
    if (members.size() > clique.size()) clique.assign(members.begin(), members.end());
  }
}

Sizes Symmetry::least_sizes() const {
  Sizes sizes(sorts_.dimensions().size(), 1);
  for (size_t i = 0; i < cliques_.size(); ++i) {
    uint32_t& size = sizes[sorts_.subsorts()[i].dimension];
    size = std::max<uint32_t>(size, cliques_[i].size());
  }
  return sizes;
}

// That for a smaller size is a prefix of it.
std::vector<Symmetry::Entry> Symmetry::sequence(uint32_t subsort, uint32_t size) const {
  if (size == 0) return {};
  const Subsort& members = sorts_.subsorts()[subsort];
  const std::vector<Term>& clique = cliques_[subsort];
  const auto fixed = static_cast<uint32_t>(clique.size());
  const size_t length = fixed + kOrderedTermsPerElement * (size - fixed + 1);
  const HashSet<Term> in_clique(clique.begin(), clique.end());
  std::vector<Entry> entries;
  entries.reserve(length);
  for (const Term term : clique) entries.push_back({term, fixed});
  for (const Term constant : members.constants) {
    if (entries.size() == length) break;
    if (!in_clique.contains(constant)) entries.push_back({constant, fixed});
  }
  if (entries.empty()) entries.push_back({terms_.element(0, members.sort), 0});
  for (uint32_t index = 0; index < size; ++index) {
    for (const Symbol map : members.self_maps) {
      if (entries.size() == length) break;
      const std::vector<Term> args(terms_.info(map).domain.size(), terms_.element(index, members.sort));
      entries.push_back({terms_.apply(map, args), std::max(fixed, index + 1)});
    }
  }
  budget_.charge(10 + 5 * entries.size());
  return entries;
}

void Symmetry::assert_order(ground::Solver& ground, const Sizes& before, const Sizes& after) const {
  for (uint32_t i = 0; i < cliques_.size(); ++i) {
    const uint32_t dimension = sorts_.subsorts()[i].dimension;
    if (after[dimension] > before[dimension]) assert_order(ground, i, before[dimension], after[dimension]);
  }
}

void Symmetry::assert_order(ground::Solver& ground, uint32_t subsort, uint32_t before, uint32_t after) const {
  const size_t old_length = sequence(subsort, before).size();
  const std::vector<Entry> entries = sequence(subsort, after);
  std::vector<Term> disjuncts;
  const auto assert_disjuncts = [&] {
    budget_.charge(5 * disjuncts.size());
    ground.assert_formula(disjuncts.size() == 1 ? disjuncts[0] : terms_.make(Kind::Or, disjuncts));
    disjuncts.clear();
  };
  for (uint32_t i = 0; i < entries.size(); ++i) {
    const Entry& entry = entries[i];
    const bool is_fixed = i < cliques_[subsort].size();
    const uint32_t first_new = i < old_length ? before : 0;
    if (i >= first_new && i < after) {
      for (uint32_t j = is_fixed ? i : 0; j <= i; ++j) disjuncts.push_back(is_element(terms_, entry.term, j));
      assert_disjuncts();
    }
    for (uint32_t j = std::max({entry.named + 1, first_new, 2U}); j <= i && j < after; ++j) {
      disjuncts.push_back(terms_.negate(is_element(terms_, entry.term, j)));
      for (uint32_t k = j - 1; k < i; ++k) disjuncts.push_back(is_element(terms_, entries[k].term, j - 1));
      assert_disjuncts();
    }
  }
}

}  // namespace herbrand::quant
