#include "term/closure.hpp"

#include <algorithm>

#include "term/substitution.hpp"
#include "term/traversal.hpp"

namespace herbrand {
namespace {

// In subterms, counted as a tree. It bounds the recursion too.
constexpr int kLargestCode = 400;
constexpr uint32_t kHighestMatchedTerm = 200;

class Capturer {
 public:
  Capturer(Rewriter& rewriter, Budget& budget) : rewriter_(rewriter), terms_(rewriter.terms()), budget_(budget) {}

  Term run(Term lambda) {
    const Term code = code_of_arguments(lambda, 0);
    if (room_ >= 0) return terms_.closure(code, captured_);
    captured_ = free_variables(terms_, lambda);
    std::vector<Term> holes(terms_.free_limit(lambda));
    for (uint32_t i = 0; i < captured_.size(); ++i) {
      holes[terms_.payload(captured_[i])] = terms_.var(i, terms_.sort(captured_[i]));
    }
    return terms_.closure(rewriter_.substitute(lambda, holes), captured_);
  }

 private:
  // Whether it uses one of the `count` variables that follow the `inner` ones.
  bool uses(Term term, uint32_t inner, uint32_t count) {
    if (terms_.free_limit(term) <= inner) return false;
    if (terms_.free_limit(term) <= inner + count) return true;
    budget_.charge();
    if (--scan_room_ < 0 || terms_.depth(term) > kLargestCode) room_ = -1;
    inner = count_binders(terms_)(term, inner, 0);
    return room_ < 0 || std::ranges::any_of(terms_.args(term), [&](Term arg) { return uses(arg, inner, count); });
  }

  Term code_of(Term term, uint32_t bound) {
    budget_.charge(6);
    const Kind kind = terms_.kind(term);
    if (--room_ < 0 || kind == Kind::Numeral) return term;
    if (kind == Kind::Pattern || kind == Kind::NoPattern || uses(term, 0, bound)) return code_of_arguments(term, bound);
    captured_.push_back(terms_.is_closed(term) ? term : rewriter_.substitute(term, std::vector<Term>(bound)));
    return terms_.var(bound + captured_.size() - 1, terms_.sort(term));
  }

  Term code_of_arguments(Term term, uint32_t bound) {
    bound = count_binders(terms_)(term, bound, 0);
    std::vector<Term> args(terms_.args(term).begin(), terms_.args(term).end());
    for (Term& arg : args) arg = code_of(arg, bound);
    return room_ < 0 ? term : terms_.with_args(term, args);
  }

  Rewriter& rewriter_;
  TermStore& terms_;
  Budget& budget_;
  std::vector<Term> captured_;
  int room_ = kLargestCode;
  int scan_room_ = 20 * kLargestCode;
};

Term lift_closures(Rewriter& rewriter, Budget& budget, Term term, HashMap<Term, Term>& cache) {
  TermStore& terms = rewriter.terms();
  if (terms.is_closed(term) || !terms.is_higher_order(term) || terms.depth(term) > kHighestMatchedTerm) return term;
  if (const auto known = cache.find(term); known != cache.end()) return known->second;
  budget.charge(8);
  const Term like = terms.kind(term) == Kind::Lambda ? closure_of(rewriter, budget, term) : term;
  std::vector<Term> args(terms.args(like).begin(), terms.args(like).end());
  for (Term& arg : args) arg = lift_closures(rewriter, budget, arg, cache);
  return cache[term] = terms.with_args(like, args);
}

}  // namespace

Term closure_of(Rewriter& rewriter, Budget& budget, Term lambda) { return Capturer(rewriter, budget).run(lambda); }

Term with_closures(Rewriter& rewriter, Budget& budget, Term term) {
  HashMap<Term, Term> cache;
  return lift_closures(rewriter, budget, term, cache);
}

}  // namespace herbrand
