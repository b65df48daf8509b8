// Congruence closure with free variables (Barbosa and Fontaine): finds substitutions under which the asserted
// literals entail that a body is false.
//
// The search is a constraint problem over the slots of the body, which take classes of the E-graph as values. Each
// application is a table, read from the index that triggers use, by result, by argument or by label, whichever is
// shortest. The goal with the fewest choices goes first. Every value records the choices that it rests on, so a failure
// jumps back over those that had no part in it, where the paper starts afresh. Comparisons are decided by bounds.
// It is complete for equalities and disequalities over the ground terms, within the work that it is given.
//
//   f(c) = a, f(a) = b, f(a) != f(b);   body  f(x) != a or f(y) = b;   solution  x = c, y = b
#pragma once

#include <functional>
#include <vector>

#include "quant/representatives.hpp"

namespace herbrand::quant {

class Ccfv {
 public:
  // Gets each solution, and returns whether to look for more.
  using Sink = std::function<bool(Nodes)>;

  Ccfv(const Context& context, Representatives& representatives);

  // Both return false if the work ran out.
  bool find_conflicts(const Quantifier& quantifier, uint64_t work, const Sink& sink);
  // Substitutions that falsify all disjuncts but one, which is an undecided literal over existing terms.
  bool find_propagations(const Quantifier& quantifier, uint64_t work, const Sink& sink);

 private:
  // A set of open choices, by depth; the last bit stands for all deeper ones.
  using Blame = uint64_t;
  static constexpr Blame kEveryChoice = ~Blame{0};
  static constexpr uint64_t kBlocked = UINT64_MAX;

  struct Goal {
    enum class Type : uint8_t {
      Holds,      // formula a has the value `positive`
      Table,      // the value of a is its operator on the values of its arguments
      Same,       // a and b are entailed equal
      Link,       // a and b have one value
      Differ,     // the values of a and b are entailed unequal
      Bounded,    // bounds give comparison a the value `positive`
      Undecided,  // atom a has no value yet
    };
    Type type;
    bool positive;
    SlotId a;
    SlotId b;
    Blame blame;
  };
  struct Cell {
    Node node;  // as met, for the binding; not always a root
    Blame blame = 0;
    bool is_wanted = false;
  };
  struct Undo {
    SlotId slot;
    Cell cell;
  };

  void start(const Quantifier& quantifier, uint64_t work, const Sink& sink);
  void reset();
  Blame solve();
  Blame pursue(const Goal& goal);
  template <class Setup>
  bool attempt(Blame& failure, Setup&& setup);
  Blame finish();
  Blame enumerate_variable();

  [[nodiscard]] uint64_t choices(const Goal& goal) const;
  [[nodiscard]] uint64_t table_choices(SlotId id, Nodes& shortest) const;
  Blame pursue_formula(const Goal& goal);
  Blame pursue_table(const Goal& goal);
  Blame pursue_branches(const Goal& goal);
  Blame pursue_same(const Goal& goal);
  Blame pursue_differ(const Goal& goal);
  Blame pursue_test(const Goal& goal);

  void require(SlotId formula, bool positive, Blame blame);
  void want(SlotId id, Blame blame);
  bool bind(SlotId id, Node node, Blame blame);
  [[nodiscard]] Node value(SlotId id) const { return cells_[id].node ? egraph_.root(cells_[id].node) : Node(); }
  [[nodiscard]] const Slot& slot(SlotId id) const { return quantifier_->slots[id]; }
  [[nodiscard]] bool is_variable(SlotId id) const { return id < quantifier_->variable_count(); }
  [[nodiscard]] bool is_table(SlotId id) const;
  [[nodiscard]] Blame blame_of_arguments(SlotId id) const;
  [[nodiscard]] Blame choice_bit() const { return Blame{1} << std::min(depth_, 63U); }

  const Context& context_;
  EGraph& egraph_;
  Entailment& entailment_;
  Representatives& representatives_;

  const Quantifier* quantifier_ = nullptr;
  const Sink* sink_ = nullptr;
  uint64_t work_end_ = 0;
  bool is_propagating_ = false;
  bool is_stopped_ = false;
  bool is_cut_short_ = false;
  uint32_t depth_ = 0;
  uint32_t call_depth_ = 0;
  Blame clash_ = 0;
  std::vector<Cell> cells_;
  std::vector<Goal> goals_;
  std::vector<Undo> undo_;
  std::vector<Node> nodes_;
};

}  // namespace herbrand::quant
