#include "synth/game/controller.hpp"

#include <algorithm>

#include "synth/pausing.hpp"
#include "synth/symbolic/cover.hpp"
#include "synth/symbolic/relation.hpp"

namespace herbrand::synth {
namespace {

using sat::Bdd;
using sat::Edge;

// For the steps that only make the circuit smaller.
constexpr uint64_t kWorkToReach = 12'000'000;
constexpr uint64_t kWorkToForget = 20'000'000;
constexpr uint64_t kWorkForFunctions = 30'000'000;
constexpr size_t kMostCubes = 400;
// In gates: what reading one more latch is likely to cost.
constexpr size_t kPriceOfLatch = 4;

class ControllerBuilder {
 public:
  ControllerBuilder(const Specification& specification, const Arena& arena, const ZielonkaTree& tree, Space& space,
                    Budget& budget)
      : specification_(specification),
        arena_(arena),
        tree_(tree),
        space_(space),
        bdds_(space.bdds()),
        budget_(budget),
        circuit_(blank_circuit(specification)),
        outputs_(specification.signal_count),
        is_kept_(arena.latches.size()),
        is_needed_(arena.latches.size()) {}

  sat::Circuit build(const Strategy& strategy) {
    undecided_ = strategy.undecided;
    own_ = space_.cube(specification_.outputs);
    care_ = strategy.region;
    moves_ = strategy.moves;
    if (specification_.is_moore) moves_ = bdds_.forall(moves_, space_.cube(specification_.inputs));
    care_ = care_ & bdds_.forall(bdds_.exists(moves_, own_), space_.cube(specification_.inputs));
    rank_latches();
    within(kWorkToReach, [&] { narrow_to_reachable(); });
    for (int round = 0; round < 2; ++round) {
      within(kWorkToForget >> round, [&] { forget_variables(); });
      if (!within(kWorkToReach >> round, [&] { narrow_to_reachable(); })) break;
    }
    polish_until_ = budget_.work() + kWorkForFunctions;
    choose_outputs();
    within(kWorkToReach / 2, [&] { narrow_to_reachable(); });
    polish_until_ = budget_.work() + kWorkForFunctions / 2;
    build_latches();
    return std::move(circuit_);
  }

 private:
  template <class Step>
  bool within(uint64_t work, Step step) {
    bool is_done = true;
    bdds_.pause_at(budget_.work() + work);
    try {
      step();
    } catch (const Paused&) {
      is_done = false;
    }
    bdds_.pause_at(UINT64_MAX);
    return is_done;
  }

  [[nodiscard]] bool is_latch(uint32_t label) const { return label >= arena_.first_latch; }
  [[nodiscard]] const Latch& latch(uint32_t label) const { return arena_.latches[label - arena_.first_latch]; }

  // The latch that reads most is the first to go, and the counters are the last.
  void rank_latches() {
    std::vector<std::pair<size_t, uint32_t>> ranked;
    ranked.reserve(arena_.latches.size());
    for (const Latch& each : arena_.latches) {
      const bool is_counter = !tree_.counters.empty() && each.label >= tree_.counters.front().front();
      ranked.emplace_back(is_counter ? 0 : 1 + arena_.aig.support({&each.next, 1}, budget_).size(), each.label);
    }
    std::sort(ranked.rbegin(), ranked.rend());
    for (const auto& entry : ranked) dearest_first_.push_back(entry.second);
  }

