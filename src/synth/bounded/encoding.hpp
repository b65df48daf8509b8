// Bounded synthesis (Finkbeiner and Schewe): is there a machine with so many states that the automaton accepts?
//
// There is exactly if the product has an annotation: a set of reached vertices that is closed under all steps, with
// ranks that never fall inside a rejecting component, and rise on its marked transitions. The constraints are written
// once, over states, letters and unknown functions. An encoding says what these are, and solves.
//
//   reached(q, s) & label(i, output(s, i)) & move(s, i, t)  ->  reached(q', t) & rank(q', t) > rank(q, s)
#pragma once

#include <memory>
#include <optional>

#include "synth/automaton/automaton.hpp"
#include "synth/circuit/machine.hpp"
#include "util/options.hpp"
#include "util/truth.hpp"

namespace herbrand::synth {

struct BoundedProblem {
  const Specification& specification;
  const Automaton& automaton;
  uint32_t states;
  const Options& options;
  Budget& budget;
};

class Encoding {
 public:
  virtual ~Encoding() = default;

  // Roughly the number of clauses.
  [[nodiscard]] uint64_t size() const;
  void write_constraints();
  // Unknown if the slice is over. Throws TooLarge if the solver gives up.
  virtual Truth solve() = 0;
  // After True.
  Machine machine();

 protected:
  // A state or a letter of an encoding may stand for all of them.
  using State = uint32_t;
  using Letter = uint32_t;

  enum class Role : uint8_t { Output, Move, Reached, RankBit };
  struct Function {
    Role role;
    uint32_t index;
    [[nodiscard]] uint32_t key() const { return 4 * index + static_cast<uint32_t>(role); }
  };
  struct Move {
    State target;
    sat::Edge is_taken;
  };
  struct Vertex {
    uint32_t automaton_state;
    State state;
  };
  struct Neighbours {
    State first;
    State second;
    sat::Edge applies;
  };

  // Throws TooLarge if the letters are to be listed and are too many.
  Encoding(const BoundedProblem& problem, uint32_t sources, bool lists_letters);

  // Without a letter, the function depends on the state alone.
  sat::Edge unknown(Function function, State state, std::optional<Letter> letter = {});
  [[nodiscard]] bool reads_letter(Function function) const {
    return function.role == Role::Move || (function.role == Role::Output && !specification_.is_moore);
  }
  // The function of the inputs that has these values on the letters.
  sat::Edge tabulate(const std::function<bool(Letter)>& value, sat::Aig& into) const;

  virtual sat::Edge new_unknown(Function function, State state, std::optional<Letter> letter) = 0;
  virtual void require(sat::Edges clause) = 0;
  // The function that was found, in a numbered state, over the signals.
  virtual sat::Edge solution(Function function, State state, sat::Aig& into) = 0;

  // By default states and letters are numbers, each move is an unknown, and ranks are binary.
  virtual sat::Edge input(uint32_t position, Letter letter);
  virtual sat::Edge is_initial(State state) { return sat::Edge::constant(state == 0); }
  virtual std::vector<Move> moves(State state, Letter letter);
  virtual sat::Edge solved_move(State state, State target, sat::Aig& into);
  virtual sat::Edge outranks(Vertex high, Vertex low, bool strictly);
  // States in a row, the initial one apart.
  virtual std::vector<Neighbours> neighbours();

  const Specification& specification_;
  const Automaton& automaton_;
  const uint32_t states_;
  Budget& budget_;
  sat::Aig aig_;

 private:
  void write_step(State state, Letter letter);
  void break_symmetry();
  sat::Edge reached(Vertex vertex);
  void require_clause(std::initializer_list<sat::Edge> clause);

  uint32_t sources_;
  uint32_t letters_ = 1;
  std::vector<sat::Edge> labels_;      // of all transitions, in order
  std::vector<uint32_t> rank_widths_;  // by component
  HashMap<uint64_t, sat::Edge> unknowns_;
};

std::unique_ptr<Encoding> sat_encoding(const BoundedProblem& problem);
std::unique_ptr<Encoding> qbf_encoding(const BoundedProblem& problem);
// The number of states must be a power of two.
std::unique_ptr<Encoding> dqbf_encoding(const BoundedProblem& problem);

enum class Ranks : uint8_t { Binary, Integer };
enum class Inputs : uint8_t { Quantified, Unrolled };
std::unique_ptr<Encoding> smt_encoding(const BoundedProblem& problem, Ranks ranks, Inputs inputs);

}  // namespace herbrand::synth
