#include "preprocess/premises.hpp"

#include <algorithm>

#include "preprocess/workspace.hpp"
#include "term/traversal.hpp"

namespace herbrand {
namespace {

// Many facts can share one huge subterm.
constexpr uint32_t kMostTermsPerPremise = 20'000;

std::vector<std::vector<Symbol>> symbols_of_each(const TermStore& terms, Budget& budget,
                                                 const std::vector<Fact>& facts) {
  std::vector<std::vector<Symbol>> lists(facts.size());
  std::vector<size_t> last_fact(terms.symbol_count(), SIZE_MAX);
  TermSet seen;
  for (size_t i = 0; i < facts.size(); ++i) {
    seen.clear();
    uint32_t entered = 0;
    walk(
        terms, facts[i].formula, [&](Term term) { return seen.insert(term) && ++entered < kMostTermsPerPremise; },
        [&](Term term) {
          budget.charge();
          if (terms.kind(term) != Kind::Apply || std::exchange(last_fact[terms.payload(term)], i) == i) return;
          lists[i].push_back(terms.symbol(term));
        });
  }
  return lists;
}

// By symbol, the facts that are about it.
std::vector<std::vector<uint32_t>> index_by_topic(const std::vector<std::vector<Symbol>>& lists, size_t symbol_count,
                                                  uint64_t tolerance) {
  std::vector<uint64_t> occurrences(symbol_count);
  for (const std::vector<Symbol>& symbols : lists) {
    for (const Symbol symbol : symbols) ++occurrences[symbol.id];
  }
  std::vector<std::vector<uint32_t>> index(symbol_count);
  for (size_t i = 0; i < lists.size(); ++i) {
    // A symbol of this fact alone, such as a Skolem function, can never lead here.
    uint64_t rarest = UINT32_MAX;
    for (const Symbol symbol : lists[i]) {
      if (occurrences[symbol.id] > 1) rarest = std::min(rarest, occurrences[symbol.id]);
    }
    for (const Symbol symbol : lists[i]) {
      if (occurrences[symbol.id] * 100 <= rarest * tolerance) index[symbol.id].push_back(i);
    }
  }
  return index;
}

}  // namespace

void guess_goals(const TermStore& terms, std::vector<Assertion>& assertions) {
  if (std::ranges::any_of(assertions, &Assertion::is_goal)) return;
  const auto is_negation = [&](const Assertion& assertion) { return terms.kind(assertion.formula) == Kind::Not; };
  const bool has_negation = std::ranges::any_of(assertions, is_negation);
  for (Assertion& assertion : assertions) {
    assertion.is_goal = has_negation ? is_negation(assertion) : terms.kind(assertion.formula) != Kind::Forall;
  }
}

std::vector<uint32_t> distances_from_goal(const TermStore& terms, Budget& budget, const std::vector<Fact>& facts,
                                          uint64_t tolerance) {
  std::vector<uint32_t> distances(facts.size());
  if (std::ranges::none_of(facts, &Fact::is_goal)) return distances;
  const std::vector<std::vector<Symbol>> lists = symbols_of_each(terms, budget, facts);
  std::vector<std::vector<uint32_t>> about = index_by_topic(lists, terms.symbol_count(), tolerance);
  std::vector<uint32_t> reached;
  for (size_t i = 0; i < facts.size(); ++i) {
    if (facts[i].is_goal) reached.push_back(i);
    if (!facts[i].is_goal && !lists[i].empty()) distances[i] = kUnrelated;
  }
  for (size_t next = 0; next < reached.size(); ++next) {
    const uint32_t from = reached[next];
    for (const Symbol symbol : lists[from]) {
      for (const uint32_t fact : std::exchange(about[symbol.id], {})) {
        if (distances[fact] != kUnrelated) continue;
        distances[fact] = distances[from] + 1;
        reached.push_back(fact);
      }
    }
  }
  return distances;
}

void select_premises(Workspace& workspace) {
  const std::vector<Fact> facts = workspace.take_facts();
  const std::vector<uint32_t> distances =
      distances_from_goal(workspace.terms, workspace.budget, facts, workspace.options.premise_tolerance);
  for (size_t i = 0; i < facts.size(); ++i) {
    if (distances[i] <= workspace.options.premise_depth || !workspace.terms.has_quantifier(facts[i].formula)) {
      workspace.add(facts[i]);
    } else {
      workspace.note_loss(distances[i] == kUnrelated ? Loss::UnrelatedPremises : Loss::DistantPremises);
    }
  }
}

}  // namespace herbrand