  // Over the latches on which the moves depend, directly or not.
  void narrow_to_reachable() {
    std::vector<uint32_t> labels;
    std::vector<bool> is_listed(arena_.latches.size());
    const auto list = [&](uint32_t label) {
      if (!is_latch(label) || is_listed[label - arena_.first_latch]) return;
      is_listed[label - arena_.first_latch] = true;
      labels.push_back(label);
    };
    std::vector<Bdd> parts{bdds_.restrict(moves_, care_), undecided_};
    for (const Bdd& part : {parts[0], parts[1], care_}) {
      for (const uint32_t variable : bdds_.support(part)) list(space_.label_of(variable));
    }
    Bdd start = bdds_.constant(true);
    for (size_t i = 0; i < labels.size(); ++i) {
      const Latch& each = latch(labels[i]);
      for (const uint32_t label : arena_.aig.support({&each.next, 1}, budget_)) list(label);
      parts.push_back(space_.next(each.label) ^ ~space_.build(each.next));
      start = start & ~space_.now(each.label);
    }
    care_ = Relation(space_, labels, std::move(parts)).reachable(start, bdds_.constant(true));
  }

  void forget_variables() {
    std::vector<uint32_t> labels = dearest_first_;
    labels.insert(labels.end(), specification_.inputs.begin(), specification_.inputs.end());
    Bdd allowed = moves_ | ~care_;
    is_kept_.assign(is_kept_.size(), false);
    for (const uint32_t label : labels) {
      const Bdd blind = bdds_.forall(allowed, space_.now(label));
      if (blind == allowed || bdds_.exists(blind, own_).is_true()) {
        moves_ = allowed = blind;
      } else if (is_latch(label)) {
        is_kept_[label - arena_.first_latch] = true;
      }
    }
    for (const std::vector<uint32_t>& counter : tree_.counters) {
      const auto is_kept = [&](uint32_t label) { return is_kept_[label - arena_.first_latch]; };
      if (std::none_of(counter.begin(), counter.end(), is_kept)) continue;
      for (const uint32_t label : counter) is_kept_[label - arena_.first_latch] = true;
    }
  }

  // An output may read those before it.
  void choose_outputs() {
    const std::vector<uint32_t>& signals = specification_.outputs;
    Bdd care = care_;
    for (size_t i = 0; i < signals.size(); ++i) {
      const Bdd output = space_.now(signals[i]);
      const Bdd open = bdds_.exists(moves_, space_.cube(std::span(signals).subspan(i + 1)));
      const Bdd on = care & ~bdds_.restrict(open, ~output);
      const Bdd off = care & ~bdds_.restrict(open, output);
      const Choice choice = cheapest(on, off, {});
      outputs_[signals[i]] = circuit_.outputs[i].function = commit(choice.edge);
      care = care & (output ^ ~choice.function);
    }
    moves_ = std::move(care);
  }

  void build_latches() {
    const Bdd care = moves_ & care_;
    for (size_t i = 0; i < circuit_.latches.size(); ++i) {
      const Edge given = latch(circuit_.latches[i].label).next;
      Edge best =
          circuit_.aig.copy(arena_.aig, {&given, 1}, budget_, [&](uint32_t label) { return wire(label); }).front();
      if (price(best) > 0 && budget_.work() < polish_until_) {
        within(polish_until_ - budget_.work(), [&] {
          const Bdd next = space_.build(given);
          const Bdd matters = care & undecided_;
          best = cheapest(matters & next, matters & ~next, best).edge;
        });
      }
      best = commit(best);
      circuit_.latches[i].next = best;
    }
  }

  struct Choice {
    Edge edge;
    Bdd function;  // none for the one that was given
  };

  Choice cheapest(Bdd on, Bdd off, Edge given) {
    const Wiring wiring = [&](uint32_t variable) { return wire(space_.label_of(variable)); };
    Choice best{given, {}};
    size_t best_price = given ? price(given) : SIZE_MAX;
    const auto offer = [&](Edge edge, const Bdd& function) {
      if (!edge || price(edge) >= best_price) return;
      best = {edge, function};
      best_price = price(edge);
    };
    const auto offer_diagram = [&] {
      const Bdd function = bdds_.restrict(on, on | off);
      if (bdds_.size(function) <= best_price) offer(multiplexers(function, circuit_.aig, wiring), function);
    };
    const auto polish = [&] {
      for (const bool drops_all : {false, true}) {
        if (!drop_variables(on, off, drops_all) && drops_all) break;
        offer_diagram();
        for (const bool flip : {false, true}) {
          const Cover cover = factored_cover(bdds_, flip ? off : on, flip ? on : off,
                                             std::min(kMostCubes, best_price) + 1, circuit_.aig, wiring);
          if (cover.edge) offer(cover.edge ^ flip, cover.function.negated_if(flip));
        }
      }
    };
    if (given) {
      polish();
    } else if (budget_.work() < polish_until_) {
      within((polish_until_ - budget_.work()) / 2, polish);
    }
    if (!best.edge) offer_diagram();
    return best;
  }

