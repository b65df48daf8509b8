// Finds the tuples at which a candidate model does not make one quantifier true, and instantiates it there.
//
// The body is compiled along its QuantifierPlan into straight-line code, each subterm at the level of its last
// variable. A nested quantifier is undecided, so it is reached by an instance and then checked on its own. An integer
// is instantiated as its lower bound plus an offset, and a range wider than the limit is narrowed by a clause instead:
// thus the sizes allow only finitely many instances.
//
//   forall i. i < a or b < i or p(i),  with a = 3, b = 4, p(3) and not p(4),  gives the instance for a + 1
#pragma once

#include <vector>

#include "quant/finite/structure.hpp"
#include "quant/gate.hpp"
#include "term/quantifier_plan.hpp"

namespace herbrand::quant {

class Falsifier {
 public:
  struct Shared {
    ground::Solver& ground;
    Gate& gate;
    Origin origin;
    Universes& universes;
    Structure& structure;
    Values& fixed_values;  // as in a model where each uninterpreted sort has one element
  };

  Falsifier(const Shared& shared, Quantifier& quantifier);

  // Begins with the first tuple. The scan ends early once it has added `most` clauses.
  void start(uint32_t most);
  // Returns false if the slice ends before the scan does.
  bool resume();
  [[nodiscard]] uint32_t added() const { return added_; }

 private:
  using Code = Structure::Code;
  static constexpr uint32_t kWholeSort = UINT32_MAX;

  enum class Operation : uint8_t { Read, Equal, Not, And, Or, Ite, Theory, Test };
  struct Instruction {
    Operation operation;
    uint32_t target;  // the register that it writes, or tests
    std::span<const uint32_t> args{};
    Structure::Table* table = nullptr;
    Term term{};  // for a test the value that satisfies
    LevelSet levels = 0;
  };
  // Where the values of a level's variable come from at present.
  enum class Source : uint8_t { Elements, List, Point, Interval, Nowhere };
  struct Level {
    std::vector<Instruction> code;
    uint32_t low = 0;  // registers
    uint32_t high = 0;
    Source source = Source::Nowhere;
    Terms list;
  };

  uint32_t compile(Term root);
  static Operation operation_of(Kind kind);

  void bind(uint32_t at);
  const Instruction* run(const Level& level);
  [[nodiscard]] Code junction(std::span<const uint32_t> args, Term absorbing) const;
  Code ask_model(const Instruction& instruction);
  uint64_t open(uint32_t at);
  uint64_t open_interval(uint32_t at);
  bool narrow(uint32_t at, uint64_t width);
  void choose_terms(uint32_t end);

  const Shared& shared_;
  TermStore& terms_;
  Rewriter& rewriter_;
  Budget& budget_;
  Quantifier& quantifier_;
  const QuantifierPlan plan_;
  std::vector<uint32_t> dimensions_;  // by variable
  std::vector<Level> levels_;
  std::vector<uint32_t> register_levels_;  // variable i is in register i
  HashMap<Term, uint32_t> register_of_;
  Arena<uint32_t> arguments_;

  std::vector<Code> codes_;  // by register
  TupleCursor cursor_;
  std::vector<Term> binding_;
  std::vector<Term> operands_;
  uint32_t most_ = 0;
  uint32_t added_ = 0;
};

}  // namespace herbrand::quant
