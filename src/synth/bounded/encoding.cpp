#include "synth/bounded/encoding.hpp"

#include <algorithm>
#include <bit>

#include "synth/pausing.hpp"

namespace herbrand::synth {
namespace {

using sat::Edge;

constexpr size_t kMostListedInputs = 16;
constexpr uint32_t kWidestRank = 32;

}  // namespace

Encoding::Encoding(const BoundedProblem& problem, uint32_t sources, bool lists_letters)
    : specification_(problem.specification),
      automaton_(problem.automaton),
      states_(problem.states),
      budget_(problem.budget),
      sources_(sources),
      rank_widths_(automaton_.components.size()) {
  if (lists_letters && specification_.inputs.size() > kMostListedInputs) throw TooLarge();
  if (lists_letters) letters_ <<= specification_.inputs.size();
  // A path that ends before it repeats leaves each vertex at most once by a marked transition.
  std::vector<uint64_t> highest_ranks(rank_widths_.size());
  for (const Automaton::State& state : automaton_.states) {
    budget_.charge(1 + state.transitions.size());
    for (const Automaton::Transition& transition : state.transitions) labels_.push_back(transition.label);
    const bool has_mark = std::ranges::any_of(state.transitions, &Automaton::Transition::is_marked);
    rank_widths_[state.component] = std::bit_width(highest_ranks[state.component] += has_mark ? states_ : 0);
  }
}

uint64_t Encoding::size() const { return uint64_t{sources_} * sources_ * letters_ * (1 + labels_.size()); }

Edge Encoding::unknown(Function function, State state, std::optional<Letter> letter) {
  const uint64_t key = pair_key(function.key(), letter ? state * letters_ + *letter : state);
  if (const auto found = unknowns_.find(key); found != unknowns_.end()) return found->second;
  const Edge made = new_unknown(function, state, letter);
  return unknowns_[key] = made;
}

Edge Encoding::reached(Vertex vertex) {
  if (automaton_.states[vertex.automaton_state].is_sink) return sat::kFalseEdge;
  return unknown({Role::Reached, vertex.automaton_state}, vertex.state);
}

void Encoding::require_clause(std::initializer_list<Edge> clause) {
  budget_.charge(15);
  if (std::ranges::find(clause, sat::kTrueEdge) == clause.end()) require(sat::Edges(clause.begin(), clause.size()));
}

void Encoding::write_constraints() {
  require_clause({~is_initial(0), reached({0, 0})});
  for (State state = 0; state < sources_; ++state) {
    for (Letter letter = 0; letter < letters_; ++letter) write_step(state, letter);
  }
  break_symmetry();
}

void Encoding::write_step(State state, Letter letter) {
  HashMap<uint32_t, Edge> signals;
  for (uint32_t k = 0; k < specification_.inputs.size(); ++k) signals[specification_.inputs[k]] = input(k, letter);
  for (uint32_t k = 0; k < specification_.outputs.size(); ++k) {
    const Function output{Role::Output, k};
    signals[specification_.outputs[k]] = reads_letter(output) ? unknown(output, state, letter) : unknown(output, state);
  }
  const std::vector<Edge> labels =
      aig_.copy(automaton_.labels, labels_, budget_, [&](uint32_t signal) { return signals.at(signal); });
  const std::vector<Move> choices = moves(state, letter);
  auto label = labels.begin();
  for (uint32_t q = 0; q < automaton_.states.size(); ++q) {
    const uint32_t component = automaton_.states[q].component;
    for (const Automaton::Transition& transition : automaton_.states[q].transitions) {
      const Edge is_read = *label++;
      const Edge is_here = reached({q, state});
      const Automaton::State& target = automaton_.states[transition.target];
      if (target.is_sink) require_clause({~is_here, ~is_read});
      if (target.is_sink || is_read == sat::kFalseEdge) continue;
      for (const Move& move : choices) {
        const Vertex next{transition.target, move.target};
        require_clause({~is_here, ~is_read, ~move.is_taken, reached(next)});
        if (target.component != component || !automaton_.components[component].has_mark) continue;
        require_clause({~is_here, ~is_read, ~move.is_taken, outranks(next, {q, state}, transition.is_marked)});
      }
    }
  }
}

// States can be renumbered, so their reached sets may be in lexicographic order.
void Encoding::break_symmetry() {
  for (const Neighbours& pair : neighbours()) {
    Edge is_tied = pair.applies;
    for (uint32_t q = 0; q < automaton_.states.size(); ++q) {
      const Edge first = reached({q, pair.first});
      const Edge second = reached({q, pair.second});
      require_clause({~is_tied, first, ~second});
      is_tied = aig_.conjoin(is_tied, aig_.disjoin(~first, second));
    }
  }
}

std::vector<Encoding::Neighbours> Encoding::neighbours() {
  std::vector<Neighbours> pairs;
  for (State state = 2; state < states_; ++state) pairs.push_back({state - 1, state, sat::kTrueEdge});
  return pairs;
}

Edge Encoding::input(uint32_t position, Letter letter) { return Edge::constant(((letter >> position) & 1) != 0); }

std::vector<Encoding::Move> Encoding::moves(State state, Letter letter) {
  if (states_ == 1) return {{0, sat::kTrueEdge}};
  std::vector<Move> choices(states_);
  std::vector<Edge> some(states_);
  for (State target = 0; target < states_; ++target) {
    choices[target] = {target, some[target] = unknown({Role::Move, target}, state, letter)};
  }
  require(some);
  return choices;
}

Edge Encoding::outranks(Vertex high, Vertex low, bool strictly) {
  Edge result = Edge::constant(!strictly);
  for (uint32_t bit = 0; bit < rank_widths_[automaton_.states[low.automaton_state].component]; ++bit) {
    budget_.charge(6);
    const Edge a = unknown({Role::RankBit, high.automaton_state * kWidestRank + bit}, high.state);
    const Edge b = unknown({Role::RankBit, low.automaton_state * kWidestRank + bit}, low.state);
    const Edge holds_on = aig_.conjoin(result, aig_.disjoin(a, ~b));
    result = aig_.disjoin(aig_.conjoin(a, ~b), holds_on);
  }
  return result;
}

Edge Encoding::tabulate(const std::function<bool(Letter)>& value, sat::Aig& into) const {
  if (specification_.inputs.size() > kMostListedInputs) throw TooLarge();
  std::vector<Edge> inputs;
  inputs.reserve(specification_.inputs.size());
  for (const uint32_t signal : specification_.inputs) inputs.push_back(into.input(signal));
  std::vector<Edge> table(size_t{1} << inputs.size());
  budget_.charge(5 * table.size());
  for (Letter letter = 0; letter < table.size(); ++letter) table[letter] = Edge::constant(value(letter));
  return select(into, inputs, std::move(table));
}

Edge Encoding::solved_move(State state, State target, sat::Aig& into) {
  return solution({Role::Move, target}, state, into);
}

Machine Encoding::machine() {
  Machine result;
  for (State state = 0; state < states_; ++state) {
    Machine::State& made = result.states.emplace_back();
    for (uint32_t k = 0; k < specification_.outputs.size(); ++k) {
      made.outputs.push_back(solution({Role::Output, k}, state, result.aig));
    }
    for (State target = 0; target < states_; ++target) {
      made.steps.push_back({target + 1 < states_ ? solved_move(state, target, result.aig) : sat::kTrueEdge, target});
    }
  }
  return result;
}

}  // namespace herbrand::synth