  // Makes the function independent of what it need not read: of latches that are not yet paid for, or of anything.
  bool drop_variables(Bdd& on, Bdd& off, bool drops_all) {
    std::vector<uint32_t> labels;
    for (const uint32_t label : dearest_first_) {
      if (drops_all || !is_paid(label)) labels.push_back(label);
    }
    if (drops_all) {
      labels.insert(labels.end(), specification_.inputs.begin(), specification_.inputs.end());
      labels.insert(labels.end(), specification_.outputs.begin(), specification_.outputs.end());
    }
    bool has_dropped = false;
    for (const uint32_t label : labels) {
      Bdd wider_on = bdds_.exists(on, space_.now(label));
      Bdd wider_off = bdds_.exists(off, space_.now(label));
      if ((wider_on == on && wider_off == off) || !(wider_on & wider_off).is_false()) continue;
      on = std::move(wider_on);
      off = std::move(wider_off);
      has_dropped = true;
    }
    return has_dropped;
  }

  Edge wire(uint32_t label) {
    return !is_latch(label) && outputs_[label] ? outputs_[label] : circuit_.aig.input(label);
  }

  [[nodiscard]] bool is_paid(uint32_t label) const {
    return !is_latch(label) || is_kept_[label - arena_.first_latch] || is_needed_[label - arena_.first_latch];
  }

  size_t price(Edge edge) {
    is_built_.resize(circuit_.aig.size());
    size_t total = 0;
    for (const uint32_t node : circuit_.aig.cone({&edge, 1}, budget_)) {
      if (is_built_[node]) continue;
      total += circuit_.aig.is_and(node) ? 1 : is_paid(circuit_.aig.label(node)) ? 0 : kPriceOfLatch;
    }
    return total;
  }

  Edge commit(Edge edge) {
    is_built_.resize(circuit_.aig.size());
    for (const uint32_t node : circuit_.aig.cone({&edge, 1}, budget_)) {
      if (is_built_[node]) continue;
      is_built_[node] = true;
      if (circuit_.aig.is_and(node) || !is_latch(circuit_.aig.label(node))) continue;
      is_needed_[circuit_.aig.label(node) - arena_.first_latch] = true;
      circuit_.latches.push_back({circuit_.aig.label(node), {}, {}});
    }
    return edge;
  }

  const Specification& specification_;
  const Arena& arena_;
  const ZielonkaTree& tree_;
  Space& space_;
  sat::Bdds& bdds_;
  Budget& budget_;
  sat::Circuit circuit_;
  // Closed under the moves, which mean nothing outside it.
  Bdd care_;
  Bdd moves_;
  Bdd undecided_;
  Bdd own_;
  uint64_t polish_until_ = 0;
  std::vector<uint32_t> dearest_first_;
  std::vector<Edge> outputs_;    // by signal
  std::vector<bool> is_kept_;    // by latch: the strategy cannot forget it
  std::vector<bool> is_needed_;  // by latch: the circuit reads it
  std::vector<bool> is_built_;   // by node
};

}  // namespace

sat::Circuit implement(const Strategy& strategy, const Specification& specification, const Arena& arena,
                       const ZielonkaTree& tree, Space& space, Budget& budget) {
  return ControllerBuilder(specification, arena, tree, space, budget).build(strategy);
}

}  // namespace herbrand::synth
