// The safety game on counting functions (Filiot, Jin and Raskin), explored forward with antichains.
//
// A position has a count for each state of the automaton: 0 if no run is there, and else 1 plus the most marks that
// such a run has taken in its component. No run may take more marks than the bound. Lower counts are easier, so the
// least lost positions stand for all that are lost, and a move may go to any greater position instead of its own.
// Invariant: each position that is neither lost nor waiting answers every input with a move to one that is not lost.
//
//   with (1, 2, 0) lost, so is (1, 3, 1);   with (1, 1, 1) in play, (1, 0, 1) needs no position of its own
#include <algorithm>
#include <map>
#include <numeric>

#include "synth/circuit/machine.hpp"
#include "synth/method.hpp"
#include "synth/symbolic/cover.hpp"
#include "synth/symbolic/space.hpp"

namespace herbrand::synth {
namespace {

using sat::Bdd;
using Counts = std::vector<uint8_t>;

constexpr uint32_t kHighestBound = 200;
constexpr size_t kMostStoredCounts = 400'000'000;

std::vector<sat::Edge> all_labels(const Automaton& automaton) {
  std::vector<sat::Edge> labels;
  for (const Automaton::State& state : automaton.states) {
    for (const Automaton::Transition& transition : state.transitions) labels.push_back(transition.label);
  }
  return labels;
}

std::vector<uint32_t> all_signals(const Specification& specification) {
  std::vector<uint32_t> signals = specification.inputs;
  signals.insert(signals.end(), specification.outputs.begin(), specification.outputs.end());
  return signals;
}

class CountingGame {
 public:
  CountingGame(const Specification& specification, const Automaton& automaton, Budget& budget)
      : specification_(specification),
        automaton_(automaton),
        budget_(budget),
        space_(automaton.labels, {{}, all_labels(automaton), {}, all_signals(specification)}, budget),
        bdds_(space_.bdds()),
        labels_(space_.build(all_labels(automaton))),
        inputs_(space_.cube(specification.inputs)),
        outputs_(space_.cube(specification.outputs)) {
    start();
  }

  // Returns once the game is won, with whatever bound that takes.
  void play() {
    bdds_.pause_at(budget_.slice_end());
    while (!waiting_.empty()) {
      charge_or_pause(budget_, 20);
      examine();
      if (!positions_.front().is_lost) continue;
      bound_ += 1 + bound_ / 2;
      if (bound_ > kHighestBound) throw TooLarge();
      start();
    }
  }

  Machine machine() {
    bdds_.pause_at(UINT64_MAX);
    Machine result;
    const Wiring wiring = [&](uint32_t variable) { return result.aig.input(space_.label_of(variable)); };
    std::vector<uint32_t> order{0};
    std::map<uint32_t, uint32_t> numbers{{0, 0}};
    for (size_t i = 0; i < order.size(); ++i) {
      const std::vector<Choice>& choices = positions_[order[i]].choices;
      Machine::State& state = result.states.emplace_back();
      Bdd moves = bdds_.constant(false);
      for (const Choice& choice : choices) moves = moves | choice.letters;
      if (specification_.is_moore) moves = bdds_.forall(moves, inputs_);
      for (const uint32_t signal : specification_.outputs) {
        const Bdd can_be_low = bdds_.and_exists(moves, ~space_.now(signal), outputs_);
        const Bdd can_be_high = bdds_.and_exists(moves, space_.now(signal), outputs_);
        const Bdd function = bdds_.restrict(~can_be_low, can_be_low ^ can_be_high);
        moves = moves & (space_.now(signal) ^ ~function);
        state.outputs.push_back(multiplexers(function, result.aig, wiring));
      }
      for (const Choice& choice : choices) {
        const Bdd guard = bdds_.and_exists(moves, choice.letters, outputs_);
        if (guard.is_false()) continue;
        const auto [number, is_new] = numbers.try_emplace(choice.target, order.size());
        if (is_new) order.push_back(choice.target);
        state.steps.push_back({multiplexers(guard, result.aig, wiring), number->second});
      }
    }
    return result;
  }

 private:
  struct Move {
    Counts counts;
    Bdd letters;
  };
  struct Choice {
    Bdd letters;
    uint32_t target;
  };
  struct Position {
    Counts counts;
    std::optional<std::vector<Move>> moves{};
    std::vector<Choice> choices{};
    std::vector<uint32_t> sources{};
    bool is_lost = false;
    bool is_waiting = true;
  };

  void start() {
    positions_.clear();
    least_lost_.clear();
    stored_counts_ = 0;
    Counts initial(automaton_.states.size());
    initial.front() = 1;
    add_position(std::move(initial));
    waiting_ = {0};
  }

  uint32_t add_position(Counts counts) {
    waiting_.push_back(positions_.size());
    positions_.push_back({std::move(counts)});
    return waiting_.back();
  }

  bool is_at_most(const Counts& low, const Counts& high) {
    size_t q = 0;
    while (q < low.size() && low[q] <= high[q]) ++q;
    budget_.charge(1 + q / 16);
    return q == low.size();
  }

  bool is_known_lost(const Counts& counts) {
    return std::ranges::any_of(least_lost_, [&](uint32_t p) { return is_at_most(positions_[p].counts, counts); });
  }

  std::optional<uint32_t> find_above(const Counts& counts) {
    for (uint32_t p = 0; p < positions_.size(); ++p) {
      if (!positions_[p].is_lost && is_at_most(counts, positions_[p].counts)) return p;
    }
    return {};
  }

