#include "ground/relevancy.hpp"

#include <algorithm>

namespace herbrand::ground {

Relevancy::Relevancy(const Encoding& encoding, sat::Solver& sat, EGraph& egraph, Trail& trail, Budget& budget,
                     Listener& listener, bool selective)
    : encoding_(encoding),
      sat_(sat),
      egraph_(egraph),
      trail_(trail),
      budget_(budget),
      listener_(listener),
      selective_(selective) {}

void Relevancy::grow() {
  if (flags_.size() < encoding_.variable_count()) {
    flags_.resize(encoding_.variable_count() + 64);
    first_watch_.resize(2 * flags_.size(), kNoWatch);
  }
  if (node_is_relevant_.size() < egraph_.size()) node_is_relevant_.resize(egraph_.size() + 64);
}

void Relevancy::step() {
  budget_.charge(2);
  grow();
  if (has_assignment()) {
    on_assignment(sat_.assignments()[next_assignment_++]);
    return;
  }
  const Task task = queue_[next_task_++];
  if (next_task_ == queue_.size()) {
    queue_.clear();
    next_task_ = 0;
  }
  switch (task.type) {
    case Task::Type::Clause: satisfy(task.clause); break;
    case Task::Type::Variable: make_relevant(task.index); break;
    case Task::Type::ActiveNode: activate_node(Node(task.index)); break;
    case Task::Type::MatchableNode:
      activate_node(Node(task.index));
      make_matchable(Node(task.index));
      break;
  }
}

void Relevancy::backtracked() {
  queue_.clear();
  next_task_ = 0;
  next_assignment_ = std::min(next_assignment_, sat_.assignments().size());
}

Lit Relevancy::handled_literal(BoolVar var) const {
  const Truth truth = sat_.value(Lit(var, false));
  if (truth == Truth::Unknown || sat_.position(var) >= next_assignment_) return {};
  return {var, truth == Truth::False};
}

void Relevancy::on_assignment(Lit lit) {
  for (uint32_t at = first_watch_[lit.code]; at != kNoWatch; at = watches_[at].next) {
    const Watch& watch = watches_[at];
    if (watch.branch) {
      mark_relevant(watch.branch);
    } else if (obligations_[watch.obligation].open) {
      obligations_[watch.obligation].open = false;
      trail_.record<&Relevancy::reopen>(this, watch.obligation);
      if (!is_relevant(lit.var())) mark_relevant(lit);
    }
  }
  if (is_active(lit.var())) listener_.atom_assigned(lit);
  if (is_relevant(lit.var())) follow_value(lit);
}

void Relevancy::follow_value(Lit lit) {
  const Variable& variable = encoding_.variable(lit.var());
  if (variable.role == Role::Quantifier || variable.role == Role::Distinct) {
    listener_.atom_assigned(lit);
  } else if (variable.role == Role::Or && selective_) {
    if (!lit.negative()) return satisfy(variable.inputs);
    for (const Lit input : variable.inputs) mark_relevant(input);
  }
}

void Relevancy::satisfy(Lits clause) {
  budget_.charge(2 + 2 * clause.size());
  if (!selective_) {
    for (const Lit lit : clause) mark_relevant(lit);
    return;
  }
  Lit witness;
  for (const Lit lit : clause) {
    if (sat_.value(lit) != Truth::True) continue;
    if (is_relevant(lit.var())) return;
    if (!witness || sat_.position(lit.var()) < sat_.position(witness.var())) witness = lit;
  }
  if (witness) return mark_relevant(witness);

  const auto obligation = static_cast<uint32_t>(obligations_.size());
  obligations_.push_back({clause, static_cast<uint32_t>(watches_.size()), true});
  trail_.record<&Relevancy::undo_obligation>(this);
  for (const Lit lit : clause) {
    if (sat_.value(lit) == Truth::False) continue;
    watch(lit, obligation, Lit());
    sat_.want(lit.var());
  }
  for (const Lit lit : clause) {
    if (sat_.value(lit) != Truth::False) activate_atom(lit.var());
  }
}

void Relevancy::follow_branches(Lits branches) {
  const Lit condition = branches[0];
  mark_relevant(condition);
  if (!selective_) {
    mark_relevant(branches[1]);
    mark_relevant(branches[2]);
  } else if (sat_.value(condition) != Truth::Unknown) {
    mark_relevant(branches[sat_.value(condition) == Truth::True ? 1 : 2]);
  } else {
    trail_.record<&Relevancy::undo_watches>(this, watches_.size());
    watch(condition, 0, branches[1]);
    watch(~condition, 0, branches[2]);
  }
}

void Relevancy::watch(Lit watched, uint32_t obligation, Lit branch) {
  watches_.push_back({watched, first_watch_[watched.code], obligation, branch});
  first_watch_[watched.code] = watches_.size() - 1;
}

void Relevancy::undo_watches(uint64_t count) {
  for (; watches_.size() > count; watches_.pop_back())
    first_watch_[watches_.back().watched.code] = watches_.back().next;
}

void Relevancy::undo_obligation(uint64_t) {
  undo_watches(obligations_.back().first_watch);
  obligations_.pop_back();
}

void Relevancy::reopen(uint64_t obligation) {
  obligations_[obligation].open = true;
  for (const Lit lit : obligations_[obligation].clause) {
    if (sat_.value(lit) == Truth::Unknown) sat_.want(lit.var());
  }
}

Lits Relevancy::obligation_with(Lit lit) const {
  if (lit.code >= first_watch_.size()) return {};
  for (uint32_t at = first_watch_[lit.code]; at != kNoWatch; at = watches_[at].next) {
    const Watch& watch = watches_[at];
    if (!watch.branch && obligations_[watch.obligation].open) return obligations_[watch.obligation].clause;
  }
  return {};
}

void Relevancy::make_relevant(BoolVar var) {
  if (is_relevant(var)) return;
  activate_atom(var);
  trail_.set(flags_, var, flags_[var] | kRelevant);
  const Variable variable = encoding_.variable(var);
  if (variable.node) make_matchable(variable.node);
  if (variable.role == Role::Comparison) {
    encoding_.for_each_factor(variable.term, [&](Node factor) { make_matchable(factor); });
  } else if (variable.role == Role::Ite) {
    follow_branches(variable.inputs);
  } else if (variable.role != Role::Or || !selective_) {
    for (const Lit input : variable.inputs) mark_relevant(input);
  }
  if (const Lit lit = handled_literal(var)) {
    follow_value(lit);
  } else if (sat_.value(Lit(var, false)) == Truth::Unknown) {
    sat_.want(var);
  }
}

void Relevancy::make_matchable(Node root) {
  marking_stack_.push_back(root);
  while (!marking_stack_.empty()) {
    const Node node = marking_stack_.back();
    marking_stack_.pop_back();
    if (node_is_relevant_[node.id] != 0) continue;
    budget_.charge(3);
    trail_.set(node_is_relevant_, node.id, 1);
    egraph_.mark_matchable(node);
    for (const Node arg : egraph_.args(node)) marking_stack_.push_back(arg);
    if (const Lits branches = encoding_.branches_of(node); !branches.empty()) follow_branches(branches);
  }
}

void Relevancy::activate_atom(BoolVar var) {
  if (is_active(var)) return;
  const Variable variable = encoding_.variable(var);
  if (variable.node) {
    activate_node(variable.node);
  } else if (variable.role == Role::Comparison) {
    encoding_.for_each_factor(variable.term, [&](Node factor) { activate_node(factor); });
    listener_.comparison_activated(var);
    set_active(var);
  }
}

void Relevancy::set_active(BoolVar var) {
  trail_.set(flags_, var, flags_[var] | kActive);
  if (const Lit lit = handled_literal(var)) listener_.atom_assigned(lit);
}

void Relevancy::activate_node(Node root) {
  activation_stack_.push_back(root);
  while (!activation_stack_.empty()) {
    const Node node = activation_stack_.back();
    const size_t height = activation_stack_.size();
    if (egraph_.is_active(node)) {
      activation_stack_.pop_back();
      continue;
    }
    for (const Node arg : egraph_.args(node)) {
      if (!egraph_.is_active(arg)) activation_stack_.push_back(arg);
    }
    if (activation_stack_.size() > height) continue;
    // Bool has only two values, so a function's table is sound only if its Boolean arguments are decided.
    for (const Node arg : egraph_.args(node)) {
      if (const Lit lit = encoding_.literal_of(arg)) mark_relevant(lit);
    }
    egraph_.activate(node);
    listener_.node_activated(node);
    if (const Lit lit = encoding_.literal_of(node)) set_active(lit.var());
  }
}

}  // namespace herbrand::ground
