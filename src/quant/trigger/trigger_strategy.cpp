// Instantiation by triggers. Cheap matches are taken before each decision; the others wait for a round, which takes
// the cheapest. Reserve triggers are not even matched until nothing cheaper than their surcharge is left.
#include "quant/trigger/trigger_strategy.hpp"

#include <utility>

#include "quant/trigger/matcher.hpp"
#include "util/options.hpp"

namespace herbrand::quant {
namespace {

class TriggerStrategy final : public Strategy {
 public:
  explicit TriggerStrategy(const Context& context)
      : context_(context), primary_(context_, 0), reserve_(context_, context.options.reserve_price) {}

  void quantifier_asserted(Quantifier& quantifier) override {
    if (quantifier.id == reserve_triggers_.size()) {
      Triggers triggers = choose_triggers(context_.rewriter, context_.budget, context_.options, quantifier.term);
      primary_.add(quantifier, triggers.primary);
      reserve_triggers_.push_back(std::move(triggers.reserve));
    }
    primary_.enable(quantifier);
    if (!context_.options.match_bodies) return;
    for (const Slot& slot : quantifier.slots) {
      if (slot.is_closed && !slot.is_formula) context_.ground.introduce(slot.term, quantifier.generation, true);
    }
  }

  void before_merge(Node root, Node absorbed) override {
    primary_.before_merge(root, absorbed);
    reserve_.before_merge(root, absorbed);
  }

  void propagate() override {
    if (context_.options.eager_price == 0 || context_.budget.slice_over()) return;
    primary_.match();
    context_.gate.release_cheapest(context_.options.eager_price);
  }

  void run_round(Turn turn) override {
    Gate& gate = context_.gate;
    const uint64_t admitted_before = gate.admitted();
    const uint32_t highest = context_.options.highest_price;
    const uint32_t limit =
        turn == Turn::LastResort ? (highest > 0 ? highest : UINT32_MAX - 1) : context_.options.round_price;
    const uint32_t reserve_price = context_.options.reserve_price;
    while (gate.admitted() == admitted_before && !context_.budget.slice_over() && !context_.ground.in_conflict()) {
      primary_.match();
      if (reserve_price > 0 && std::min(gate.lowest_price(), primary_.renewal_price()) > reserve_price) match_reserve();
      const uint32_t renewal = std::min(primary_.renewal_price(), reserve_.renewal_price());
      if (std::min(renewal, gate.lowest_price()) > limit) return;
      if (renewal < gate.lowest_price()) {
        primary_.renew(renewal);
        reserve_.renew(renewal);
      } else {
        gate.release_cheapest(gate.lowest_price());
      }
    }
  }

 private:
  // Most proofs never get here, so these triggers are compiled late.
  void match_reserve() {
    for (size_t i = reserve_enabled_; i < context_.asserted.size(); ++i) {
      Quantifier& quantifier = *context_.asserted[i];
      reserve_.add(quantifier, std::exchange(reserve_triggers_[quantifier.id], {}));
      reserve_.enable(quantifier);
    }
    context_.trail.set(reserve_enabled_, context_.asserted.size());
    reserve_.match();
  }

  const Context context_;
  Matcher primary_;
  Matcher reserve_;
  std::vector<std::vector<Trigger>> reserve_triggers_;  // by quantifier, until compiled
  size_t reserve_enabled_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_trigger_strategy(const Context& context) {
  return std::make_unique<TriggerStrategy>(context);
}

}  // namespace herbrand::quant
