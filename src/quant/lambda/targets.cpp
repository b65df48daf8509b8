#include "quant/lambda/targets.hpp"

#include <algorithm>

namespace herbrand::lambda {
namespace {

constexpr uint32_t kMostTargetsOfFormula = 300;
constexpr uint32_t kMostConjoinedFacts = 8;
constexpr uint32_t kAxiomPrice = 2;

}  // namespace

void Targets::add_problem(Terms formulas) {
  const TermStore& terms = environment_.terms;
  std::vector<std::vector<Term>> about_witnesses;
  HashMap<Symbol, size_t> by_witness;
  std::vector<Term> goals;
  std::vector<Term> axioms;
  for (const Term formula : formulas) {
    HashSet<Symbol> witnesses;
    for_some_subterms(environment_, formula, kMostTargetsOfFormula, [&](Term part) {
      if (terms.kind(part) != Kind::Apply || terms.info(terms.symbol(part)).kind != SymbolKind::Skolem) return;
      if (terms.kind(formula) == Kind::Forall && !terms.is_closed(part)) return;
      if (!witnesses.insert(terms.symbol(part)).second) return;
      const size_t index = by_witness.try_emplace(terms.symbol(part), about_witnesses.size()).first->second;
      if (index == about_witnesses.size()) about_witnesses.emplace_back();
      about_witnesses[index].push_back(formula);
    });
    (witnesses.empty() && terms.kind(formula) == Kind::Forall ? axioms : goals).push_back(formula);
  }
  for (const std::vector<Term>& facts : about_witnesses) {
    if (facts.size() <= kMostConjoinedFacts) add(environment_.rewriter.make(Kind::And, facts), 0);
  }
  for (const Term formula : goals) add(formula, 0);
  for (const Term formula : axioms) add(formula, kAxiomPrice);
}

void Targets::add(Term closed, uint32_t price) {
  TermStore& terms = environment_.terms;
  if (seen_.contains(closed) || terms.depth(closed) > kHighestFormula) return;
  std::vector<Term> queue{closed};
  for (size_t next = 0; next < std::min<size_t>(queue.size(), kMostTargetsOfFormula); ++next) {
    const Term term = queue[next];
    environment_.budget.charge(10);
    if (!seen_.insert(term).second) continue;
    file(term, price);
    if (!terms.is_binder(term)) {
      queue.insert(queue.end(), terms.args(term).begin(), terms.args(term).end());
    } else if (!bare_symbol(terms, term)) {
      queue.push_back(environment_.rewriter.substitute(terms.body(term), parameters_.make(terms.binder(term).sorts)));
    }
  }
}

void Targets::file(Term term, uint32_t price) {
  TermStore& terms = environment_.terms;
  const Kind kind = terms.kind(term);
  if (kind == Kind::Lambda) {
    const Symbol symbol = bare_symbol(terms, term);
    if (symbol && (parameters_.contains(symbol) || !symbols_.insert(symbol).second)) return;
    return list(pair_key(kFunctions, terms.sort(term).id)).push_back({term, price});
  }
  if (kind == Kind::Not || terms.is_atomic_value(term) || parameters_.is_flexible(term)) return;
  if (terms.arity(term) > 0) list(key_of(term)).push_back({term, price});
  if (terms.sort(term) == kBool && terms.arity(term) > 0) list(pair_key(kFormulas, 0)).push_back({term, price});
  if (kind == Kind::Apply && terms.arity(term) > 0 && symbols_.insert(terms.symbol(term)).second) {
    const Term function = terms.apply(terms.symbol(term));
    list(pair_key(kFunctions, terms.sort(function).id)).push_back({function, price});
  }
}

uint64_t Targets::key_of(Term term) const {
  const TermStore& terms = environment_.terms;
  if (parameters_.is_flexible(term)) return pair_key(kFormulas, 0);
  const Kind kind = terms.kind(term);
  uint32_t detail = terms.payload(term);
  if (kind == Kind::Eq) detail = terms.sort(terms.arg(term, 0)).id;
  if (kind == Kind::Forall) detail = terms.binder(term).sorts[0].id;
  return pair_key(static_cast<uint32_t>(kind), detail);
}

Targets::List& Targets::list(uint64_t key) {
  List*& found = by_key_[key];
  if (found == nullptr) found = &lists_.emplace_back();
  return *found;
}

}  // namespace herbrand::lambda
