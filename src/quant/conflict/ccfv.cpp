#include "quant/conflict/ccfv.hpp"

#include <algorithm>

#include "util/options.hpp"

namespace herbrand::quant {
namespace {

constexpr uint32_t kDeepestCall = 1500;

}  // namespace

Ccfv::Ccfv(const Context& context, Representatives& representatives)
    : context_(context),
      egraph_(context.egraph),
      entailment_(context.gate.entailment()),
      representatives_(representatives) {}

void Ccfv::start(const Quantifier& quantifier, uint64_t work, const Sink& sink) {
  quantifier_ = &quantifier;
  sink_ = &sink;
  work_end_ = context_.budget.work() + std::min(work, UINT64_MAX / 2);
  is_stopped_ = is_cut_short_ = false;
}

void Ccfv::reset() {
  context_.budget.charge(4 + quantifier_->slots.size() / 2);
  cells_.assign(quantifier_->slots.size(), {});
  goals_.clear();
  undo_.clear();
}

bool Ccfv::find_conflicts(const Quantifier& quantifier, uint64_t work, const Sink& sink) {
  start(quantifier, work, sink);
  is_propagating_ = false;
  reset();
  require(quantifier.body, false, 0);
  solve();
  return !is_cut_short_;
}

bool Ccfv::find_propagations(const Quantifier& quantifier, uint64_t work, const Sink& sink) {
  start(quantifier, work, sink);
  is_propagating_ = true;
  const Slot& body = slot(quantifier.body);
  const std::span<const SlotId> disjuncts = body.kind == Kind::Or ? body.args : std::span(&quantifier.body, 1);
  for (const SlotId open : disjuncts) {
    const SlotId atom = slot(open).kind == Kind::Not ? slot(open).args[0] : open;
    const bool is_equation = slot(open).kind == Kind::Eq && !slot(slot(open).args[0]).is_formula;
    if (is_stopped_ || (!is_equation && (!is_table(atom) || !context_.options.propagate_predicates))) continue;
    reset();
    for (const SlotId other : disjuncts) {
      if (other != open) require(other, false, 0);
    }
    for (const SlotId arg : slot(atom).args) want(arg, 0);
    goals_.push_back({Goal::Type::Undecided, true, atom, 0, 0});
    solve();
  }
  return !is_cut_short_;
}

bool Ccfv::is_table(SlotId id) const {
  const Kind kind = slot(id).kind;
  const bool is_connective = kind == Kind::Not || kind == Kind::And || kind == Kind::Or || kind == Kind::Ite;
  return !slot(id).args.empty() && !is_connective && kind != Kind::Eq && kind != Kind::Le;
}

void Ccfv::require(SlotId formula, bool positive, Blame blame) {
  const Slot& own = slot(formula);
  if (own.kind == Kind::Not) {
    formula = own.args[0];
    positive = !positive;
  }
  goals_.push_back({Goal::Type::Holds, positive, formula, 0, blame});
}

// Sees to it that the slot gets a value that is its term's class.
void Ccfv::want(SlotId id, Blame blame) {
  if (cells_[id].is_wanted || is_variable(id)) return;
  undo_.push_back({id, cells_[id]});
  cells_[id].is_wanted = true;
  goals_.push_back({Goal::Type::Table, true, id, 0, blame});
  if (!is_table(id) || (slot(id).is_closed && entailment_.closed_class(slot(id)))) return;
  for (const SlotId arg : slot(id).args) want(arg, blame);
}

// On failure `clash_` says why.
bool Ccfv::bind(SlotId id, Node node, Blame blame) {
  Cell& cell = cells_[id];
  if (cell.node) {
    clash_ = blame | cell.blame;
    return egraph_.are_equal(cell.node, node);
  }
  undo_.push_back({id, cell});
  cell.node = node;
  cell.blame = blame;
  return true;
}

Ccfv::Blame Ccfv::blame_of_arguments(SlotId id) const {
  Blame blame = cells_[id].blame;
  for (const SlotId arg : slot(id).args) blame |= cells_[arg].blame;
  return blame;
}

// Tries one alternative of the choice at this depth: `setup` gets the choice's bit, and returns false on a clash.
// Returns whether the other alternatives are worth trying, and gathers in `failure` why they all fail.
template <class Setup>
bool Ccfv::attempt(Blame& failure, Setup&& setup) {
  const size_t goal_count = goals_.size();
  const size_t undo_count = undo_.size();
  const Blame own = choice_bit();
  const bool is_exact = depth_ < 63;
  ++depth_;
  const Blame blame = setup(own) ? solve() : clash_;
  --depth_;
  goals_.resize(goal_count);
  for (; undo_.size() > undo_count; undo_.pop_back()) cells_[undo_.back().slot] = undo_.back().cell;
  if ((blame & own) == 0) {
    failure = blame;
    return false;
  }
  failure |= is_exact ? blame & ~own : blame;
  return !is_stopped_;
}

// Returns what the failure rests on. It leaves the goals as they were; the caller's `attempt` undoes the rest.
Ccfv::Blame Ccfv::solve() {
  context_.budget.charge(3 + goals_.size());
  if (context_.budget.work() > work_end_ || call_depth_ > kDeepestCall) is_stopped_ = is_cut_short_ = true;
  if (is_stopped_) return kEveryChoice;
  if (goals_.empty()) return finish();
  size_t best = 0;
  uint64_t fewest = kBlocked;
  for (size_t i = goals_.size(); i-- > 0 && fewest > 0;) {
    if (const uint64_t count = choices(goals_[i]); count < fewest) {
      fewest = count;
      best = i;
    }
  }
  if (fewest == kBlocked) return enumerate_variable();
  std::swap(goals_[best], goals_.back());
  const Goal goal = goals_.back();
  goals_.pop_back();
  const size_t goal_count = goals_.size();
  ++call_depth_;
  const Blame blame = pursue(goal);
  --call_depth_;
  goals_.resize(goal_count);
  goals_.push_back(goal);
  std::swap(goals_[best], goals_.back());
  return blame;
}

Ccfv::Blame Ccfv::finish() {
  nodes_.clear();
  for (SlotId id = 0; is_variable(id); ++id) {
    if (!cells_[id].node && is_propagating_) return kEveryChoice;
    nodes_.push_back(cells_[id].node ? cells_[id].node : representatives_.of_sort(quantifier_->sorts[id])[0]);
  }
  is_stopped_ = !(*sink_)(nodes_);
  return kEveryChoice;
}

// Every goal waits for a variable that no table holds, so one of them takes each class in turn.
Ccfv::Blame Ccfv::enumerate_variable() {
  const Goal goal = goals_.back();
  if (is_propagating_ && goal.type != Goal::Type::Link) return kEveryChoice;
  SlotId variable = 0;
  const auto consider = [&](SlotId id, Term = Term()) {
    if (!cells_[id].node) variable = id;
  };
  if (goal.type == Goal::Type::Bounded) {
    Entailment::for_each_monomial(*quantifier_, slot(goal.a), consider);
  } else if (goal.type == Goal::Type::Link || goal.type == Goal::Type::Differ) {
    consider(goal.a);
    consider(goal.b);
  } else {
    return kEveryChoice;
  }
  Blame failure = 0;
  for (const Node node : representatives_.of_sort(context_.terms.sort(slot(variable).term))) {
    if (!attempt(failure, [&](Blame own) { return bind(variable, node, own); })) break;
  }
  return failure;
}

uint64_t Ccfv::choices(const Goal& goal) const {
  const Slot& own = slot(goal.a);
  const auto has_value = [&](SlotId id) { return static_cast<bool>(cells_[id].node); };
  switch (goal.type) {
    case Goal::Type::Holds:
      if (own.kind == (goal.positive ? Kind::Or : Kind::And)) return 2 * own.args.size();
      return own.kind == Kind::Ite || (own.kind == Kind::Eq && slot(own.args[0]).is_formula) ? 4 : 0;
    case Goal::Type::Table: {
      Nodes shortest;
      return table_choices(goal.a, shortest);
    }
    case Goal::Type::Same: return own.label && own.label == slot(goal.b).label ? 3 : 0;
    case Goal::Type::Link: return has_value(goal.a) || has_value(goal.b) ? 0 : kBlocked;
    case Goal::Type::Differ: {
      if (has_value(goal.a) == has_value(goal.b)) return has_value(goal.a) ? 0 : kBlocked;
      // A value or a constructor differs from others with no equality atom to say so.
      const Node known = value(has_value(goal.a) ? goal.a : goal.b);
      if (egraph_.value(known) || egraph_.constructor(known)) return kBlocked;
      const bool has_equalities = (egraph_.parent_labels(known) & label_bit(egraph_.equality_label())) != 0;
      return has_equalities ? 1 + egraph_.parents(known).size() / 4 : 0;
    }
    case Goal::Type::Bounded: {
      bool is_ready = true;
      Entailment::for_each_monomial(*quantifier_, own, [&](SlotId id, Term) { is_ready &= has_value(id); });
      return is_ready ? 0 : kBlocked;
    }
    case Goal::Type::Undecided: return std::ranges::all_of(own.args, has_value) ? 0 : kBlocked;
  }
  return kBlocked;
}

// `shortest` gets the list to read, or stays empty if that is the class of the result or no list is needed.
uint64_t Ccfv::table_choices(SlotId id, Nodes& shortest) const {
  const Slot& own = slot(id);
  if (own.args.empty() || (own.is_closed && entailment_.closed_class(own))) return 0;
  if (!is_table(id)) return 4;
  if (std::ranges::all_of(own.args, [&](SlotId arg) { return static_cast<bool>(cells_[arg].node); })) return 0;
  shortest = egraph_.active_with(own.label);
  for (const SlotId arg : own.args) {
    const Node root = value(arg);
    if (!root) continue;
    if ((egraph_.parent_labels(root) & label_bit(own.label)) == 0) {
      shortest = {};
      return 0;
    }
    if (egraph_.parents(root).size() < shortest.size()) shortest = egraph_.parents(root);
  }
  const Node result = value(id);
  if (!result) return shortest.size();
  if ((egraph_.member_labels(result) & label_bit(own.label)) == 0) shortest = {};
  if (egraph_.class_size(result) >= shortest.size()) return (shortest.size() + 1) / 2;
  shortest = {};
  return egraph_.class_size(result);
}

Ccfv::Blame Ccfv::pursue(const Goal& goal) {
  switch (goal.type) {
    case Goal::Type::Holds: return pursue_formula(goal);
    case Goal::Type::Table: return pursue_table(goal);
    case Goal::Type::Same: return pursue_same(goal);
    case Goal::Type::Link: {
      const auto [from, to] = cells_[goal.a].node ? std::pair(goal.a, goal.b) : std::pair(goal.b, goal.a);
      return bind(to, cells_[from].node, goal.blame | cells_[from].blame) ? solve() : clash_;
    }
    case Goal::Type::Differ: return pursue_differ(goal);
    case Goal::Type::Bounded:
    case Goal::Type::Undecided: return pursue_test(goal);
  }
  return kEveryChoice;
}

Ccfv::Blame Ccfv::pursue_formula(const Goal& goal) {
  const Slot& own = slot(goal.a);
  const std::span<const SlotId> args = own.args;
  const bool is_iff = own.kind == Kind::Eq && slot(args[0]).is_formula;
  Blame failure = goal.blame;
  if (own.kind == (goal.positive ? Kind::Or : Kind::And)) {
    for (const SlotId arg : args) {
      if (!attempt(failure, [&](Blame bit) { return require(arg, goal.positive, goal.blame | bit), true; })) break;
    }
    return failure;
  }
  if (own.kind == Kind::Ite || is_iff) {
    for (const bool first : {true, false}) {
      const auto setup = [&](Blame bit) {
        require(args[0], first, goal.blame | bit);
        require(args[is_iff || first ? 1 : 2], is_iff ? first == goal.positive : goal.positive, goal.blame | bit);
        return true;
      };
      if (!attempt(failure, setup)) break;
    }
    return failure;
  }
  if (own.kind == Kind::And || own.kind == Kind::Or) {
    for (const SlotId arg : args) require(arg, goal.positive, goal.blame);
  } else if (own.kind == Kind::Eq) {
    goals_.push_back({goal.positive ? Goal::Type::Same : Goal::Type::Differ, true, args[0], args[1], goal.blame});
    if (!goal.positive) std::ranges::for_each(args, [&](SlotId side) { want(side, goal.blame); });
  } else if (own.kind == Kind::Le) {
    goals_.push_back({Goal::Type::Bounded, goal.positive, goal.a, 0, goal.blame});
    Entailment::for_each_monomial(*quantifier_, own, [&](SlotId factor, Term) { want(factor, goal.blame); });
  } else {
    if (!bind(goal.a, goal.positive ? kTrueNode : kFalseNode, goal.blame)) return clash_;
    want(goal.a, goal.blame);
  }
  return solve();
}

Ccfv::Blame Ccfv::pursue_table(const Goal& goal) {
  const Slot& own = slot(goal.a);
  if (const Node known = own.is_closed ? entailment_.closed_class(own) : Node()) {
    return bind(goal.a, known, goal.blame) ? solve() : clash_;
  }
  if (own.args.empty()) return goal.blame;
  if (!is_table(goal.a)) return pursue_branches(goal);

  Blame failure = goal.blame | blame_of_arguments(goal.a);
  nodes_.clear();
  for (const SlotId arg : own.args) nodes_.push_back(value(arg));
  if (std::ranges::find(nodes_, Node()) == nodes_.end()) {
    const Node found = entailment_.apply(own, nodes_);
    if (!found) return failure;
    return bind(goal.a, found, failure) ? solve() : clash_;
  }

  const Node result = value(goal.a);
  const auto try_row = [&](Node row) {
    const Nodes args = egraph_.args(row);
    if (egraph_.label(row) != own.label || !egraph_.is_canonical(row) || args.size() != own.args.size()) return true;
    if (result && egraph_.root(row) != result) return true;
    for (size_t i = 0; i < args.size(); ++i) {
      if (cells_[own.args[i]].node && value(own.args[i]) != egraph_.root(args[i])) return true;
    }
    return attempt(failure, [&](Blame bit) {
      for (size_t i = 0; i < args.size(); ++i) {
        if (!bind(own.args[i], args[i], goal.blame | bit)) return false;
      }
      return bind(goal.a, row, goal.blame | bit);
    });
  };
  Nodes rows;
  const uint64_t count = table_choices(goal.a, rows);
  context_.budget.charge(std::max<uint64_t>(count, rows.size()));
  if (count > 0 && rows.empty()) {
    Node member = result;
    while (try_row(member) && (member = egraph_.next_in_class(member)) != result) continue;
  }
  for (const Node row : rows) {
    if (!try_row(row)) break;
  }
  return failure;
}

// The value of an if-then-else term, or of a formula used as an argument.
Ccfv::Blame Ccfv::pursue_branches(const Goal& goal) {
  const Slot& own = slot(goal.a);
  Blame failure = goal.blame;
  for (const bool positive : {true, false}) {
    const auto setup = [&](Blame bit) {
      const Blame blame = goal.blame | bit;
      require(own.is_formula ? goal.a : own.args[0], positive, blame);
      if (own.is_formula) return bind(goal.a, positive ? kTrueNode : kFalseNode, blame);
      const SlotId branch = own.args[positive ? 1 : 2];
      want(branch, blame);
      goals_.push_back({Goal::Type::Link, true, goal.a, branch, blame});
      return true;
    };
    if (!attempt(failure, setup)) break;
  }
  return failure;
}

// Two terms are equal through one class of the E-graph, or else by congruence without being in it.
Ccfv::Blame Ccfv::pursue_same(const Goal& goal) {
  if (goal.a == goal.b) return solve();
  const auto through_class = [&](Blame bit) {
    want(goal.a, goal.blame | bit);
    want(goal.b, goal.blame | bit);
    goals_.push_back({Goal::Type::Link, true, goal.a, goal.b, goal.blame | bit});
    return true;
  };
  const Slot& first = slot(goal.a);
  const Slot& second = slot(goal.b);
  if (!is_table(goal.a) || first.label != second.label || first.args.size() != second.args.size()) {
    through_class(0);
    return solve();
  }
  const auto by_congruence = [&](Blame bit) {
    for (size_t i = 0; i < first.args.size(); ++i) {
      goals_.push_back({Goal::Type::Same, true, first.args[i], second.args[i], goal.blame | bit});
    }
    return true;
  };
  Blame failure = goal.blame;
  if (attempt(failure, through_class)) attempt(failure, by_congruence);
  return failure;
}

Ccfv::Blame Ccfv::pursue_differ(const Goal& goal) {
  Blame failure = goal.blame | cells_[goal.a].blame | cells_[goal.b].blame;
  if (value(goal.a) && value(goal.b)) return egraph_.are_disequal(value(goal.a), value(goal.b)) ? solve() : failure;
  const Node known = value(goal.a) ? value(goal.a) : value(goal.b);
  const SlotId unknown = value(goal.a) ? goal.b : goal.a;
  if ((egraph_.parent_labels(known) & label_bit(egraph_.equality_label())) == 0) return failure;
  context_.budget.charge(egraph_.parents(known).size());
  for (const Node parent : egraph_.parents(known)) {
    if (egraph_.root(parent) != kFalseNode || egraph_.label(parent) != egraph_.equality_label()) continue;
    if (!egraph_.is_canonical(parent)) continue;
    const Node other = egraph_.arg(parent, egraph_.root(egraph_.arg(parent, 0)) == known ? 1 : 0);
    if (!attempt(failure, [&](Blame bit) { return bind(unknown, other, goal.blame | bit); })) break;
  }
  return failure;
}

Ccfv::Blame Ccfv::pursue_test(const Goal& goal) {
  const Slot& own = slot(goal.a);
  Blame failure = goal.blame;
  if (goal.type == Goal::Type::Bounded) {
    Entailment::for_each_monomial(*quantifier_, own, [&](SlotId id, Term) { failure |= cells_[id].blame; });
    const Truth truth = entailment_.decide_comparison(*quantifier_, own, [&](SlotId id) { return value(id); });
    return truth == herbrand::truth_of(goal.positive) ? solve() : failure;
  }
  nodes_.clear();
  for (const SlotId arg : own.args) nodes_.push_back(value(arg));
  const Truth truth =
      own.kind == Kind::Eq ? entailment_.compare(nodes_[0], nodes_[1]) : truth_of(entailment_.apply(own, nodes_));
  return truth == Truth::Unknown ? solve() : failure | blame_of_arguments(goal.a);
}

}  // namespace herbrand::quant
