#include "engine/recfun/instances.hpp"

#include <algorithm>

namespace herbrand::recfun {
namespace {

constexpr size_t kMostPartialMatches = 32;

bool extends(const Match& wider, const Match& narrower) {
  return std::ranges::equal(wider.values, narrower.values, [](Term a, Term b) { return !b || a == b; });
}

}  // namespace

std::vector<Match> find_matches(Vocabulary& vocabulary, Term formula, size_t variables, Terms goal_subterms) {
  const TermStore& terms = vocabulary.terms;
  std::vector<Term> patterns = vocabulary.subterms({&formula, 1});
  std::erase_if(patterns, [&](Term part) { return !vocabulary.is_call(part) || terms.is_closed(part); });
  std::ranges::stable_sort(patterns, std::greater(), [&](Term part) { return vocabulary.size(part); });
  std::vector<Match> matches{{std::vector<Term>(variables)}};
  std::vector<Term> values;
  for (const Term pattern : patterns) {
    for (size_t i = 0, count = matches.size(); i < count; ++i) {
      bool is_found = false;
      vocabulary.spend(1 + goal_subterms.size() / 4);
      for (const Term target : goal_subterms) {
        if (terms.payload(target) != terms.payload(pattern)) continue;
        values = matches[i].values;
        if (!vocabulary.match(pattern, target, values)) continue;
        if (values == matches[i].values) {
          is_found = true;
        } else if (matches.size() < kMostPartialMatches) {
          matches.push_back({values, matches[i].missed, matches[i].found + 1});
        }
      }
      ++(is_found ? matches[i].found : matches[i].missed);
    }
  }
  std::ranges::stable_sort(matches, std::greater(), &Match::found);
  std::vector<Match> best;
  for (Match& match : matches) {
    const auto is_wider = [&](const Match& other) { return extends(other, match); };
    if (match.found > 0 && std::ranges::none_of(best, is_wider)) best.push_back(std::move(match));
  }
  return best;
}

}  // namespace herbrand::recfun