  // Splits the letters that keep the bound by where they lead, the lowest counts first.
  std::vector<Move> moves_from(const Counts& counts) {
    Bdd safe = bdds_.constant(true);
    std::map<std::pair<uint32_t, int>, Bdd> effects;  // by target and negated count
    auto label = labels_.begin();
    for (uint32_t q = 0; q < counts.size(); ++q) {
      for (const Automaton::Transition& transition : automaton_.states[q].transitions) {
        const Bdd& letters = *label++;
        if (counts[q] == 0) continue;
        const Automaton::State& target = automaton_.states[transition.target];
        const bool stays = target.component == automaton_.states[q].component;
        const uint32_t count = stays ? counts[q] + (transition.is_marked ? 1 : 0) : 1;
        if (target.is_sink || count > bound_ + 1) {
          safe = safe & ~letters;
        } else {
          Bdd& effect = effects[{transition.target, -static_cast<int>(count)}];
          effect = effect ? effect | letters : letters;
        }
      }
    }
    std::vector<Move> moves;
    if (!answers_all(safe)) return moves;
    moves.push_back({Counts(counts.size()), safe});
    for (const auto& [effect, letters] : effects) split(moves, effect.first, -effect.second, letters);
    stored_counts_ += moves.size() * (counts.size() + sizeof(Move));
    const auto total = [](const Move& move) { return std::accumulate(move.counts.begin(), move.counts.end(), 0U); };
    budget_.charge(moves.size() * (1 + counts.size() / 4));
    std::ranges::stable_sort(moves, {}, total);
    return moves;
  }

  void split(std::vector<Move>& moves, uint32_t state, uint8_t count, const Bdd& letters) {
    if (stored_counts_ + moves.size() * (automaton_.states.size() + sizeof(Move)) > kMostStoredCounts) throw TooLarge();
    for (size_t i = moves.size(); i-- > 0;) {
      charge_or_pause(budget_, 2);
      if (moves[i].counts[state] >= count) continue;
      const Bdd inside = moves[i].letters & letters;
      if (inside.is_false()) continue;
      if (inside != moves[i].letters) moves.push_back({moves[i].counts, moves[i].letters & ~letters});
      moves[i].letters = inside;
      moves[i].counts[state] = count;
    }
  }

  bool answers_all(const Bdd& letters) {
    return specification_.is_moore ? !bdds_.forall(letters, inputs_).is_false()
                                   : bdds_.exists(letters, outputs_).is_true();
  }

  // The letters that the player will use: those of the first moves that answer every input. Else false.
  Bdd playable(const std::vector<Move>& moves) {
    Bdd letters = bdds_.constant(false);
    for (const Move& move : moves) {
      letters = letters | (specification_.is_moore ? move.letters : move.letters & ~bdds_.exists(letters, outputs_));
      if (!answers_all(letters)) continue;
      if (!specification_.is_moore) return letters;
      letters = bdds_.forall(letters, inputs_);
      for (const uint32_t signal : specification_.outputs) {
        const Bdd low = letters & ~space_.now(signal);
        if (!low.is_false()) letters = low;
      }
      return letters;
    }
    return bdds_.constant(false);
  }

  // Nothing changes before the last operation that can pause.
  void examine() {
    const uint32_t p = waiting_.back();
    if (!positions_[p].moves) positions_[p].moves = moves_from(positions_[p].counts);
    std::vector<Move>& moves = *positions_[p].moves;
    if (is_known_lost(positions_[p].counts)) moves.clear();
    std::erase_if(moves, [&](const Move& move) { return is_known_lost(move.counts); });
    const Bdd letters = playable(moves);
    std::vector<Move> used;
    for (const Move& move : moves) {
      if (const Bdd part = move.letters & letters; !part.is_false()) used.push_back({move.counts, part});
    }
    waiting_.pop_back();
    positions_[p].is_waiting = false;
    positions_[p].choices.clear();
    if (used.empty()) lose(p);
    for (auto move = used.rbegin(); move != used.rend(); ++move) {
      const std::optional<uint32_t> known = find_above(move->counts);
      const uint32_t target = known ? *known : add_position(std::move(move->counts));
      positions_[p].choices.push_back({move->letters, target});
      positions_[target].sources.push_back(p);
    }
  }

  void lose(uint32_t p) {
    Position& lost = positions_[p];
    lost.is_lost = true;
    lost.moves.reset();
    if (!is_known_lost(lost.counts)) {
      std::erase_if(least_lost_, [&](uint32_t other) { return is_at_most(lost.counts, positions_[other].counts); });
      least_lost_.push_back(p);
    }
    for (const uint32_t source : lost.sources) {
      if (!positions_[source].is_lost && !std::exchange(positions_[source].is_waiting, true))
        waiting_.push_back(source);
    }
  }

  const Specification& specification_;
  const Automaton& automaton_;
  Budget& budget_;
  Space space_;
  sat::Bdds& bdds_;
  std::vector<Bdd> labels_;
  Bdd inputs_;
  Bdd outputs_;
  uint32_t bound_ = 0;
  std::vector<Position> positions_;
  std::vector<uint32_t> waiting_;
  std::vector<uint32_t> least_lost_;
  size_t stored_counts_ = 0;
};

class AntichainMethod : public Method {
 public:
  AntichainMethod(Goal& goal, Budget& budget) : goal_(goal), budget_(budget) {}

  bool decide() override {
    if (!game_) game_.emplace(goal_.specification(), goal_.automaton(budget_), budget_);
    game_->play();
    return true;
  }
  sat::Circuit circuit() override { return to_circuit(game_->machine(), goal_.specification(), budget_); }

 private:
  Goal& goal_;
  Budget& budget_;
  std::optional<CountingGame> game_;
};

}  // namespace

std::unique_ptr<Method> antichain_game(Goal& goal, Budget& budget) {
  return std::make_unique<AntichainMethod>(goal, budget);
}

}  // namespace herbrand::synth
