#include "engine/recfun/generalizer.hpp"

#include <algorithm>

namespace herbrand::recfun {
namespace {

constexpr uint64_t kQuickTest = 3000;
constexpr uint64_t kThoroughTest = 15'000;
constexpr uint32_t kLargestGuess = 60;

}  // namespace

Generalizer::Generalizer(Vocabulary& vocabulary, GoalSteps& steps, uint64_t seed)
    : vocabulary_(vocabulary),
      terms_(vocabulary.terms),
      steps_(steps),
      narrowing_(vocabulary.environment, vocabulary.program, seed) {}

TestResult Generalizer::test(const Facts& facts, bool is_thorough) {
  if (std::ranges::any_of(facts, [&](Term fact) { return terms_.has_quantifier(fact); })) return TestResult::Unclear;
  if (const auto known = tested_.find(facts); known != tested_.end()) {
    if (known->second.result != TestResult::Survives || known->second.is_thorough >= is_thorough) {
      return known->second.result;
    }
  }
  TestResult result = TestResult::Survives;
  for (const Narrowing::Order order : {Narrowing::Order::Smallest, Narrowing::Order::Random}) {
    narrowing_.start(facts, order);
    const Narrowing::Outcome outcome = narrowing_.run(is_thorough ? kThoroughTest : kQuickTest);
    if (outcome == Narrowing::Outcome::Found) {
      const bool is_doubtful = std::ranges::any_of(narrowing_.open_operators(), [&](Term like) {
        return terms_.kind(like) == Kind::Apply && distrusted_.contains(terms_.symbol(like));
      });
      result = is_doubtful ? TestResult::Unclear : TestResult::Fails;
    }
    if (outcome != Narrowing::Outcome::Paused) break;
  }
  tested_[facts] = {result, is_thorough};
  vocabulary_.spend(20);
  return result;
}

bool Generalizer::adopt(Goal& goal, Facts facts) {
  if (test(facts) != TestResult::Survives) return false;
  goal.facts = std::move(facts);
  return true;
}

// Instances of the hypothesis stand last, and have mostly been used up.
void Generalizer::drop_facts(Goal& goal) {
  for (size_t i = goal.facts.size(); i-- > 0 && goal.facts.size() > 1;) {
    Facts fewer = goal.facts;
    fewer.erase(fewer.begin() + i);
    adopt(goal, std::move(fewer));
  }
  vocabulary_.journal.end_move(goal);
}

void Generalizer::abstract_subterms(Goal& goal, bool only_shared) {
  std::vector<Term> parts = vocabulary_.subterms(goal.facts);
  std::vector<Term> uses;
  for (const Term part : parts) uses.insert(uses.end(), terms_.args(part).begin(), terms_.args(part).end());
  if (only_shared) std::erase_if(parts, [&](Term part) { return std::ranges::count(uses, part) < 2; });
  std::erase_if(parts, [&](Term part) { return terms_.arity(part) == 0 || terms_.sort(part) == kBool; });
  std::ranges::stable_sort(parts, std::greater(), [&](Term part) { return vocabulary_.size(part); });
  for (const Term part : parts) {
    Facts general = goal.facts;
    const Term variable = vocabulary_.variable(terms_.sort(part), goal.next_variable);
    for (Term& fact : general) fact = vocabulary_.replace(fact, part, variable);
    if (general == goal.facts || !adopt(goal, std::move(general))) continue;
    ++goal.next_variable;
    vocabulary_.journal.bind(Binding::Way::Same, part, {&variable, 1});
  }
  vocabulary_.journal.end_move(goal);
}

// From f(a, b) != f(a, c) follows b != c.
void Generalizer::cancel_context(Goal& goal) {
  for (size_t i = 0; i < goal.facts.size();) {
    const Term atom = vocabulary_.atom(goal.facts[i]);
    Facts inner = goal.facts;
    size_t differences = 0;
    if (atom != goal.facts[i] && terms_.kind(atom) == Kind::Eq) {
      const Term left = terms_.arg(atom, 0);
      const Term right = terms_.arg(atom, 1);
      const bool is_shared =
          vocabulary_.is_call(left) && vocabulary_.is_call(right) && terms_.symbol(left) == terms_.symbol(right);
      for (size_t j = 0; is_shared && j < terms_.arity(left); ++j) {
        if (terms_.arg(left, j) == terms_.arg(right, j)) continue;
        inner[i] = terms_.negate(terms_.make(Kind::Eq, {terms_.arg(left, j), terms_.arg(right, j)}));
        ++differences;
      }
    }
    if (differences != 1 || !adopt(goal, std::move(inner))) ++i;
  }
  vocabulary_.journal.end_move(goal);
}

std::vector<Term> Generalizer::lemmas_for(const Goal& goal) {
  if (const auto known = guesses_.find(goal.facts); known != guesses_.end()) return known->second;
  std::vector<Term> lemmas;
  const auto offer = [&](const Goal& guess) {
    std::vector<Term> variables;
    const Term lemma = vocabulary_.lemma_of(guess.facts, variables);
    if (vocabulary_.size(lemma) > kLargestGuess || std::ranges::find(lemmas, lemma) != lemmas.end()) return;
    if (test(guess.facts, true) == TestResult::Fails) return;
    lemmas.push_back(lemma);
    vocabulary_.journal.note_guess(goal, guess, lemma, variables);
  };
  const auto offer_reduced = [&](Goal guess) {
    drop_facts(guess);
    cancel_context(guess);
    abstract_subterms(guess, true);
    abstract_subterms(guess, false);
    offer(guess);
  };
  // A hypothesis can allow a generalisation that is false without it, and the other way round.
  Goal general{goal.facts, {}, goal.next_variable, goal.stage};
  if (goal.facts.size() > 1) abstract_subterms(general, true);
  if (general.facts != goal.facts) {
    const Goal unreduced = general;
    offer_reduced(steps_.normalize(general) ? general : unreduced);
  }
  offer_reduced(goal);
  std::ranges::stable_sort(lemmas, {}, [&](Term lemma) { return vocabulary_.size(lemma); });
  if (lemmas.empty()) offer(goal);
  return guesses_[goal.facts] = lemmas;
}

}  // namespace herbrand::recfun
