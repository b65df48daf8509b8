// Syntax-guided instantiation (Niemetz, Preiner, Reynolds, Barrett and Tinelli): instances are the smallest terms of a
// grammar, seeded with the quantifier's own ground terms, at which the body is false in the current model.
//
// The original has the datatype solver propose the terms. Here they are enumerated, one for each value, and swept by
// evaluation. Where none will do, a sub-search says if there is a counterexample at all, and its values are the
// constants.
//
//   forall x. x != f(a) + 1:   over the seed f(a), the terms f(a), 0, 1, 2f(a) pass, and f(a) + 1 is the instance
#include "quant/syntax/syqi_strategy.hpp"

#include <algorithm>

#include "quant/mbqi/mbqi_strategy.hpp"
#include "quant/syntax/grammar.hpp"

namespace herbrand::quant {
namespace {

constexpr size_t kSyqiTermsPerInstance = 32;
constexpr size_t kMostSyqiTerms = 3000;

class SyqiStrategy final : public MbqiStrategy {
 public:
  using MbqiStrategy::MbqiStrategy;

 private:
  bool sweep(Quantifier& quantifier) override {
    Grammar& grammar = grammar_of(quantifier);
    const size_t limit = std::min(kMostSyqiTerms, kSyqiTermsPerInstance * (1 + quantifier.instances_on_branch));
    std::deque<std::vector<Member>> lists;
    HashMap<Sort, Range> by_sort;
    std::vector<Range> ranges;
    for (const Sort sort : quantifier.sorts) {
      if (!by_sort.contains(sort)) by_sort[sort] = {lists.emplace_back(list_terms(grammar, sort, limit))};
      ranges.push_back(by_sort[sort]);
    }
    sweep_ranges(quantifier, ranges);
    return false;
  }

  std::vector<Member> list_terms(Grammar& grammar, Sort sort, size_t limit) {
    std::vector<Member> members;
    HashSet<Term> values;
    const uint64_t count = candidate_->values().cardinalities().count(sort);
    for (size_t index = 0; index < limit && members.size() < count; ++index) {
      const Term term = grammar.term(sort, index);
      if (!term) break;
      context_.budget.charge(8);
      const Term value =
          context_.terms.has_quantifier(term) ? candidate_->model().evaluate(term) : candidate_->value_of(term);
      if (value && values.insert(value).second) members.push_back({value, term});
    }
    if (members.empty()) members.push_back({candidate_->values().default_value(sort), Term()});
    return members;
  }

  Grammar& grammar_of(const Quantifier& quantifier) {
    if (quantifier.id >= grammars_.size()) grammars_.resize(quantifier.id + 1);
    std::unique_ptr<Grammar>& grammar = grammars_[quantifier.id];
    if (grammar) return *grammar;
    const Shape& shape = shapes_.of(quantifier);
    Vocabulary seeds;
    for (const Term term : shape.closed) seeds.add_leaf(term);
    for (const Shape::Boundary& boundary : shape.boundaries) seeds.add_leaf(boundary.term);
    Vocabulary local;
    local.add_symbols_of(context_.ground.environment(), context_.terms.body(quantifier.term));
    for (const Term constant : local.leaves) seeds.add_leaf(constant);
    grammar = std::make_unique<Grammar>(context_.ground.environment(), seeds);
    return *grammar;
  }

  std::vector<std::unique_ptr<Grammar>> grammars_;  // by quantifier
};

}  // namespace

std::unique_ptr<Strategy> make_syqi_strategy(const Context& context) { return std::make_unique<SyqiStrategy>(context); }

}  // namespace herbrand::quant
