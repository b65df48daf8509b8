// Which formulas matter on the current branch, and so what must be decided and what the theories and triggers see.
//
// Relevance spreads down from the required clauses: a true disjunction needs one true input, a false one all of them,
// an if-then-else its condition and the branch taken. A disjunction with no true input yet is an *obligation*; the
// search is complete when none is open and every relevant variable has a value.
// The atoms of an obligation are active, so theories may settle them without a decision, but only the terms of
// relevant atoms are matchable. Hence a recursive definition whose guard is false unfolds no further.
//
//   require (x <= 0 or f(x) = f(x - 1)), with x = 0:  both atoms become active, and f(x - 1) is not matchable
#pragma once

#include <vector>

#include "ground/encoding.hpp"

namespace herbrand::ground {

class Relevancy {
 public:
  class Listener {
   public:
    virtual ~Listener() = default;
    virtual void node_activated(Node node) = 0;
    virtual void comparison_activated(BoolVar var) = 0;
    // An active atom, or a relevant quantifier or Distinct, has this true literal. Told once per branch.
    virtual void atom_assigned(Lit lit) = 0;
  };

  // Unless `selective`, all inputs of a relevant gate are relevant.
  Relevancy(const Encoding& encoding, sat::Solver& sat, EGraph& egraph, Trail& trail, Budget& budget,
            Listener& listener, bool selective);

  // These three only queue. The literals of a clause must keep their address.
  void require(Lits clause) { queue_.push_back({Task::Type::Clause, 0, clause}); }
  void mark_relevant(Lit lit) { queue_.push_back({Task::Type::Variable, lit.var(), {}}); }
  void activate(Node node, bool matchable) {
    queue_.push_back({matchable ? Task::Type::MatchableNode : Task::Type::ActiveNode, node.id, {}});
  }

  [[nodiscard]] bool has_work() const { return has_assignment() || next_task_ < queue_.size(); }
  // Handles one new assignment or one queued task.
  void step();
  void backtracked();

  [[nodiscard]] bool is_relevant(BoolVar var) const { return has(var, kRelevant); }
  [[nodiscard]] bool is_active(BoolVar var) const { return has(var, kActive); }
  // An open obligation that `lit` would satisfy, or nothing.
  [[nodiscard]] Lits obligation_with(Lit lit) const;

 private:
  static constexpr uint8_t kActive = 1;
  static constexpr uint8_t kRelevant = 2;
  static constexpr uint32_t kNoWatch = UINT32_MAX;

  struct Task {
    enum class Type : uint8_t { Clause, Variable, ActiveNode, MatchableNode };
    Type type;
    uint32_t index;
    Lits clause;
  };
  struct Obligation {
    Lits clause;
    uint32_t first_watch;
    bool open;
  };
  // What happens when a literal becomes true: an obligation is met, or else a branch becomes relevant.
  struct Watch {
    Lit watched;
    uint32_t next;
    uint32_t obligation;
    Lit branch;
  };

  [[nodiscard]] bool has(BoolVar var, uint8_t flag) const { return var < flags_.size() && (flags_[var] & flag) != 0; }
  [[nodiscard]] bool has_assignment() const { return next_assignment_ < sat_.assignments().size(); }
  // The true literal of a variable whose assignment has been handled, else none.
  [[nodiscard]] Lit handled_literal(BoolVar var) const;
  void grow();
  void on_assignment(Lit lit);
  void follow_value(Lit lit);
  void satisfy(Lits clause);
  void follow_branches(Lits branches);
  void watch(Lit watched, uint32_t obligation, Lit branch);
  void make_relevant(BoolVar var);
  void make_matchable(Node root);
  void activate_atom(BoolVar var);
  void activate_node(Node root);
  void set_active(BoolVar var);
  void undo_watches(uint64_t count);
  void undo_obligation(uint64_t);
  void reopen(uint64_t obligation);

  const Encoding& encoding_;
  sat::Solver& sat_;
  EGraph& egraph_;
  Trail& trail_;
  Budget& budget_;
  Listener& listener_;
  bool selective_;

  std::vector<uint8_t> flags_;
  std::vector<uint8_t> node_is_relevant_;
  std::vector<uint32_t> first_watch_;  // by literal
  std::vector<Watch> watches_;
  std::vector<Obligation> obligations_;
  std::vector<Task> queue_;
  size_t next_task_ = 0;
  size_t next_assignment_ = 0;
  std::vector<Node> activation_stack_;
  std::vector<Node> marking_stack_;
};

}  // namespace herbrand::ground
