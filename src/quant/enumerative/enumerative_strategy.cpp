// Enumerative instantiation (Reynolds, Barbosa and Fontaine): for each quantifier, the least tuple of ground terms
// whose instance the branch does not entail.
//
// Terms are ordered by generation and age, and tuples by their largest term, so every tuple has finitely many before
// it. With kept instances that makes it refutationally complete for first-order logic with equality. Relevant domains
// come first, and all terms at intervals. A partial tuple that already satisfies the body is not extended.
//
//   forall x y. p(x, y), over a < b:   (a, a);  then (a, b), (b, a), (b, b)
#include "quant/enumerative/enumerative_strategy.hpp"

#include <algorithm>

#include "quant/enumerative/domains.hpp"
#include "util/options.hpp"

namespace herbrand::quant {
namespace {

constexpr uint64_t kRoundsPerFullDomain = 8;
// Each round walks again over the tuples that are done, so the longer that takes, the more it adds.
constexpr uint64_t kWorkPerExtraInstance = 3000;

class EnumerativeStrategy final : public Strategy {
 public:
  explicit EnumerativeStrategy(const Context& context)
      : context_(context), representatives_(context_), domains_(context_, representatives_) {}

  void quantifier_asserted(Quantifier& quantifier) override {
    if (quantifier.id == known_.size()) known_.push_back(&quantifier);
  }

  void run_round(Turn turn) override {
    if (turn == Turn::Fairness && ++passed_over_ % context_.options.enum_interval != 0) return;
    for (; with_domains_ < known_.size(); ++with_domains_) domains_.add(*known_[with_domains_]);
    is_exhaustive_ = turn == Turn::LastResort;
    representatives_.refresh(is_exhaustive_);
    domains_.refresh();
    const bool wants_all = is_exhaustive_ || ++round_ % kRoundsPerFullDomain == 0;
    if (wants_all || !add_instances(true)) add_instances(false);
  }

 private:
  bool add_instances(bool only_relevant) {
    const std::vector<Quantifier*>& asserted = context_.asserted;
    const uint64_t admitted_before = context_.gate.admitted();
    for (size_t step = 0; step < asserted.size() && !context_.ground.in_conflict(); ++step) {
      Quantifier& quantifier = *asserted[(first_ + step) % asserted.size()];
      ranges_.clear();
      for (uint32_t i = 0; i < quantifier.variable_count(); ++i) {
        ranges_.push_back(only_relevant ? domains_.of(quantifier, i) : representatives_.of_sort(quantifier.sorts[i]));
      }
      enumerate(quantifier);
      if (context_.budget.slice_over()) {
        first_ += step + 1;
        break;
      }
    }
    return context_.gate.admitted() > admitted_before;
  }

  void enumerate(Quantifier& quantifier) {
    started_ = context_.budget.work();
    added_ = 0;
    size_t stages = 0;
    for (const Nodes range : ranges_) stages = std::max(stages, range.size());
    for (size_t stage = 0; stage < stages; ++stage) {
      for (size_t pinned = 0; pinned < ranges_.size(); ++pinned) {
        if (stage < ranges_[pinned].size() && (stage > 0 || pinned == 0) && !walk(quantifier, stage, pinned)) return;
      }
    }
  }

  // Goes through the tuples in which `pinned` is the first variable to take the term at index `stage`, and no variable
  // takes a later one. Returns whether to go on.
  bool walk(Quantifier& quantifier, size_t stage, size_t pinned) {
    const size_t count = ranges_.size();
    binding_.assign(count, Node());
    indices_.assign(count, 0);
    const auto variable_at = [&](size_t depth) { return depth == 0 ? pinned : depth - (depth <= pinned ? 1 : 0); };
    const auto end_of = [&](size_t variable) {
      return std::min(ranges_[variable].size(), stage + (variable < pinned ? 0 : 1));
    };
    indices_[pinned] = stage;
    for (size_t depth = 0;;) {
      context_.budget.charge(2);
      const size_t variable = variable_at(depth);
      if (indices_[variable] == end_of(variable)) {
        if (depth-- == 0) return true;
        binding_[variable] = Node();
        indices_[variable] = 0;
        continue;
      }
      binding_[variable] = ranges_[variable][indices_[variable]++];
      if (depth + 1 < count) {
        if (context_.gate.entailment().evaluate(quantifier, binding_) != Truth::True) ++depth;
      } else if (context_.gate.insist(quantifier, Nodes(binding_), context_.origin)) {
        if (added_++ == 0) wanted_ = 1 + (context_.budget.work() - started_) / kWorkPerExtraInstance;
      }
      if (added_ > 0 &&
          (added_ >= wanted_ || context_.budget.work() - started_ > 3 * wanted_ * kWorkPerExtraInstance)) {
        return false;
      }
      if (context_.budget.slice_over() && context_.budget.work() - started_ > patience_) {
        patience_ *= 2;
        return false;
      }
    }
  }

  const Context context_;
  Representatives representatives_;
  Domains domains_;
  std::vector<Quantifier*> known_;
  size_t with_domains_ = 0;
  uint64_t round_ = 0;
  uint64_t passed_over_ = 0;
  size_t first_ = 0;
  bool is_exhaustive_ = false;
  uint64_t patience_ = 100'000;  // how far one quantifier may overrun a slice

  std::vector<Nodes> ranges_;
  std::vector<Node> binding_;
  std::vector<size_t> indices_;
  uint64_t started_ = 0;
  uint64_t added_ = 0;
  uint64_t wanted_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_enumerative_strategy(const Context& context) {
  return std::make_unique<EnumerativeStrategy>(context);
}

}  // namespace herbrand::quant
