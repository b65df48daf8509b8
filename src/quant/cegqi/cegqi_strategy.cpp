#include "quant/cegqi/cegqi_strategy.hpp"

#include <algorithm>

#include "quant/game/player.hpp"

namespace herbrand::quant {
namespace {

constexpr uint64_t kFirstCounterexampleWork = 30'000;

// Whether some variable is below no uninterpreted function.
bool has_variable_outside_functions(const Quantifier& quantifier) {
  std::vector<bool> is_below(quantifier.slots.size());
  for (size_t id = quantifier.slots.size(); id-- > 0;) {
    const Slot& slot = quantifier.slots[id];
    if (slot.kind != Kind::Apply && !is_below[id]) continue;
    for (const SlotId arg : slot.args) is_below[arg] = true;
  }
  return std::count(is_below.begin(), is_below.begin() + quantifier.variable_count(), false) > 0;
}

class CegqiStrategy final : public Strategy {
 public:
  explicit CegqiStrategy(const Context& context) : context_(context), blocks_(context.ground.environment()) {}

  void run_round(Turn turn) override {
    if (turn != Turn::LastResort) ++round_;
    std::vector<Quantifier*> due;
    context_.budget.charge(context_.asserted.size());
    for (Quantifier* quantifier : context_.asserted) {
      const Target& target = target_of(*quantifier);
      const bool is_unsettled = target.last_round < round_ || target.ran_out;
      const bool is_due = turn == Turn::LastResort ? is_unsettled : round_ >= target.next_round;
      if (is_due && target.service != Service::Never) due.push_back(quantifier);
    }
    if (due.empty()) return;
    // A round may be cut short, so those that have waited longest go first.
    std::ranges::stable_sort(due, {},
                             [&](const Quantifier* quantifier) { return targets_[quantifier->id].last_round; });
    Model model(context_.rewriter, context_.budget);
    std::vector<Term> values;
    context_.ground.build_model(model, values);
    for (Quantifier* quantifier : due) {
      challenge(*quantifier, model);
      // The branch is not given up while a search for a counterexample is open: the turn ends instead.
      if (turn == Turn::LastResort && targets_[quantifier->id].ran_out) context_.budget.end_slice_at(0);
      if (context_.ground.in_conflict() || context_.budget.slice_over()) return;
    }
  }

 private:
  enum class Service : uint8_t {
    Unknown,
    Always,     // its counterexamples are true ones
    Sparingly,  // they are guesses, and get rarer
    LastResort,
    Never,
  };
  struct Target {
    Service service = Service::Unknown;
    std::unique_ptr<game::Player> attacker;
    uint64_t work = kFirstCounterexampleWork;
    uint64_t attempts = 0;
    uint64_t last_round = 0;
    uint64_t next_round = 0;
    bool ran_out = false;
  };

  Service service_for(const Quantifier& quantifier) {
    context_.budget.charge(4 * quantifier.slots.size());
    const game::Fragment fragment = game::fragment_of(context_.terms, {&quantifier.term, 1});
    if (fragment == game::Fragment::Foreign) return Service::Never;
    if (fragment == game::Fragment::Functions) {
      return has_variable_outside_functions(quantifier) ? Service::Sparingly : Service::LastResort;
    }
    return context_.terms.has_quantifier(context_.terms.body(quantifier.term)) ? Service::Sparingly : Service::Always;
  }

  Target& target_of(const Quantifier& quantifier) {
    if (quantifier.id >= targets_.size()) targets_.resize(quantifier.id + 1);
    Target& target = targets_[quantifier.id];
    if (target.service != Service::Unknown) return target;
    target.service = service_for(quantifier);
    if (target.service == Service::LastResort) target.next_round = UINT64_MAX;
    return target;
  }

  void challenge(Quantifier& quantifier, Model& model) {
    Target& target = targets_[quantifier.id];
    game::Block& block = blocks_.of(quantifier.term);
    if (!target.attacker) {
      target.attacker = std::make_unique<game::Player>(context_.ground.environment(), context_.options, blocks_);
      target.attacker->attack(block);
    }
    target.last_round = round_;
    if (target.service == Service::Sparingly) target.next_round = round_ + ++target.attempts / 2;
    game::Player& attacker = *target.attacker;
    attacker.fix_parameters(model);
    if (!finds_counterexample(target)) return;
    const std::vector<Term> witnesses = attacker.witnesses(block.variables);
    context_.gate.insist(quantifier, Terms(witnesses), context_.origin);
    if (target.service != Service::Always) {
      attacker.add_parameters(context_.rewriter.substitute(context_.terms.body(quantifier.term), witnesses));
    }
  }

  // A search that runs out of work gets twice as much, but only after as many rounds again.
  bool finds_counterexample(Target& target) {
    const Slice slice(context_.budget, target.work);
    const game::Move outcome = target.attacker->move();
    target.ran_out = outcome == game::Move::Paused;
    if (target.ran_out) {
      target.work *= 2;
      target.next_round = std::max(target.next_round, 2 * round_);
    }
    return outcome == game::Move::Made;
  }

  Context context_;
  game::Blocks blocks_;
  std::vector<Target> targets_;  // by quantifier
  uint64_t round_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_cegqi_strategy(const Context& context) {
  return std::make_unique<CegqiStrategy>(context);
}

}  // namespace herbrand::quant
