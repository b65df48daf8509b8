// What passes between the search, the E-graph and the theories: propagation, explanations, decisions, final checks.
#include <algorithm>

#include "ground/solver.hpp"

namespace herbrand::ground {
namespace {

// Integer branching need not end, so after this many final checks in a row instances get a turn.
constexpr uint32_t kPatience = 12;

}  // namespace

Theory* Solver::bit_theory() {
  if (!bits_) {
    bits_ = make_bit_theory(*this, *arithmetic_);
    theories_.push_back(bits_.get());
  }
  return bits_.get();
}

Theory* Solver::theory_of(Sort sort) {
  if (is_numeric(sort)) return arithmetic_.get();
  if (terms_.has_bits(sort)) return bit_theory();
  if (terms_.kind(sort) == SortKind::Datatype) return datatypes_.get();
  if (terms_.is_function(sort)) return functions_.get();
  return terms_.kind(sort) == SortKind::Array ? arrays_.get() : nullptr;
}

Theory* Solver::theory_of_operator(Term term) {
  switch (terms_.kind(term)) {
    case Kind::Eq: return theory_of(terms_.sort(terms_.arg(term, 0)));
    case Kind::Le: return arithmetic_.get();
    case Kind::BitOp:
    case Kind::FloatOp: return bit_theory();
    case Kind::Select: return arrays_.get();
    case Kind::Field:
    case Kind::Test: return datatypes_.get();
    default: return nullptr;
  }
}

void Solver::node_activated(Node node) {
  const Term term = egraph_.term(node);
  Theory* by_sort = theory_of(terms_.sort(term));
  Theory* by_operator = egraph_.args(node).empty() ? nullptr : theory_of_operator(term);
  if (by_sort != nullptr) by_sort->activate(node);
  if (by_operator != nullptr && by_operator != by_sort) by_operator->activate(node);
}

void Solver::comparison_activated(BoolVar var) {
  arithmetic_->activate_atom(encoding_.variable(var).term, Lit(var, false));
}

void Solver::atom_assigned(Lit lit) {
  const Variable variable = encoding_.variable(lit.var());
  const Node node = variable.node;
  if (node) egraph_.merge(node, lit.negative() ? kFalseNode : kTrueNode, MergeReason::literal(lit));
  if (variable.role == Role::Proxy) return;
  switch (terms_.kind(variable.term)) {
    case Kind::Forall:
      if (extension_ != nullptr) extension_->quantifier_assigned(variable.term, lit);
      return;
    case Kind::Distinct: return expand_distinct(variable.term, !lit.negative());
    case Kind::Eq:
      if (!lit.negative()) egraph_.merge(egraph_.arg(node, 0), egraph_.arg(node, 1), MergeReason::literal(lit));
      [[fallthrough]];
    case Kind::Le:
    case Kind::BitOp:
    case Kind::FloatOp:
    case Kind::Test:
      if (Theory* theory = theory_of_operator(variable.term)) theory->assign(variable.term, lit);
      return;
    default: return;
  }
}

void Solver::before_merge(Node root, Node absorbed) {
  if (extension_ != nullptr) extension_->before_merge(root, absorbed);
  if (root > kFalseNode) return;
  // A member with the other value has its own merge coming, which will clash.
  Node member = absorbed;
  do {
    const Lit lit = encoding_.literal_of(member) ^ (root == kFalseNode);
    if (sat_.value(lit) == Truth::Unknown) imply(lit, {});
    member = egraph_.next_in_class(member);
  } while (member != absorbed);
}

void Solver::after_merge(Node root, Node absorbed) {
  if (Theory* theory = theory_of(egraph_.sort(root))) theory->merge(root, absorbed);
}

void Solver::on_clash(Node a, Node b) { conflict({{}, {{a, b}}}); }

void Solver::imply(Lit lit, Implication implication) {
  if (lit.var() >= implications_.size()) implications_.resize(encoding_.variable_count());
  implications_[lit.var()] = implication;
  sat_.imply(lit);
}

void Solver::propagate(Lit lit, Theory& theory, uint32_t cookie) {
  if (in_conflict() || sat_.value(lit) == Truth::True) return;
  if (sat_.value(lit) == Truth::Unknown) return imply(lit, {&theory, cookie});
  Explanation reasons{{~lit}, {}};
  theory.explain(cookie, reasons);
  note_equal_words(theory, reasons);
  conflict(reasons);
}

void Solver::merge(Node a, Node b, Theory& theory, uint32_t cookie) {
  const auto index = static_cast<uint8_t>(std::ranges::find(theories_, &theory) - theories_.begin());
  egraph_.merge(a, b, {MergeReason::Type::Theory, index, cookie});
}

void Solver::conflict(const Explanation& reasons) {
  if (in_conflict()) return;
  reasons_ = reasons;
  conflict_.clear();
  expand(conflict_);
  sat_.raise_conflict(conflict_);
}

void Solver::explain(Lit lit, std::vector<Lit>& out) {
  reasons_.clear();
  if (const Implication implication = implications_[lit.var()]; implication.theory != nullptr) {
    implication.theory->explain(implication.cookie, reasons_);
    note_equal_words(*implication.theory, reasons_);
  } else {
    reasons_.equalities.push_back({encoding_.variable(lit.var()).node, lit.negative() ? kFalseNode : kTrueNode});
  }
  expand(out);
}

// The explanation is about to become the next clause of the trace.
void Solver::note_equal_words(const Theory& theory, const Explanation& reasons) {
  if (!sat_.is_tracing() || &theory != bits_.get()) return;
  origins_.emplace(sat::TraceId(sat_.trace().size()), Origin{.words = reasons.equalities[0]});
}

// Turns `reasons_` into literals.
void Solver::expand(std::vector<Lit>& out) {
  egraph_.begin_explanation();
  while (!reasons_.equalities.empty()) {
    const NodePair equality = reasons_.equalities.back();
    reasons_.equalities.pop_back();
    merge_reasons_.clear();
    egraph_.explain(equality.a, equality.b, merge_reasons_);
    for (const MergeReason reason : merge_reasons_) {
      if (reason.type == MergeReason::Type::Literal) {
        reasons_.literals.push_back(Lit::from_code(reason.data));
      } else {
        theories_[reason.theory]->explain(reason.data, reasons_);
      }
    }
  }
  out.insert(out.end(), reasons_.literals.begin(), reasons_.literals.end());
}

bool Solver::has_work() const {
  return egraph_.has_pending() || relevancy_.has_work() || kept_required_ < kept_.size() || has_grouped_due() ||
         sat_.has_unpropagated();
}

// Cheap steps come first, and the search gets each new assignment before a dear step runs.
void Solver::propagate() {
  if (const Lits made = sat_.assumptions_made(); assumptions_marked_ < made.size()) {
    for (const Lit assumption : made.subspan(assumptions_marked_)) relevancy_.mark_relevant(assumption);
    trail_.set(assumptions_marked_, made.size());
  }
  while (!in_conflict()) {
    if (egraph_.has_pending()) {
      egraph_.merge_next();
    } else if (sat_.has_unpropagated()) {
      return;
    } else if (relevancy_.has_work()) {
      relevancy_.step();
    } else if (has_grouped_due()) {
      for (trail_.set(grouped_required_, grouped_required_); has_grouped_due(); ++grouped_required_) {
        require(grouped_[grouped_required_].first);
      }
    } else if (kept_required_ < kept_.size()) {
      environment_.budget.charge(kept_.size() - kept_required_);
      for (size_t i = kept_required_; i < kept_.size(); ++i) require(kept_[i]);
      trail_.set(kept_required_, kept_.size());
    } else {
      for (Theory* theory : theories_) {
        if (!in_conflict() && !has_work()) theory->propagate();
      }
      if (extension_ != nullptr && !in_conflict() && !has_work()) extension_->propagate();
      if (!has_work()) return;
    }
  }
}

void Solver::backtracked(uint32_t level) {
  environment_.budget.charge(trail_.size() - trail_marks_[level]);
  trail_.undo_to(trail_marks_[level]);
  trail_marks_.resize(level);
  egraph_.drop_pending();
  relevancy_.backtracked();
  for (Theory* theory : theories_) theory->backtracked();
}

// The value that the literal had best take: the one it last had, or the one in its theory's model.
Truth Solver::preference(Lit lit) {
  const Truth saved = sat_.phase(lit);
  if (saved != Truth::Unknown && !follows_theory_) return saved;
  const Variable& variable = encoding_.variable(lit.var());
  if (!relevancy_.is_active(lit.var()) || variable.role == Role::Proxy) return saved;
  Theory* theory = theory_of_operator(variable.term);
  const Truth suggested = theory != nullptr ? theory->suggest(variable.term, Lit(lit.var(), false)) : Truth::Unknown;
  if (suggested == Truth::Unknown) return saved;
  return lit.negative() ? !suggested : suggested;
}

Lit Solver::choose_among(Lits clause, Lit most_active) {
  Lit best = most_active;
  Truth best_preference = preference(best);
  for (size_t i = 0; i < clause.size() && best_preference != Truth::True; ++i) {
    if (clause[i] == most_active || sat_.value(clause[i]) != Truth::Unknown) continue;
    if (const Truth own = preference(clause[i]); own > best_preference) {
      best = clause[i];
      best_preference = own;
    }
  }
  return best;
}

Lit Solver::choose(BoolVar var) {
  const Lit positive(var, false);
  if (encoding_.variable(var).role == Role::Circuit) return positive ^ (sat_.phase(positive) != Truth::True);
  if (relevancy_.is_relevant(var)) {
    const bool is_split = follows_theory_ && !splits_.empty() && splits_.back().var() == var;
    return is_split ? splits_.back() : positive ^ (preference(positive) != Truth::True);
  }
  for (const Lit lit : {~positive, positive}) {
    if (const Lits clause = relevancy_.obligation_with(lit); !clause.empty()) return choose_among(clause, lit);
  }
  return {};
}

// Returns whether one of them has given the search more to do.
bool Solver::ask_theories(Verdict (Theory::*question)()) {
  return std::ranges::any_of(theories_, [&](Theory* theory) {
    const Verdict verdict = (theory->*question)();
    gave_up_ |= verdict == Verdict::GaveUp;
    return verdict == Verdict::Changed || in_conflict() || has_work();
  });
}

bool Solver::accept() {
  ++final_checks_;
  environment_.budget.charge(10);
  gave_up_ = false;
  if (ask_theories(&Theory::final_check)) {
    if (extension_ != nullptr && ++unsettled_checks_ % kPatience == 0 && !in_conflict()) {
      extension_->check(Stage::Unsettled);
    }
    return false;
  }
  unsettled_checks_ = 0;
  if (extension_ != nullptr && extension_->check(Stage::Checked)) return false;
  if (ask_theories(&Theory::combine)) return false;
  return extension_ == nullptr || !extension_->check(Stage::Combined);
}

}  // namespace herbrand::ground
